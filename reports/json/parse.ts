import { isMultivalue, JsonNumber, parseJsonKeepingNumbers, type Answer, type Cell } from '../../compare/index.ts';
import { parseVersioned } from '../files.ts';
import type { Report } from '../report.ts';
import { REPORT_FORMAT_VERSION } from './format.ts';
import { REPORT_SCHEMA } from './schema.ts';

export function parseReport(text: string, path: string): Report {
  const checked = parseVersioned(text, path, 'a report', REPORT_FORMAT_VERSION, REPORT_SCHEMA) as Report;
  // That reading has rounded the longs, so requests and rows are taken from a second one.
  const exact = parseJsonKeepingNumbers(text) as unknown as Report;
  const results = checked.results.map((result, at) => ({
    ...result,
    request: exact.results[at].request,
    primary: withRowsOf(result.primary, exact.results[at].primary),
    shadow: withRowsOf(result.shadow, exact.results[at].shadow),
  }));
  return { ...checked, results };
}

function withRowsOf(answer: Answer | undefined, exact: Answer | undefined): Answer | undefined {
  if (!answer?.ok || !exact?.ok) return answer;
  return {
    ...answer,
    rows: exact.rows.map((row) => answer.columns.map(({ type }, at) => cellOf(row[at] ?? null, type))),
  };
}

function cellOf(stored: Cell, type: string): Cell {
  if (isMultivalue(stored)) return stored.map((value) => cellOf(value, type));
  if (stored instanceof JsonNumber) {
    return type.endsWith('long') && /^-?\d+$/.test(stored.value) ? BigInt(stored.value) : Number(stored.value);
  }
  return type.endsWith('double') && typeof stored === 'string' && /^(NaN|-?Infinity)$/.test(stored)
    ? Number(stored)
    : stored;
}
