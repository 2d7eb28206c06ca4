import { isDeepStrictEqual } from 'node:util';
import {
  isJsonArray,
  printDouble,
  stringifyJson,
  type AnswerColumn,
  type Cell,
  type Success,
} from '../../engine/index.ts';
import { readTable } from './read-table.ts';
import { JSON_MARK, NO_COLUMNS, SpecError, type ExpectedTable } from './spec-test.ts';
import { isDirectiveAfterQuery } from './split-tests.ts';

/** Longer cells stick out rather than widen their whole column. */
const MAX_PADDED_WIDTH = 60;
const INVISIBLE = /[\p{Cc}\p{Cf}\p{Cs}\u2028\u2029]/u;

/** The lines of a table that reads back as exactly this answer, but for the cells that are given a pattern. */
export function writeTable(
  { columns, rows }: Success,
  patternAt?: (row: number, column: number) => string | undefined,
): string[] {
  if (columns.length === 0) return [NO_COLUMNS, ...rows.map(() => NO_COLUMNS)];
  const table = [
    columns.map(writeColumn),
    ...rows.map((cells, row) => cells.map((cell, at) => patternAt?.(row, at) ?? writeCell(cell, columns[at]))),
  ];
  const widths = columns.map((_, at) =>
    table.reduce((width, row) => (row[at].length > MAX_PADDED_WIDTH ? width : Math.max(width, row[at].length)), 0),
  );
  return table.map((row) =>
    row
      .map((cell, at) => cell.padEnd(widths[at]))
      .join(' | ')
      .trimEnd(),
  );
}

function writeColumn({ name, type }: AnswerColumn): string {
  const readsBack = (text: string): boolean => tryRead(text)?.columns[0]?.name === name;
  return firstSafe([`${name}:${type}`, `${quoted(name)}:${type}`], readsBack) ?? `${markedJson(name)}:${type}`;
}

function writeCell(cell: Cell, { type }: AnswerColumn): string {
  const isDouble = type.endsWith('double');
  const print = (value: Cell): string => {
    if (typeof value === 'number' && isDouble) return printDouble(value);
    return typeof value === 'string' ? value : stringifyJson(value);
  };
  const plain = isJsonArray(cell)
    ? `[${cell.map((value) => print(value).replaceAll(',', '\\,')).join(', ')}]`
    : print(cell);
  const readsBack = (text: string): boolean => isDeepStrictEqual(tryRead(`c:${type}`, text)?.rows[0], [cell]);
  return firstSafe([plain, quoted(plain)], readsBack) ?? markedJson(cell);
}

/** A cell may come to stand at the start or the end of a line, where it must not look like anything else. */
function firstSafe(spellings: readonly string[], readsBack: (text: string) => boolean): string | undefined {
  return spellings.find(
    (text) =>
      !/^($|;|#|\/\/)|;$/.test(text) && !INVISIBLE.test(text) && !isDirectiveAfterQuery(text) && readsBack(text),
  );
}

function quoted(text: string): string {
  return `"${text.replaceAll('"', '""')}"`;
}

export function markedJson(value: Cell): string {
  return JSON_MARK + stringifyJson(value).replace(new RegExp(`${INVISIBLE.source}|\\|`, 'gu'), unicodeEscapes);
}

export function unicodeEscapes(text: string): string {
  return text.replace(/[^]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function tryRead(...lines: string[]): ExpectedTable | undefined {
  try {
    return readTable(lines.map((text) => ({ number: 0, text })));
  } catch (error) {
    if (error instanceof SpecError) return undefined;
    throw error;
  }
}
