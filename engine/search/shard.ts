import { matchesWildcard, type Budget } from '../common/index.ts';
import type { Dialect } from '../dialect/index.ts';
import { stringsOf, type IndexView } from '../store/index.ts';
import { fault, shardError } from './faults.ts';
import { findField } from './fields/find-field.ts';
import type { SearchField } from './fields/search-field.ts';
import { isSearchable } from './fields/storage.ts';
import { anyOf, constantScore, NONE, type Query } from './query.ts';
import { runQuery, type Matches } from './scoring/run-query.ts';
import { findAnalyzer, type Analyzer } from './text/analyzers.ts';

export interface SearchContext {
  /** In milliseconds. */
  readonly now: bigint;
  readonly dialect: Dialect;
  readonly timeZone?: string;
  readonly budget: Budget;
}

export interface WeightedField {
  readonly field: SearchField;
  readonly boost: number;
}

/** Names or patterns of fields, each with its boost. */
export type FieldPatterns = ReadonlyMap<string, number>;

/** Reads `title^2`. */
export function fieldPatterns(entries: readonly string[]): FieldPatterns {
  return new Map(
    entries.map((entry) => entry.split('^')).map(([name, boost = '1']) => [name, Math.fround(Number(boost))]),
  );
}

/** A search that is ready to be fitted to an index. */
export type Search = (shard: Shard) => Query;

/** The index that a query is built for. Its scores are those of an index with one shard. */
export class Shard {
  constructor(
    readonly index: IndexView,
    readonly context: SearchContext,
    /** The nested field whose objects are its documents. */
    readonly within?: string,
  ) {}

  field(name: string): SearchField | undefined {
    this.context.budget.checkTime();
    return findField(this.index, name, this.context.now);
  }

  run(query: Query): Matches {
    return runQuery(query, this.index.length, this.context.budget);
  }

  /** A query on a field that is not mapped matches nothing. */
  on(name: string, build: (field: SearchField) => Query): Query {
    const field = this.field(name);
    return field ? build(field) : NONE;
  }

  fieldsLike(pattern: string): SearchField[] {
    const names = pattern.includes('*') ? [...this.index.fields.keys()] : [pattern];
    return names.flatMap((name) => (matchesWildcard(pattern, name) ? (this.field(name) ?? []) : []));
  }

  /** Where a query that names no field looks. */
  defaultFields(): FieldPatterns {
    return fieldPatterns(stringsOf(this.index.settings['index.query.default_field'] ?? '*'));
  }

  /**
   * A pattern passes over the fields that take no text or hold nothing; inline in a query string, only `*` does.
   * A field counts once, whatever its aliases.
   */
  weightedFields(patterns: FieldPatterns, suffix?: string, isInline = false): WeightedField[] {
    const found = new Map<unknown, WeightedField>();
    for (const [pattern, boost] of patterns) {
      const isChoosy = isInline ? pattern === '*' : pattern.includes('*');
      const seen = new Set<unknown>();
      for (const named of this.fieldsLike(pattern)) {
        const field = (suffix && this.field(named.name + suffix)) || named;
        const key = this.index.fields.has(field.name) ? this.index.indexed(field.name) : field.name;
        if (seen.has(key) || (isChoosy && !this.holdsText(field))) continue;
        seen.add(key);
        found.set(key, { field, boost: Math.fround(boost * (found.get(key)?.boost ?? 1)) });
      }
    }
    return [...found.values()];
  }

  /** The fields that fit a pattern, or else those of the objects that do. */
  fieldsUnder(pattern: string): SearchField[] {
    const named = this.fieldsLike(pattern);
    return named.length > 0 ? named : this.fieldsLike(`${pattern}.*`);
  }

  exists(pattern: string): Query {
    if (pattern === '*') throw fault('Cannot run exists query on _field_names');
    const fields = this.fieldsUnder(pattern).filter((field) => this.canSearch(field));
    return constantScore(anyOf(fields.map((field) => field.exists())));
  }

  /** False for a field that is neither indexed nor has doc values. */
  canSearch({ name }: SearchField): boolean {
    const mapped = this.index.fields.get(name);
    return !mapped || isSearchable(mapped);
  }

  /** `option` words the refusal, as in `[match] analyzer`. */
  analyzer(name: string | undefined, option: string): Analyzer | undefined {
    if (name === undefined) return undefined;
    const analyzer = findAnalyzer(name, this.index.settings);
    if (!analyzer) throw shardError(`${option} [${name}] not found`);
    return analyzer;
  }

  private holdsText(field: SearchField): boolean {
    if (!field.takesText || !this.canSearch(field)) return false;
    const query = field.exists();
    if (query.kind !== 'documents') return query.kind !== 'none';
    for (let document = 0; document < this.index.length; document++) if (query.accepts(document)) return true;
    return false;
  }
}
