import { isDeepStrictEqual } from 'node:util';
import { compareAnswers, type Comparison } from '../../compare/index.ts';
import type { Answer, AnswerColumn, Cell, Failure, Row, Success } from '../../engine/index.ts';
import { escapeWarning, type Target } from '../../targets/index.ts';
import { readValue } from './read-value.ts';
import { CellPattern, type ExpectedCell, type ExpectedError, type ExpectedTable, type SpecTest } from './spec-test.ts';

export interface JudgeOptions {
  /** Without it, as in Elastic's runner, an integer column passes for a long and a text column for a keyword. */
  readonly strictTypes?: boolean;
  /** Doubles need agree only in this many significant digits. */
  readonly digits?: number;
  /** False lets a known divergence fail. */
  readonly knownDivergences?: boolean;
}

export interface Judgement extends Comparison {
  /** The expectation, in the form of an answer. */
  readonly primary?: Answer;
}

const PASSES_FOR = new Map([
  ['long', ['integer', 'counter_long']],
  ['integer', ['counter_integer']],
  ['double', ['counter_double']],
  ['keyword', ['text']],
]);

export function judge(test: SpecTest, actual: Answer, target: Target, options: JudgeOptions): Judgement {
  const { request, table, error, ignoreOrder } = test;
  const warnings = expectedWarnings(test, actual);
  const expected = table ? expectedSuccess(table, warnings, actual, options) : error && expectedFailure(error, actual);
  if (!expected) {
    const message = 'the test expects nothing yet; add a table, or record one with --record';
    return { verdict: 'mismatch', differences: [{ kind: 'error', message }] };
  }
  if (expected === actual) return { verdict: 'match', differences: [] };
  const comparison = compareAnswers(expected, actual, {
    request,
    ...(target.isStandIn ? { engine: 'shadow' } : { shadowVersion: target.version }),
    knownDivergences: options.knownDivergences,
    expectation: { ignoreOrder, significantDigits: options.digits },
  });
  return { ...comparison, primary: expected };
}

/** Patterns are an allow-list, and see a warning as it stands in its header. */
function expectedWarnings({ warnings, warningPatterns }: SpecTest, actual: Answer): readonly string[] {
  if (warningPatterns.length === 0 || !actual.ok) return warnings;
  return actual.warnings.filter((text) => warningPatterns.some((pattern) => pattern.test(escapeWarning(text))));
}

/** The actual failure itself, if it is the one expected. */
function expectedFailure({ status, type, text }: ExpectedError, actual: Answer): Failure {
  if (actual.ok || actual.status === 501)
    return { ok: false, status: status ?? 400, type: type ?? 'error', reason: text };
  const expected: Failure = { ok: false, status: status ?? actual.status, type: type ?? actual.type, reason: text };
  const fits = expected.status === actual.status && expected.type === actual.type && actual.reason.includes(text);
  return fits ? actual : expected;
}

function expectedSuccess(
  table: ExpectedTable,
  warnings: readonly string[],
  actual: Answer,
  options: JudgeOptions,
): Success {
  const given = actual.ok ? actual : { columns: [], rows: [] };
  const columns = table.columns.map((column, at): AnswerColumn => {
    const type = given.columns.at(at)?.type ?? '';
    return !options.strictTypes && PASSES_FOR.get(column.type)?.includes(type) ? { ...column, type } : column;
  });
  const narrow = (cell: Cell): Cell =>
    Array.isArray(cell) ? cell.map(narrow) : typeof cell === 'bigint' ? Number(cell) : cell;
  const rows = resolveRows(inZoneOf(table, given.rows), given.rows).map((row) =>
    row.map((cell, at) => (columns[at].type === 'integer' ? narrow(cell) : cell)),
  );
  return { ok: true, columns, rows, warnings };
}

/** Under a time zone, an answer writes dates with an offset. An expected date is the same if it is the same instant. */
function inZoneOf({ columns, rows }: ExpectedTable, actual: readonly Row[]): ExpectedTable['rows'] {
  const spellings = columns.map(({ type }, at) => {
    const dates = type === 'date' || type === 'date_nanos' ? actual.flatMap((row) => row.at(at) ?? []) : [];
    return new Map(
      dates.filter((date) => /[+-]\d\d:\d\d$/.test(String(date))).map((date) => [readValue(String(date), type), date]),
    );
  });
  const spell = (cell: ExpectedCell, at: number): ExpectedCell =>
    Array.isArray(cell)
      ? (cell.map((value: Cell) => spell(value, at)) as ExpectedCell)
      : (spellings[at].get(cell as Cell) ?? cell);
  return rows.map((row) => row.map(spell));
}

/** Puts in place of each pattern the value that it accepts in the actual row that fits best. */
function resolveRows(expected: ExpectedTable['rows'], actual: readonly Row[]): Row[] {
  const free = new Set(actual.keys());
  const fits = (row: readonly ExpectedCell[], at: number): boolean =>
    free.has(at) && isDeepStrictEqual(resolveRow(row, actual[at]), actual[at]);
  const hasPattern = (row: readonly ExpectedCell[]): boolean => row.flat().some((cell) => cell instanceof CellPattern);
  if (!expected.some(hasPattern)) return expected as Row[];

  // A row without patterns fits only its equal, so it chooses first.
  const partners = new Map<number, number>();
  for (const at of [...expected.keys()].sort(
    (a, b) => Number(hasPattern(expected[a])) - Number(hasPattern(expected[b])),
  )) {
    const partner = [at, ...free].find((candidate) => fits(expected[at], candidate));
    if (partner === undefined) continue;
    free.delete(partner);
    partners.set(at, partner);
  }
  return expected.map((row, at) => resolveRow(row, actual.at(partners.get(at) ?? at) ?? []));
}

function resolveRow(row: readonly ExpectedCell[], actual: Row): Row {
  return row.map((cell, at) => resolveCell(cell, actual.at(at)));
}

function resolveCell(cell: ExpectedCell, actual: Cell | undefined): Cell {
  if (cell instanceof CellPattern) return actual !== undefined && cell.accepts(actual) ? actual : cell.text;
  return Array.isArray(cell) ? resolveRow(cell, Array.isArray(actual) ? actual : []) : (cell as Cell);
}
