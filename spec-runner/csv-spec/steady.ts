import { isMultivalue, showCell } from '../../compare/index.ts';
import {
  descendantsOf,
  determinacyOfQuery,
  expressionsOf,
  printDouble,
  stringifyJson,
  tryParseQuery,
  type Answer,
  type Cell,
  type Certainty,
  type QueryRequest,
  type Row,
  type Success,
} from '../../engine/index.ts';
import { hasFreeOrder } from './write-test.ts';

const ANY = '{any}';
const SLACK = { float: 1e-9, approximate: 0.1 };
/** A sum with fewer digits was not rounded, whatever the order of its terms. */
const DIGITS_OF_ROUNDED = 15;

/** How to write an answer so that every correct server passes, today and tomorrow. */
export interface Steadying {
  readonly ignoreOrder: boolean;
  /** What to write in place of a cell's value, if anything. */
  readonly patternAt: (row: number, column: number) => string | undefined;
  /** What the test leaves unchecked, and how the query could be made to check it. */
  readonly notes: readonly string[];
}

/** What the query leaves open. Rows from `firstLoose` on may be others, which agree with them outside `looseColumns`. */
interface Openness {
  readonly columns: readonly Certainty[];
  readonly hasTies: boolean;
  readonly firstLoose: number;
  readonly looseColumns: readonly number[];
}

/** `reference` is the engine's answer on the same data. A string says why no table would hold. */
export function steadying(request: QueryRequest, answer: Success, reference: Answer | undefined): Steadying | string {
  if (selectsByClock(request)) return 'its rows depend on the time of day; put a fixed date in place of now';
  const open = fromEngine(answer, reference) ?? fromQuery(request, answer);
  if (typeof open === 'string')
    return `its rows may differ from run to run: ${open}; sort by a unique key before each LIMIT, and use no SAMPLE`;

  const notes = new Set<string>();
  const isSum = tryParseQuery(request)?.commands.some(({ kind }) => kind.endsWith('stats'));
  const patternOf = (cell: Cell, row: number, column: number): string | undefined => {
    const { name } = answer.columns[column];
    const { precision, isSet } = open.columns[column];
    const noting = (pattern: string, note: string): string => (notes.add(note), pattern);
    if (precision === 'volatile') return noting(ANY, `[${name}] changes from run to run, and is written as ${ANY}`);
    if (row >= open.firstLoose && open.looseColumns.includes(column)) {
      return noting(
        ANY,
        `LIMIT chooses among rows that tie, so cells are written as ${ANY}; add a unique key to the SORT`,
      );
    }
    if (isMultivalue(cell) && isSet && new Set(cell.map(showCell)).size > 1) {
      const pattern = `[${cell.map(() => ANY).join(', ')}]`;
      return noting(
        pattern,
        `the values of [${name}] come in any order, and are written as ${ANY}; MV_SORT orders them`,
      );
    }
    if (precision === 'approximate' || (precision === 'float' && isSum && isRounded(cell)))
      return rangeAround(cell, SLACK[precision]);
    return undefined;
  };
  const patterns = answer.rows.map((cells, row) => cells.map((cell, column) => patternOf(cell, row, column)));
  const isFree = hasFreeOrder(request, answer);
  if (open.hasTies && !isFree) notes.add('rows tie in the SORT, so their order is not checked; add a unique key to it');
  return { ignoreOrder: isFree || open.hasTies, patternAt: (row, column) => patterns[row][column], notes: [...notes] };
}

function selectsByClock(request: QueryRequest): boolean {
  const conditions = (tryParseQuery(request)?.commands ?? [])
    .filter(({ kind }) => kind === 'where')
    .flatMap(expressionsOf);
  const nodes = conditions.flatMap(descendantsOf);
  const readsClock = nodes.some((node) => node.kind === 'call' && node.name.toLowerCase() === 'now');
  const searches = nodes.filter((node) => node.kind === 'call' && /^(kql|qstr)$/i.test(node.name));
  return (
    readsClock ||
    /\bnow[-+/]|"[gl]te?":"now"/.test(stringifyJson([request.filter, searches.map(({ source }) => source.text)]))
  );
}

function fromEngine(answer: Success, reference: Answer | undefined): Openness | string | undefined {
  if (!reference?.ok || !reference.determinacy) return undefined;
  if (reference.rows.length !== answer.rows.length || reference.columns.length !== answer.columns.length)
    return undefined;
  const { rows, columns } = reference.determinacy;
  if (rows.kind === 'undetermined') return rows.reason;
  let start = 0;
  const runs = rows.runs.map((size) => reference.rows.slice(start, (start += size)));
  const candidates = rows.spares.length > 0 ? [...(runs.at(-1) ?? []), ...rows.spares] : [];
  return {
    columns,
    hasTies: runs.some((run) => varyingColumns(run).length > 0),
    firstLoose: answer.rows.length - (rows.runs.at(-1) ?? 0),
    looseColumns: varyingColumns(candidates),
  };
}

/** Without the data, nothing tells whether the row after a LIMIT ties with the last one. */
function fromQuery(request: QueryRequest, { columns, rows }: Success): Openness | string {
  const exact = {
    columns: columns.map((): Certainty => ({ precision: 'exact' })),
    hasTies: false,
    firstLoose: 0,
    looseColumns: [],
  };
  if (!tryParseQuery(request)) return exact;
  const known = determinacyOfQuery(request, { columns, rowCount: rows.length });
  if (known.doubt !== undefined) return known.doubt;
  if (known.mayBeCut && known.sortColumns.length === 0 && !known.isTotallyOrdered)
    return 'LIMIT chooses among rows in no order';
  const keyOf = (row: Row): string => showCell(known.sortColumns.map((column) => row[column]));
  const ties = (row: Row, at: number): boolean =>
    at > 0 && keyOf(row) === keyOf(rows[at - 1]) && showCell(row) !== showCell(rows[at - 1]);
  return {
    ...exact,
    // A sketch is exact on the few rows that a test has.
    columns: known.columns.map((it) => (it.precision === 'approximate' ? { ...it, precision: 'float' } : it)),
    hasTies: known.sortColumns.length > 0 && !known.isTotallyOrdered && rows.some(ties),
  };
}

function varyingColumns(rows: readonly Row[]): number[] {
  return [...(rows.at(0)?.keys() ?? [])].filter((at) =>
    rows.some((row) => showCell(row[at]) !== showCell(rows[0][at])),
  );
}

function isRounded(cell: Cell): boolean {
  return typeof cell === 'number' && Number(cell.toPrecision(DIGITS_OF_ROUNDED - 1)) !== cell;
}

function rangeAround(cell: Cell, slack: number): string | undefined {
  if ((typeof cell !== 'number' && typeof cell !== 'bigint') || !Number.isFinite(Number(cell))) return undefined;
  const bounds = [-1, 1].map((sign) => Number(cell) + sign * slack * Math.abs(Number(cell)));
  return bounds
    .map((it) => (typeof cell === 'bigint' ? String(Math.round(it)) : printDouble(Number(it.toPrecision(12)))))
    .join('..');
}
