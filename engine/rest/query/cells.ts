import { isJsonArray, isJsonObject, JsonNumber, type AnswerColumn, type Cell, type Row } from '../../common/index.ts';
import { entriesOf } from '../../store/index.ts';
import { printDouble } from '../../types/index.ts';

export interface Table {
  readonly columns: readonly AnswerColumn[];
  readonly rows: readonly Row[];
}

/** The columns that `drop_null_columns` keeps. Without rows there are none. */
export function filledColumns({ columns, rows }: Table): boolean[] {
  return columns.map((_, i) => rows.some((row) => row[i] !== null));
}

export function onlyColumns({ columns, rows }: Table, kept: readonly boolean[]): Table {
  if (!kept.includes(false)) return { columns, rows };
  return { columns: columns.filter((_, i) => kept[i]), rows: rows.map((row) => row.filter((_, i) => kept[i])) };
}

/** Doubles are written as Java writes them: `1.0`, `1.0E20`, `"NaN"`. */
export function withJavaDoubles({ columns, rows }: Table): readonly Row[] {
  const isDouble = columns.map(({ type }) => ['double', 'counter_double', 'dense_vector'].includes(type));
  if (!isDouble.includes(true)) return rows;
  return rows.map((row) => row.map((cell, i) => (isDouble[i] ? javaDouble(cell) : cell)));
}

function javaDouble(cell: Cell): Cell {
  if (isJsonArray(cell)) return cell.map(javaDouble);
  if (typeof cell !== 'number') return cell;
  return Number.isFinite(cell) ? new JsonNumber(printDouble(cell)) : printDouble(cell);
}

/** As the text formats show a cell of `withJavaDoubles`. A `_source` is shown as Java prints a map. */
export function cellText(cell: Cell): string {
  if (isJsonArray(cell)) return `[${cell.map(cellText).join(', ')}]`;
  if (isJsonObject(cell))
    return `{${entriesOf(cell)
      .map(([key, value]) => `${key}=${cellText(value)}`)
      .join(', ')}}`;
  return cell instanceof JsonNumber && /[.eE]/.test(cell.value) ? printDouble(Number(cell)) : String(cell);
}
