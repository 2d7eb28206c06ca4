import { isJsonArray, isJsonObject, type Json } from '../common/index.ts';
import { entriesOf } from './json-members.ts';
import { matchesWildcard } from './wildcard.ts';

/** What is left of a pattern such as `items.*.error`, one name a step. `**` stands for any number of steps. */
type Steps = readonly string[];

/** Keeps the parts of a value that `includes` name, if there are any, and drops those that `excludes` name. */
export function filterJson(json: Json, includes: readonly string[], excludes: readonly string[]): Json {
  const stepsOf = (pattern: string): Steps => pattern.split('.');
  const kept = includes.length > 0 ? (included(json, includes.map(stepsOf)) ?? {}) : json;
  return excludes.length > 0 ? withoutExcluded(kept, excludes.map(stepsOf)) : kept;
}

function advance(patterns: readonly Steps[], name: string): Steps[] {
  const after = (steps: Steps): Steps[] => {
    if (steps.length === 0) return [steps];
    if (steps[0] === '**') return [steps, ...after(steps.slice(1))];
    return matchesWildcard(steps[0], name) ? [steps.slice(1)] : [];
  };
  return [...new Map(patterns.flatMap(after).map((steps) => [steps.join('.'), steps])).values()];
}

/** A key with dots in it counts as several steps. */
function advanceByKey(patterns: readonly Steps[], key: string): readonly Steps[] {
  return key.split('.').reduce(advance, patterns);
}

const isMatch = (patterns: readonly Steps[]): boolean => patterns.some((steps) => steps.length === 0);

function included(json: Json, patterns: readonly Steps[]): Json | undefined {
  if (patterns.length === 0) return undefined;
  if (isMatch(patterns)) return json;
  if (isJsonArray(json)) {
    const items = json.map((item) => included(item, patterns)).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  const members = entriesOf(json)
    .map(([key, value]) => [key, included(value, advanceByKey(patterns, key))] as const)
    .filter(([, value]) => value !== undefined);
  return members.length > 0 ? Object.fromEntries(members) : undefined;
}

function withoutExcluded(json: Json, patterns: readonly Steps[]): Json {
  if (patterns.length === 0) return json;
  if (isJsonArray(json)) return json.map((item) => withoutExcluded(item, patterns));
  if (!isJsonObject(json)) return json;
  const members = entriesOf(json).flatMap(([key, value]) => {
    const rest = advanceByKey(patterns, key);
    return isMatch(rest) ? [] : [[key, withoutExcluded(value, rest)] as const];
  });
  return Object.fromEntries(members);
}
