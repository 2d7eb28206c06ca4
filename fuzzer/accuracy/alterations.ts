// Ways to make a true answer wrong in one thing. The engine's answer says which changes would leave it right.
import { isDeepStrictEqual } from 'node:util';
import { isMultivalue } from '../../compare/index.ts';
import {
  descendantsOf,
  expressionsOf,
  placeOf,
  tryParseQuery,
  type Answer,
  type Cell,
  type Determinacy,
  type QueryRequest,
  type Row,
  type Success,
} from '../../engine/index.ts';
import type { Random } from '../random.ts';

export interface Original {
  readonly request: QueryRequest;
  readonly answer: Success;
  /** The engine's rows, and its account of them. */
  readonly right: readonly Row[];
  readonly determinacy: Determinacy;
  /** The sizes of the runs of tied rows. */
  readonly runs: readonly number[];
}

/** Gives nothing if the answer has nothing of the kind to alter. */
type Alteration = (random: Random, original: Original) => Answer | undefined;

/** A thousand times the tolerance of a float sum. */
const LITTLE = 1e-6;

function nudged(value: Cell, type: string): Cell {
  if (typeof value === 'boolean') return !value;
  if (typeof value === 'bigint') return value + 1n;
  if (typeof value === 'number') {
    if (!type.endsWith('double')) return value + 1;
    return Number.isFinite(value) ? value - (Math.sign(value) || 1) * LITTLE * Math.max(1, Math.abs(value)) : 0;
  }
  const text = String(value);
  const digit =
    type === 'keyword' || type === 'text' ? undefined : (/\d(?=Z$)/.exec(text) ?? /\d(?![^ (]*E)/.exec(text));
  if (!digit) return `${text}x`;
  return `${text.slice(0, digit.index)}${(Number(digit[0]) + 1) % 10}${text.slice(digit.index + 1)}`;
}

function ofCell(fits: (cell: Cell) => boolean, change: (cell: Cell, type: string, random: Random) => Cell): Alteration {
  return (random, { answer, right, determinacy }) => {
    const columns = [...answer.columns.keys()].filter((at) => determinacy.columns[at].precision !== 'volatile');
    const places = answer.rows.flatMap((cells, row) => columns.filter((at) => fits(cells[at])).map((at) => [row, at]));
    if (places.length === 0) return undefined;
    const [row, column] = random.pick(places);
    const cell = change(answer.rows[row][column], answer.columns[column].type, random);
    // Where a known divergence has made the cell wrong, the change may put it right.
    const count = (rows: readonly Row[]): number => rows.filter((it) => isDeepStrictEqual(it[column], cell)).length;
    if (count(answer.rows) < count(right)) return undefined;
    return { ...answer, rows: answer.rows.with(row, answer.rows[row].with(column, cell)) };
  };
}

function ofRow(change: (rows: readonly Row[], at: number) => Row[]): Alteration {
  return (random, { answer }) =>
    answer.rows.length > 0
      ? { ...answer, rows: change(answer.rows, random.between(0, answer.rows.length - 1)) }
      : undefined;
}

const moveAcrossKey: Alteration = (random, { answer, runs }) => {
  const { rows } = answer;
  let end = 0;
  const starts = runs.slice(0, -1).map((size) => (end += size));
  const choices = starts.filter((at) => at < rows.length && !isDeepStrictEqual(rows[at - 1], rows[at]));
  if (choices.length === 0) return undefined;
  const at = random.pick(choices);
  return { ...answer, rows: rows.toSpliced(at - 1, 2, rows[at], rows[at - 1]) };
};

const changeType: Alteration = (random, { answer }) => {
  if (answer.columns.length === 0) return undefined;
  const at = random.between(0, answer.columns.length - 1);
  const column = answer.columns[at];
  const type = { integer: 'long', long: 'double', keyword: 'text', date: 'date_nanos' }[column.type] ?? 'keyword';
  return { ...answer, columns: answer.columns.with(at, { ...column, type }) };
};

const dropWarning: Alteration = (random, { answer, determinacy }) => {
  const owed = answer.warnings.filter((text) => determinacy.warnings.required.includes(text));
  if (owed.length === 0) return undefined;
  const dropped = random.pick(owed);
  return { ...answer, warnings: answer.warnings.filter((text) => text !== dropped) };
};

const addWarning: Alteration = (random, { request, answer, determinacy }) => {
  const warnings = (tryParseQuery(request)?.commands ?? [])
    .flatMap(expressionsOf)
    .flatMap(descendantsOf)
    .filter(({ kind, source }) => kind === 'call' && !determinacy.warnings.optionalAt.includes(placeOf(source)))
    .map(({ source }) => `Line ${placeOf(source)}: java.lang.ArithmeticException: made up`);
  return warnings.length > 0 ? { ...answer, warnings: [...answer.warnings, random.pick(warnings)] } : undefined;
};

export const ALTERATIONS: Readonly<Record<string, Alteration>> = {
  'a value, by a little': ofCell((cell) => cell !== null && !isMultivalue(cell), nudged),
  'a value to null': ofCell(
    (cell) => cell !== null,
    () => null,
  ),
  'a null to a value': ofCell(
    (cell) => cell === null,
    (_, type) => ({ long: 1n, integer: 1, double: 1, boolean: true })[type] ?? 'x',
  ),
  'one value of a multivalue': ofCell(isMultivalue, (cell, type, random) => {
    const values = cell as readonly Cell[];
    const at = random.between(0, values.length - 1);
    return random.chance(0.5) && values.length > 2
      ? values.toSpliced(at, 1)
      : values.with(at, nudged(values[at], type));
  }),
  'a row dropped': ofRow((rows, at) => rows.toSpliced(at, 1)),
  'a row doubled': ofRow((rows, at) => rows.toSpliced(at, 0, rows[at])),
  'a row moved across a sort key': moveAcrossKey,
  'a type': changeType,
  'a warning dropped': dropWarning,
  'a warning added': addWarning,
  'failure for success': (random) =>
    random.pick([
      { ok: false, status: 400, type: 'verification_exception', reason: 'Found 1 problem\nline 1:1: made up' },
      { ok: false, status: 400, type: 'illegal_argument_exception', reason: 'made up' },
      { ok: false, status: 500, type: 'illegal_state_exception', reason: 'made up' },
    ] as const),
};

/** What a server says that answers a query that it must refuse. */
export const MADE_UP_SUCCESS: Success = {
  ok: true,
  columns: [{ name: 'x', type: 'integer' }],
  rows: [[1]],
  warnings: [],
};
