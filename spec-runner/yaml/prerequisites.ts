import { skipped } from '../../compare/index.ts';
import { isJsonObject, type Json, type JsonObject } from '../../engine/index.ts';
import { jsonBodyOf } from '../../targets/index.ts';
import { FULL_DISTRIBUTION, isInRange, readVersionRanges, type Requirements } from '../requirements.ts';
import type { Session } from '../session.ts';
import type { Step } from './read-yaml.ts';
import { malformed, Stop, unsupportedStep } from './stop.ts';
import { listOf, textOf } from './values.ts';

const RUNNER_FEATURES = `allowed_warnings allowed_warnings_regex arbitrary_key capabilities catch_unauthorized close_to
  contains default_shards embedded_stash_key headers skip_os stash_in_key stash_in_path stash_path_replace
  warnings warnings_regex xpack`.split(/\s+/);

const OS_NAMES: Partial<Record<NodeJS.Platform, string>> = { win32: 'windows', darwin: 'mac', linux: 'linux' };

/** Throws a Stop if a `requires` or `skip` step rules the target out. */
export async function checkPrerequisite({ kind, value }: Step, session: Session): Promise<void> {
  if (!isJsonObject(value)) throw malformed(`${kind} takes an object`);
  const unknown = textsOf(value.test_runner_features ?? value.features).find((name) => !RUNNER_FEATURES.includes(name));
  if (unknown !== undefined) throw unsupportedStep(`the runner lacks the feature ${unknown}`);
  const why = value.reason === undefined ? '' : ` (${textOf(value.reason)})`;
  const conditions = await conditionsOf(value, session);
  if (kind === 'requires') {
    const missing = conditions.find(({ holds }) => !holds);
    if (missing) throw unsupportedStep(`${session.target.name} lacks ${missing.name}${why}`);
    if (value.stack === false) throw new Stop(skipped('only for serverless Elasticsearch'));
    return;
  }
  const cause = conditions.find(({ holds }) => holds)?.name ?? (await otherCauseToSkip(value, session));
  if (cause !== undefined) throw new Stop(skipped(`not for ${cause}${why}`));
}

/** What the `requires` steps ask for, as a csv-spec test would put it. A test asks for a route that a module brings. */
export function requirementsOf(steps: readonly Step[]): Requirements {
  const capabilities = steps
    .flatMap(({ kind, value }) => (kind === 'requires' && isJsonObject(value) ? listOf(value.capabilities) : []))
    .filter(isJsonObject)
    .flatMap((asked) => (asked.path === '/_query' ? textsOf(asked.capabilities) : FULL_DISTRIBUTION));
  return { capabilities, skippedVersions: [] };
}

function textsOf(value: Json | undefined): string[] {
  return listOf(value).map(textOf);
}

async function conditionsOf(step: JsonObject, session: Session): Promise<{ name: string; holds: boolean }[]> {
  const conditions = [];
  for (const feature of textsOf(step.cluster_features)) {
    conditions.push({ name: `the cluster feature ${feature}`, holds: await hasFeature(feature, session) });
  }
  for (const { method = 'GET', path = '/', capabilities, parameters } of listOf(step.capabilities).filter(
    isJsonObject,
  )) {
    const [names, parameterNames] = [textsOf(capabilities).join(), textsOf(parameters).join()];
    conditions.push({
      name: names === '' ? `${textOf(method)} ${textOf(path)}` : `the capability ${names}`,
      holds: await session.capabilities.has(names, textOf(method), textOf(path), parameterNames),
    });
  }
  return conditions;
}

async function otherCauseToSkip(step: JsonObject, session: Session): Promise<string | undefined> {
  const { version } = session.target;
  if (step.awaits_fix !== undefined) return `now: it awaits ${textOf(step.awaits_fix)}`;
  if (step.version !== undefined && rangesOf(textOf(step.version)).some((range) => isInRange(version, range)))
    return `version ${version}`;
  const os = OS_NAMES[process.platform];
  if (os !== undefined && textsOf(step.os).some((name) => name.toLowerCase().startsWith(os))) return os;
  for (const issue of listOf(step.known_issues).filter(isJsonObject)) {
    const [since, fix] = [textOf(issue.cluster_feature), textOf(issue.fixed_by)];
    if ((await hasFeature(since, session)) && !(await hasFeature(fix, session))) return `a cluster without ${fix}`;
  }
  return undefined;
}

function rangesOf(text: string): ReturnType<typeof readVersionRanges> {
  try {
    return readVersionRanges(text);
  } catch (error) {
    throw malformed((error as Error).message);
  }
}

/** `gte_v8.13.0` is made up by the runner. The cluster state lists the others; those of ES|QL are also capabilities. */
async function hasFeature(feature: string, { target, capabilities }: Session): Promise<boolean> {
  if (feature.startsWith('gte_v')) return isInRange(target.version, { low: feature.slice('gte_v'.length) });
  if (feature.startsWith('esql.') && (await capabilities.has(feature.slice('esql.'.length)))) return true;
  const state = await target.request({ method: 'GET', path: '/_cluster/state/nodes?filter_path=nodes_features' });
  const nodes = listOf(jsonBodyOf(state)?.nodes_features).filter(isJsonObject);
  return nodes.length > 0 && nodes.every(({ features }) => listOf(features).includes(feature));
}
