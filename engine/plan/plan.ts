import type { ColumnId } from '../columns/index.ts';
import type { JsonObject, Source } from '../common/index.ts';
import type { AggregateExpression, CallExpression, Expression } from '../evaluation/index.ts';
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
  /** The schema does not give its type, for which `null` stands. */
  readonly isUntyped?: boolean;
  /** The written expression that it was computed by or renamed from, seen through further copies. */
  readonly origin?: ast.Expression;
}

/** A column that is read from an index. An index whose field has another type gives nulls. */
export type Load =
  /** With `fromSource`, an index that does not map the field gives what its `_source` has. */
  | { readonly column: Column; readonly field: string; readonly fromSource?: boolean }
  | { readonly column: Column; readonly metadata: MetadataField | '_score' | 'dimensions' };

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
  /** As a key of STATS, a multivalue is one key, and is not spread. */
  readonly isWhole?: boolean;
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

/** What each kind of node holds besides its inputs. A kind that is added here must be added to every pass. */
interface Kinds {
  /** `missing` has the names that name no index. Elasticsearch minds them only if it reads a row. */
  from: {
    readonly patterns: readonly string[];
    readonly indices: readonly IndexView[];
    readonly missing: readonly string[];
    readonly loads: readonly Load[];
    readonly filter?: JsonObject;
  };
  /** One row without columns, for ROW and SHOW to fill. */
  'one row': unknown;
  'no rows': unknown;
  /** The rows of all its inputs, as of FORK's branches. `outputs` has, for each input, one column for each of `columns`. */
  union: { readonly columns: readonly Column[]; readonly outputs: readonly (readonly Column[])[] };
  eval: { readonly assignments: readonly Assignment[] };
  /** `score` is the `_score` before and after, where full-text functions add to it. */
  where: { readonly condition: Expression; readonly score?: Expansion };
  sort: { readonly keys: readonly SortKey[] };
  limit: { readonly count: number };
  'limit by': { readonly count: number; readonly keys: readonly Expression[] };
  sample: { readonly probability: number };
  mv_expand: Expansion;
  stats: { readonly keys: readonly Expansion[]; readonly aggregates: readonly Aggregate[] };
  /** Keeps its rows, and gives each what `assignments` make of the keys and the aggregates of its group. */
  'inline stats': Kinds['stats'] & Kinds['eval'];
  /** `column` says whether the subject is among the values of `list`, a column of the second input. */
  'in subquery': { readonly subject: Expression; readonly list: Column; readonly column: Column };
  /** One row for each time series and bucket, with its aggregates and the `carried` columns, which do not change within it. */
  series: {
    readonly dimensions: Column;
    readonly timestamp: Column;
    /** The carried column that holds the bucket, and the call that computed it. */
    readonly bucket?: { readonly column: Column; readonly call: CallExpression };
    readonly carried: readonly Column[];
    readonly aggregates: readonly Aggregate[];
  };
  'series info': {
    readonly indices: readonly IndexView[];
    readonly dimensions: Column;
    readonly index: Column;
    readonly metrics: readonly Column[];
    readonly columns: readonly Column[];
  };
  fuse: {
    readonly score: Expansion;
    readonly group: Column;
    readonly keys: readonly Column[];
    /** A merged row has the first value among its rows, or all their distinct values. */
    readonly merged: readonly (Expansion & { readonly takesAll: boolean })[];
    readonly weights: ReadonlyMap<string, number>;
    readonly method: { readonly rankConstant: number } | { readonly scales: boolean };
  };
  mmr: { readonly field: Column; readonly vector?: readonly number[]; readonly count: number; readonly lambda: number };
  extract: {
    readonly command: ast.Dissect | ast.Grok | ast.Parse;
    readonly input: Expression;
    readonly columns: readonly Column[];
  };
  /** The index of a join and the policy of an ENRICH are missing where the schema takes them on trust. */
  join: {
    readonly index?: IndexView;
    readonly keys: readonly { readonly left: Column; readonly field: string }[];
    /** What must hold between a row and a document besides equal keys, and what of the document alone. */
    readonly comparisons: readonly Expression[];
    readonly filters: readonly Expression[];
    readonly loads: readonly FieldLoad[];
  };
  enrich: { readonly policy?: EnrichView; readonly key?: Column; readonly loads: readonly FieldLoad[] };
  /** A command that is wrong, or that the engine lacks. A plan that has one cannot be run. */
  unanalysed: { readonly reason: string };
}

export type NodeKind = keyof Kinds;

/** Stays with a node through every rewrite. */
export type NodeId = number;

/** A node before it has a place in a tree. */
export type LooseNode<Kind extends NodeKind = NodeKind> = {
  [K in Kind]: { readonly kind: K; readonly source: Source } & Kinds[K];
}[Kind];

/** A node changes the rows of its first input, unless it is a source or a union. */
interface Placed {
  readonly id: NodeId;
  readonly inputs: readonly PlanNode[];
}

export type NodeOf<Kind extends NodeKind> = LooseNode<Kind> & Placed;

export type PlanNode = { [Kind in NodeKind]: NodeOf<Kind> }[NodeKind];

/** KEEP, DROP and RENAME leave no node: they change only which columns go by which names. */
export interface Plan {
  readonly root: PlanNode;
  readonly output: readonly Column[];
}
