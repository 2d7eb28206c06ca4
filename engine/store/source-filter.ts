// What the `_source` of a mapping keeps of each document. Unlike in `filter_path`, a `*` here crosses dots.
import { isJsonArray, isJsonObject, matchesWildcard, type Json, type JsonObject } from '../common/index.ts';
import { entriesOf, flagOf, objectOf, stringsOf } from './json-members.ts';
import { joinPath, type Mapping } from './mapping/index.ts';

function names(patterns: readonly string[], path: string): boolean {
  return patterns.some((pattern) => matchesWildcard(pattern, path) || matchesWildcard(`${pattern}.*`, path));
}

export class SourceFilter {
  readonly isEnabled: boolean;
  readonly isWhole: boolean;
  private readonly includes: readonly string[];
  private readonly excludes: readonly string[];

  constructor({ root }: Mapping) {
    const { enabled, includes, excludes } = objectOf(root.definition._source);
    [this.isEnabled, this.includes, this.excludes] = [flagOf(enabled, true), stringsOf(includes), stringsOf(excludes)];
    this.isWhole = this.isEnabled && this.includes.length + this.excludes.length === 0;
  }

  keeps(path: string): boolean {
    return this.isEnabled && !names(this.excludes, path) && (this.includes.length === 0 || names(this.includes, path));
  }

  /** Undefined if nothing is left. */
  apply(json: Json, path = ''): Json | undefined {
    if (!isJsonArray(json) && !isJsonObject(json)) return this.keeps(path) ? json : undefined;
    const kept = isJsonArray(json)
      ? json.map((item) => this.apply(item, path)).filter((item) => item !== undefined)
      : this.members(json, path);
    return Object.keys(kept).length > 0 || this.keeps(path) ? kept : undefined;
  }

  private members(json: JsonObject, path: string): JsonObject {
    const entries = entriesOf(json).map(([key, value]) => [key, this.apply(value, joinPath(path, key))] as const);
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  }
}
