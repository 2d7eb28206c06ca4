import type { Source } from '../common/index.ts';
import type { Parser, ParserName } from '../enrich/index.ts';
import type { DataType, Value } from '../types/index.ts';

/** A query as it was written, with its parameters filled in. Each `source` is the one that Elasticsearch reports. */
export interface Query {
  readonly commands: readonly Command[];
  readonly settings?: Settings;
}

/** What the SET statements before a query come to. */
export interface Settings {
  /** As they were written. */
  readonly statements: readonly Source[];
  readonly timeZone?: string;
  readonly unmappedFields?: 'nullify' | 'load';
  /** A setting that changes the answer in a way that the engine lacks. */
  readonly unsupported?: string;
}

interface Node<Kind extends string> {
  readonly kind: Kind;
  readonly source: Source;
}

/** Numbers, strings, booleans, null, `[1, 2]`, `3 days`, and the value of a parameter. */
export interface Literal extends Node<'literal'> {
  readonly type: DataType;
  readonly value: Value;
}

/** A column, with its parts joined by dots and backticks removed. */
export interface Name extends Node<'name'> {
  readonly name: string;
}

/** A name with wildcards: the literal text between them. `*` alone is `['', '']`. */
export interface Pattern extends Node<'pattern'> {
  readonly parts: readonly string[];
}

/** `name` is as written, in any letter case. `COUNT(*)` has the keyword literal `*` as its argument. */
export interface Call extends Node<'call'> {
  readonly name: string;
  readonly args: readonly Expression[];
  /** A trailing `{"key": value}`. */
  readonly options?: OptionMap;
}

export interface OptionMap {
  readonly source: Source;
  readonly entries: ReadonlyMap<string, Literal>;
}

/**
 * `in`, `like` and `rlike` take their subject first, then the list or the patterns. `a NOT IN (…)`, `NOT LIKE` and
 * `NOT RLIKE` are a `not` around the plain form. A unary plus leaves no node.
 */
export type Operator =
  | '+'
  | '-'
  | '*'
  | '/'
  | '%'
  | 'negate'
  | '=='
  | '!='
  | '<'
  | '<='
  | '>'
  | '>='
  | 'and'
  | 'or'
  | 'not'
  | 'is null'
  | 'is not null'
  | 'in'
  | 'like'
  | 'rlike'
  | ':';

export interface Operation extends Node<'operation'> {
  readonly operator: Operator;
  readonly args: readonly Expression[];
}

/** `value::type` */
export interface Cast extends Node<'cast'> {
  readonly value: Expression;
  readonly type: DataType;
}

/** `subject IN (FROM …)`. Its one argument is the subject. */
export interface InSubquery extends Node<'in subquery'> {
  readonly args: readonly Expression[];
  readonly query: Query;
}

export type Expression = Literal | Name | Call | Operation | Cast | InSubquery;

/** The map after a command's WITH. */
export interface CommandOptions {
  readonly source: Source;
  readonly entries: ReadonlyMap<string, Literal | CommandOptions>;
}

/** `name = value`, or a bare value. */
export interface Field {
  readonly source: Source;
  readonly name?: string;
  readonly value: Expression;
}

export interface AggregateField extends Field {
  readonly where?: Expression;
}

export interface SortKey {
  readonly source: Source;
  readonly value: Expression;
  readonly descending: boolean;
  /** With the default filled in: nulls are the largest. */
  readonly nullsFirst: boolean;
}

export interface Renaming {
  readonly source: Source;
  readonly from: Name;
  readonly to: string;
}

/** A column that DISSECT or GROK makes. */
export interface Capture {
  readonly name: string;
  readonly type: DataType;
}

export interface From extends Node<'from'> {
  /** Unquoted and split at commas; exclusions and date math are left as written. */
  readonly indices: readonly string[];
  readonly metadata: readonly Name[];
  readonly subqueries?: readonly Query[];
  /** It is written TS. */
  readonly isTimeSeries?: boolean;
}

export interface Dissect extends Node<'dissect'> {
  readonly input: Expression;
  readonly pattern: string;
  readonly appendSeparator: string;
  readonly captures: readonly Capture[];
}

export interface Grok extends Node<'grok'> {
  readonly input: Expression;
  /** Several only in dialect 9. */
  readonly patterns: readonly string[];
  readonly captures: readonly Capture[];
}

export interface Enrich extends Node<'enrich'> {
  readonly policy: Name;
  readonly mode: 'any' | 'coordinator' | 'remote';
  readonly on?: Name;
  /** Empty without WITH. */
  readonly with: readonly Renaming[];
}

export interface LookupJoin extends Node<'lookup join'> {
  readonly index: Name;
  /** Empty where there is a condition. */
  readonly on: readonly Name[];
  readonly condition?: Expression;
}

export interface Stats extends Node<'stats'> {
  readonly aggregates: readonly AggregateField[];
  readonly by: readonly Field[];
}

/** Dialect 9. Also written INLINESTATS. */
export interface InlineStats extends Node<'inline stats'>, Pick<Stats, 'aggregates' | 'by'> {}

/** Dialect 9. No branch holds another FORK. */
export interface Fork extends Node<'fork'> {
  readonly branches: readonly (readonly Command[])[];
}

/** URI_PARTS, REGISTERED_DOMAIN, USER_AGENT or IP_LOCATION. */
export interface Parse extends Node<'parse'> {
  readonly name: ParserName;
  readonly prefix: string;
  readonly input: Expression;
  readonly options?: CommandOptions;
  readonly parser: Parser;
  readonly captures: readonly Capture[];
}

export type SeriesInfo = Node<'metrics_info'> | Node<'ts_info'>;

export interface LimitBy extends Node<'limit by'> {
  readonly count: number;
  readonly keys: readonly Expression[];
}

/** With the defaults filled in. */
export interface Fuse extends Node<'fuse'> {
  readonly method: 'rrf' | 'linear';
  readonly score: Name;
  readonly group: Name;
  readonly keys: readonly Name[];
  readonly options?: CommandOptions;
}

export interface Mmr extends Node<'mmr'> {
  readonly query?: Expression;
  readonly field: Name;
  readonly count: number;
  readonly options?: CommandOptions;
}

/** Parsed and typed, but not run: PROMQL, and the commands that need a model or a paid licence. */
export interface Unsupported extends Node<'unsupported'> {
  readonly name: string;
  readonly reads: readonly Expression[];
  readonly captures: readonly Capture[];
}

export type Command =
  | From
  | (Node<'row'> & { readonly fields: readonly Field[] })
  | Node<'show info'>
  | (Node<'where'> & { readonly condition: Expression })
  | (Node<'eval'> & { readonly fields: readonly Field[] })
  | (Node<'keep'> & { readonly columns: readonly (Name | Pattern)[] })
  | (Node<'drop'> & { readonly columns: readonly (Name | Pattern)[] })
  | (Node<'rename'> & { readonly renamings: readonly Renaming[] })
  | (Node<'sort'> & { readonly keys: readonly SortKey[] })
  | (Node<'limit'> & { readonly count: number })
  | (Node<'sample'> & { readonly probability: number })
  | (Node<'mv_expand'> & { readonly column: Name })
  | Stats
  | InlineStats
  | Fork
  | Parse
  | SeriesInfo
  | LimitBy
  | Fuse
  | Mmr
  | Dissect
  | Grok
  | Enrich
  | LookupJoin
  | Unsupported;
