import type { Answer, AnswerColumn, Cell, Row, Success } from '../../engine/index.ts';
import { Incomparable } from '../incomparable.ts';
import type { TextFormat, TextTable } from './text-table.ts';

const INTEGER = /^-?\d+$/;
const DOUBLE = /^(-?\d+\.\d+(E-?\d+)?|NaN|-?Infinity)$/;

export interface TextResponse {
  readonly format: TextFormat;
  readonly table: TextTable;
  readonly warnings: readonly string[];
  readonly dropsNullColumns: boolean;
}

/**
 * Text has no types, and cannot tell a null from an empty string or a list from a string that looks like one.
 * So it is read with the shadow's types, and the shadow's answer is made to lose what the text has lost.
 */
export function alignWithText(text: TextResponse, shadow: Answer): [primary: Answer, shadow: Answer] {
  const { format, table, warnings } = text;
  const known = shadow.ok ? shadow.columns : [];
  if (known.some(({ type }) => type === '_source')) throw new Incomparable('_source cannot be read from text');
  const written = columnsOf(text, known);
  const columns = text.dropsNullColumns && written.every((column) => known.includes(column)) ? known : written;
  const positions = columns.map((column) => written.indexOf(column));
  const rows = table.rows.map((row) =>
    columns.map(({ type }, column) => cellIn(row[positions[column]] ?? format.nullText, type, format)),
  );
  return [{ ok: true, columns, rows, warnings }, shadow.ok ? afterWriting(shadow, format) : shadow];
}

function columnsOf({ table, format, dropsNullColumns }: TextResponse, known: readonly AnswerColumn[]): AnswerColumn[] {
  if (!table.names) {
    const width = table.rows[0]?.length ?? known.length;
    if (dropsNullColumns && width !== known.length) throw new Incomparable('the CSV does not name its columns');
    return Array.from({ length: width }, (_, column) => known[column] ?? { name: `${column}`, type: 'keyword' });
  }
  // A table without columns has empty lines, which read as one empty cell.
  const names = table.names.length === 1 && table.names[0] === '' ? [] : table.names;
  return names.map(
    (name) => known.find((column) => format.remainsOf(column.name) === name) ?? { name, type: 'keyword' },
  );
}

function afterWriting(answer: Success, format: TextFormat): Success {
  const blur = (row: Row): Row =>
    row.map((cell, column) => {
      const values: readonly Cell[] = Array.isArray(cell) ? cell : [cell];
      if (typeof values[0] !== 'string') return cell;
      const text = Array.isArray(cell) ? `[${values.join(', ')}]` : values[0];
      return cellIn(format.remainsOf(text), answer.columns[column].type, format);
    });
  const { determinacy } = answer;
  const blurred = { ...answer, rows: answer.rows.map(blur) };
  if (determinacy?.rows.kind !== 'determined') return blurred;
  const rows = { ...determinacy.rows, spares: determinacy.rows.spares.map(blur) };
  return { ...blurred, determinacy: { ...determinacy, rows } };
}

function cellIn(text: string, type: string, format: TextFormat): Cell {
  if (text === format.nullText) return null;
  const values = text.startsWith('[') && text.endsWith(']') ? text.slice(1, -1).split(', ') : [];
  return values.length > 1 ? values.map((value) => valueIn(value, type)) : valueIn(text, type);
}

/** Text that does not fit the type stays text, and so differs. */
function valueIn(text: string, type: string): Cell {
  if (type.endsWith('long')) return INTEGER.test(text) ? BigInt(text) : text;
  if (type.endsWith('integer')) return INTEGER.test(text) ? Number(text) : text;
  if (type.endsWith('double')) return DOUBLE.test(text) ? Number(text) : text;
  return type === 'boolean' && (text === 'true' || text === 'false') ? text === 'true' : text;
}
