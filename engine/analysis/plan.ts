import type { ColumnId } from '../columns/index.ts';
import type { JsonObject, Source } from '../common/index.ts';
import type { AggregateExpression, Expression } from '../evaluation/index.ts';
import type { EnrichView, IndexView, MetadataField } from '../store/index.ts';
import type { ast } from '../syntax/index.ts';
import type { DataType } from '../types/index.ts';

export interface Column {
  readonly id: ColumnId;
  readonly name: string;
  readonly type: DataType;
  /** The field of the FROM indices that it holds unchanged, if it does. */
  readonly field?: string;
  /** Set on a column of type `unsupported`: it can be kept or dropped, and any other use has this problem. */
  readonly unusable?: { readonly message: string; readonly originalTypes: readonly string[] };
  /** Its value differs from one build of Elasticsearch to the next. */
  readonly isVolatile?: boolean;
  /** Set on a field whose type differs between indices: a hidden column for each of its types. */
  readonly branches?: readonly Column[];
}

/** A column that is read from an index. An index whose field has another type gives nulls. */
export type Load =
  | { readonly column: Column; readonly field: string }
  | { readonly column: Column; readonly metadata: MetadataField | '_score' };

export interface Assignment {
  readonly column: Column;
  readonly value: Expression;
}

export interface Aggregate {
  readonly column: Column;
  readonly call: AggregateExpression;
  readonly where?: Expression;
}

/** A column whose multivalues are spread over rows, and the column of single values that results. */
export interface Expansion {
  readonly input: Column;
  readonly output: Column;
}

export interface SortKey {
  readonly value: Expression;
  readonly descending: boolean;
  readonly nullsFirst: boolean;
}

export interface FieldLoad {
  readonly column: Column;
  readonly field: string;
}

/** `output` has one column for each of FORK's. */
export type Branch = Plan;

interface Steps {
  /** `missing` has the names that name no index. Elasticsearch minds them only if it reads a row. */
  from: {
    readonly indices: readonly IndexView[];
    readonly missing: readonly string[];
    readonly loads: readonly Load[];
    readonly filter?: JsonObject;
  };
  /** One row without columns, for ROW and SHOW to fill. */
  'one row': unknown;
  eval: { readonly assignments: readonly Assignment[] };
  /** `score` is the `_score` before and after, where full-text functions add to it. */
  where: { readonly condition: Expression; readonly score?: { readonly input: Column; readonly output: Column } };
  sort: { readonly keys: readonly SortKey[] };
  limit: { readonly count: number };
  sample: { readonly probability: number };
  mv_expand: Expansion;
  stats: { readonly keys: readonly Expansion[]; readonly aggregates: readonly Aggregate[] };
  /** Keeps its rows, and gives each the keys and the aggregates of its group. */
  'inline stats': Steps['stats'];
  /** Runs each branch on all of its rows. */
  fork: { readonly branches: readonly Branch[]; readonly columns: readonly Column[] };
  extract: {
    readonly command: ast.Dissect | ast.Grok;
    readonly input: Expression;
    readonly columns: readonly Column[];
  };
  join: {
    readonly index: IndexView;
    readonly keys: readonly { readonly left: Column; readonly field: string }[];
    readonly loads: readonly FieldLoad[];
  };
  enrich: { readonly policy: EnrichView; readonly key: Column; readonly loads: readonly FieldLoad[] };
}

export type StepOf<Kind extends keyof Steps> = { readonly kind: Kind; readonly source: Source } & Steps[Kind];
export type Step = { [Kind in keyof Steps]: StepOf<Kind> }[keyof Steps];

/** KEEP, DROP and RENAME leave no step: they change only which columns go by which names. */
export interface Plan {
  readonly steps: readonly Step[];
  readonly output: readonly Column[];
}
