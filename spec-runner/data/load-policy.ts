import { isJsonArray, isJsonObject } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import { call, callIfFound } from './call.ts';
import type { EnrichPolicy } from './dataset.ts';

/** Creates and executes a policy. A policy has no place for a mark, so one that reads only `ourIndices` counts as ours. */
export async function loadPolicy(target: Target, policy: EnrichPolicy, ourIndices: readonly string[]): Promise<void> {
  const path = `/_enrich/policy/${encodeURIComponent(policy.name)}`;
  const { policies } = (await callIfFound(target, 'GET', path)) ?? {};
  const [earlier] = isJsonArray(policies) ? policies : [];
  if (isJsonObject(earlier) && isJsonObject(earlier.config)) {
    const [config] = Object.values(earlier.config);
    const indices = isJsonObject(config) ? [config.indices].flat() : [undefined];
    if (!indices.every((index) => ourIndices.includes(String(index)))) {
      throw new Error(
        `${target.name} already has an enrich policy ${policy.name} on other indices, and it is left as it is`,
      );
    }
    await call(target, 'DELETE', path);
  }
  await call(target, 'PUT', path, policy.definition);
  await call(target, 'POST', `${path}/_execute`);
}
