import { DEFAULT_DIALECT, NEWEST_RELEASE } from '../dialect/index.ts';
import { ElasticsearchError, placeOf, stringifyJson, type AnswerColumn, type QueryRequest } from '../common/index.ts';
import { descendantsOf, expressionsOf, parseQuery, type ast } from '../syntax/index.ts';
import { Flow } from './flow.ts';
import { doubtful, type Trait } from './traits.ts';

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
  readonly columns: readonly Trait[];
  /** The leading sort keys, as far as the answer shows them. */
  readonly sortColumns: readonly number[];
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

const DEFAULT_LIMIT = 1000;
const MAX_LIMIT = 10_000;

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

export function determinacyOfQuery(request: QueryRequest, observed: Observed): QueryDeterminacy {
  const query = tryParseQuery(request);
  if (!query) return nothingKnown(observed, 'the engine cannot parse the query');
  const hasLimit = query.commands.some(({ kind }) => kind === 'limit');
  const follow = (wholeNumbers?: ReadonlySet<string>): Flow => {
    const flow = new Flow(wholeNumbers);
    for (const command of query.commands) flow.apply(command);
    flow.limit(observed.defaultLimit ?? (hasLimit ? MAX_LIMIT : DEFAULT_LIMIT));
    return flow;
  };

  // The types in the answer show which sums are of whole numbers, and so exact wherever the query uses them.
  const untyped = follow();
  const whole = observed.columns.filter(({ type }) => type === 'long').map(({ name }) => untyped.column(name).id);
  const flow = follow(new Set(whole));
  if (/"now\b/.test(stringifyJson(request.filter ?? null))) flow.doubt ??= 'the filter depends on the time of day';

  const columns = observed.columns.map(({ name }) => flow.column(name));
  const keys = flow.order.map(({ id }) =>
    columns.findIndex((column) => column.id === id && isComparable(column.trait)),
  );
  const cuts = effectOfCuts(flow, observed.rowCount);
  const doubt = flow.doubt ?? cuts.doubt;
  return {
    columns: columns.map(({ trait }) => trait),
    sortColumns: keys.includes(-1) ? keys.slice(0, keys.indexOf(-1)) : keys,
    isTotallyOrdered: flow.isTotallyOrdered,
    mayBeCut: cuts.mayBeCut,
    doubt,
    isCountDetermined: flow.doubt === undefined && cuts.isCountDetermined,
    steadyPlaces: new Set(doubt === undefined && !cuts.anyMayApply ? steadyPlaces(query) : []),
    showsEvaluatedRows: query.commands.every(({ kind }) => kind !== 'stats'),
  };
}

function nothingKnown({ columns }: Observed, doubt: string): QueryDeterminacy {
  return {
    columns: columns.map(() => doubtful(doubt)),
    sortColumns: [],
    isTotallyOrdered: false,
    mayBeCut: false,
    doubt,
    isCountDetermined: false,
    steadyPlaces: new Set(),
    showsEvaluatedRows: false,
  };
}

function isComparable({ precision, doubt }: Trait): boolean {
  return precision !== 'volatile' && doubt === undefined;
}

interface EffectOfCuts extends Pick<QueryDeterminacy, 'mayBeCut' | 'doubt' | 'isCountDetermined'> {
  readonly anyMayApply: boolean;
}

/** A LIMIT dropped nothing if fewer rows than it allows are left, and nothing after it drops rows. */
function effectOfCuts({ cuts, order }: Flow, rowCount: number): EffectOfCuts {
  const lastFull = cuts.findLastIndex(({ count, later }) => later === 'change' || rowCount >= count);
  const open = cuts.slice(0, lastFull + 1).filter(({ isDecided }) => !isDecided);
  const inner = open.find((cut) => cut.later !== 'keep' || cut.order !== order);
  return {
    anyMayApply: lastFull >= 0,
    mayBeCut: open.length > 0,
    doubt: inner && `LIMIT ${inner.count} may choose among rows that no SORT tells apart, and later commands use them`,
    isCountDetermined: open.every(({ later }) => later === 'keep'),
  };
}

/** A filter may be pushed down to Lucene or run ahead of an earlier command, which then sees fewer rows. */
function steadyPlaces({ commands }: ast.Query): string[] {
  return commands
    .slice(commands.findLastIndex(({ kind }) => kind === 'where') + 1)
    .flatMap((command) => expressionsOf(command).flatMap((expression) => [...descendantsOf(expression)]))
    .map(({ source }) => placeOf(source));
}
