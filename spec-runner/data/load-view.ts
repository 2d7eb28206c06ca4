import { isJsonArray, isJsonObject } from '../../engine/index.ts';
import type { Target } from '../../targets/index.ts';
import { call, callIfFound } from './call.ts';
import type { View } from './dataset.ts';

const pathOf = (name: string): string => `/_query/view/${encodeURIComponent(name)}`;

/** Creates a view, and says whether it had to. A view has no place for a mark, so one that is there is never changed. */
export async function loadView(target: Target, { name, query }: View): Promise<boolean> {
  const { views } = (await callIfFound(target, 'GET', pathOf(name))) ?? {};
  const [earlier] = isJsonArray(views) ? views : [];
  if (isJsonObject(earlier) && earlier.query === query) return false;
  if (earlier) throw new Error(`${target.name} already has a view ${name} with another query, and it is left as it is`);
  await call(target, 'PUT', pathOf(name), { query });
  return true;
}

export async function removeView(target: Target, name: string): Promise<void> {
  await callIfFound(target, 'DELETE', pathOf(name));
}
