import { diagnose, NO_SCHEMA } from '../analysis/index.ts';
import type { ColumnId } from '../columns/index.ts';
import {
  EXACT,
  ElasticsearchError,
  stringifyJson,
  type AnswerColumn,
  type Certainty,
  type QueryRequest,
} from '../common/index.ts';
import { DEFAULT_DIALECT, NEWEST_RELEASE } from '../dialect/index.ts';
import { newContext } from '../evaluation/index.ts';
import { walk, type Plan, type PlanNode } from '../plan/index.ts';
import { parseQuery, type ast } from '../syntax/index.ts';
import { Certainties } from './certainties.ts';
import { RowOrder } from './row-order.ts';
import { steadyPlaces } from './warning-places.ts';
import { doubtful, withoutData } from './without-data.ts';

/** What the answers at hand tell about the query. */
export interface Observed {
  readonly columns: readonly AnswerColumn[];
  /** The larger of the two. */
  readonly rowCount: number;
  /** The limit that a cluster says it added. */
  readonly defaultLimit?: number;
}

/** Which part of an answer follows from the query, whatever the data and however it is spread over shards. */
export interface QueryDeterminacy {
  readonly columns: readonly Certainty[];
  /** The leading sort keys, as far as the answer shows them. */
  readonly sortColumns: readonly number[];
  /** There are more keys than those. */
  readonly hasHiddenKeys: boolean;
  readonly isTotallyOrdered: boolean;
  /** A LIMIT may have cut through the rows that tie with the last one. */
  readonly mayBeCut: boolean;
  /** Why the rows may differ altogether. */
  readonly doubt?: string;
  readonly isCountDetermined: boolean;
  /** The places (`line:column`) of the expressions that every plan evaluates on the same rows. */
  readonly steadyPlaces: ReadonlySet<string>;
  /** Whether the answer has at least as many rows as were evaluated at those places. */
  readonly showsEvaluatedRows: boolean;
}

/** The syntax tree of a request, if some dialect of the engine can read it. */
export function tryParseQuery({ query, params }: QueryRequest): ast.Query | undefined {
  for (const dialect of [DEFAULT_DIALECT, NEWEST_RELEASE]) {
    try {
      return parseQuery(query, { params, dialect });
    } catch (error) {
      if (!(error instanceof ElasticsearchError)) throw error;
    }
  }
  return undefined;
}

function planOf(query: ast.Query, { filter }: QueryRequest, { columns, defaultLimit }: Observed): Plan {
  const limits = {
    ...NO_SCHEMA.catalog.resultLimits(),
    ...(defaultLimit !== undefined && { defaultSize: defaultLimit }),
  };
  const schema = { ...NO_SCHEMA, catalog: { ...NO_SCHEMA.catalog, resultLimits: () => limits } };
  const context = newContext({ dialect: NEWEST_RELEASE, now: BigInt(Date.now()) });
  return diagnose(query, schema, context, { filter, fields: columns.map(({ name }) => name) }).plan;
}

/** Gives, for a column that merely copies another, the first of them. */
function originsIn(nodes: readonly PlanNode[]): (id: ColumnId) => ColumnId {
  const origins = new Map<ColumnId, ColumnId>();
  const originOf = (id: ColumnId): ColumnId => origins.get(id) ?? id;
  for (const { column, value } of nodes.flatMap((node) => (node.kind === 'eval' ? node.assignments : []))) {
    if (value.kind === 'column') origins.set(column.id, originOf(value.id));
  }
  return originOf;
}

function doubtAboutClock(node: PlanNode): string | undefined {
  if (node.kind !== 'from') return undefined;
  if (node.patterns.some((index) => /<.*\{now/.test(index))) return 'the index name depends on the date';
  return /"now\b/.test(stringifyJson(node.filter ?? null)) ? 'the filter depends on the time of day' : undefined;
}

export function determinacyOfQuery(request: QueryRequest, observed: Observed): QueryDeterminacy {
  const query = tryParseQuery(request);
  if (!query) return nothingKnown(observed, 'the engine cannot parse the query');
  const plan = planOf(query, request, observed);
  const nodes = walk(plan.root);
  const originOf = originsIn(nodes);
  const byName = new Map(plan.output.map(({ name, id }) => [name, id]));
  const ids = observed.columns.map(({ name }) => byName.get(name));

  // The types in the answer show which sums are of whole numbers, and so exact wherever the query uses them.
  const whole = ids.flatMap((id, at) => (id !== undefined && observed.columns[at].type === 'long' ? originOf(id) : []));
  const certainties = new Certainties(plan, withoutData(new Set(whole)));
  const columns = ids.map((id) => (id === undefined ? EXACT : certainties.of(id)));
  const order = new RowOrder(plan.root, certainties, originOf);
  const keys = order.keys.map((key) =>
    ids.findIndex((id, at) => id !== undefined && order.sortsBy(key, id) && isComparable(columns[at])),
  );
  const cuts = effectOfCuts(order, observed.rowCount);
  const open = nodes.map((node) => doubtAboutClock(node) ?? certainties.doubtAbout(node)).find(Boolean);
  const doubt = open ?? cuts.doubt;
  const dropped = new Set(nodes.flatMap(({ kind, id }) => (kind === 'where' ? id : [])));
  return {
    columns,
    sortColumns: keys.includes(-1) ? keys.slice(0, keys.indexOf(-1)) : keys,
    hasHiddenKeys: keys.includes(-1) || order.wereSorted,
    isTotallyOrdered: order.isTotal,
    mayBeCut: cuts.mayBeCut,
    doubt,
    isCountDetermined: open === undefined && cuts.isCountDetermined,
    steadyPlaces: doubt || cuts.anyMayApply ? new Set() : steadyPlaces({ plan, ran: plan, certainties, dropped }),
    showsEvaluatedRows: nodes.every(({ kind }) => kind !== 'stats'),
  };
}

function nothingKnown({ columns }: Observed, doubt: string): QueryDeterminacy {
  return {
    columns: columns.map(() => doubtful(doubt)),
    sortColumns: [],
    hasHiddenKeys: false,
    isTotallyOrdered: false,
    mayBeCut: false,
    doubt,
    isCountDetermined: false,
    steadyPlaces: new Set(),
    showsEvaluatedRows: false,
  };
}

function isComparable({ precision, doubt }: Certainty): boolean {
  return precision !== 'volatile' && doubt === undefined;
}

interface EffectOfCuts extends Pick<QueryDeterminacy, 'mayBeCut' | 'doubt' | 'isCountDetermined'> {
  readonly anyMayApply: boolean;
}

/** A LIMIT dropped nothing if fewer rows than it allows are left, and nothing after it drops rows. */
function effectOfCuts({ cuts, keys }: RowOrder, rowCount: number): EffectOfCuts {
  const lastFull = cuts.findLastIndex(({ count, later }) => later === 'change' || rowCount >= count);
  const open = cuts.slice(0, lastFull + 1).filter(({ isDecided }) => !isDecided);
  const inner = open.find((cut) => cut.later !== 'keep' || cut.keys !== keys);
  return {
    anyMayApply: lastFull >= 0,
    mayBeCut: open.length > 0,
    doubt: inner && `LIMIT ${inner.count} may choose among rows that no SORT tells apart, and later commands use them`,
    isCountDetermined: open.every(({ later }) => later === 'keep'),
  };
}
