import { isJsonArray, isJsonObject, matchesWildcard, setMember, type Json } from '../common/index.ts';

/** What is left of a pattern such as `items.*.error`, one name a step. `**` stands for any number of steps. */
type Steps = readonly string[];

function after(steps: Steps, name: string): Steps[] {
  if (steps.length === 0) return [steps];
  if (steps[0] === '**') return [steps, ...after(steps.slice(1), name)];
  return matchesWildcard(steps[0], name) ? [steps.slice(1)] : [];
}

/** Some patterns, as far as a path has come. The items of an array have the same keys, so each key is followed once. */
class Progress {
  readonly isMatch: boolean;
  readonly isDead: boolean;
  private readonly byKey = new Map<string, Progress>();

  constructor(private readonly patterns: readonly Steps[]) {
    this.isMatch = patterns.some((steps) => steps.length === 0);
    this.isDead = patterns.length === 0;
  }

  /** A key with dots in it counts as several steps. */
  follow(key: string): Progress {
    let next = this.byKey.get(key);
    if (!next) this.byKey.set(key, (next = new Progress(key.split('.').reduce(advance, this.patterns))));
    return next;
  }
}

function advance(patterns: readonly Steps[], name: string): readonly Steps[] {
  return [
    ...new Map(patterns.flatMap((steps) => after(steps, name)).map((steps) => [steps.join('.'), steps])).values(),
  ];
}

/** Keeps the parts of a value that `includes` name, if there are any, and drops those that `excludes` name. */
export function filterJson(json: Json, includes: readonly string[], excludes: readonly string[]): Json {
  const start = (patterns: readonly string[]): Progress => new Progress(patterns.map((pattern) => pattern.split('.')));
  return withoutExcluded(includes.length > 0 ? (included(json, start(includes)) ?? {}) : json, start(excludes));
}

function included(json: Json | undefined, progress: Progress): Json | undefined {
  if (progress.isDead) return undefined;
  if (progress.isMatch) return json;
  if (isJsonArray(json)) {
    const items = json.map((item) => included(item, progress)).filter((item) => item !== undefined);
    return items.length > 0 ? items : undefined;
  }
  if (!isJsonObject(json)) return undefined;
  let kept: Record<string, Json> | undefined;
  for (const key in json) {
    const value = included(json[key], progress.follow(key));
    if (value !== undefined) setMember((kept ??= {}), key, value);
  }
  return kept;
}

function withoutExcluded(json: Json, progress: Progress): Json {
  if (progress.isDead) return json;
  if (isJsonArray(json)) return json.map((item) => withoutExcluded(item, progress));
  if (!isJsonObject(json)) return json;
  const kept: Record<string, Json> = {};
  for (const key in json) {
    const next = progress.follow(key);
    if (json[key] !== undefined && !next.isMatch) setMember(kept, key, withoutExcluded(json[key], next));
  }
  return kept;
}
