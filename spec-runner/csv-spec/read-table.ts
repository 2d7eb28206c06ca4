import { parseJson, type AnswerColumn, type Json } from '../../engine/index.ts';
import { cellOf } from '../../targets/index.ts';
import { responseType, typeNamed } from './column-types.ts';
import { readValue } from './read-value.ts';
import {
  JSON_MARK,
  NO_COLUMNS,
  SpecError,
  type CellPattern,
  type ExpectedCell,
  type ExpectedTable,
  type Line,
} from './spec-test.ts';

/** Reads a header line and its rows. Throws a SpecError. */
export function readTable([header, ...lines]: readonly Line[]): ExpectedTable {
  const columns = cellsOf(header).map((cell) => readColumn(cell, header));
  const rows = lines.map((line) => {
    const cells = cellsOf(line);
    if (cells.length !== columns.length) {
      const counts = `the row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, and the header ${columns.length}`;
      throw new SpecError(line.number, cells.length === 1 ? `${counts}; is a closing ; missing above?` : counts);
    }
    return cells.map((cell, at) => readCell(cell, columns[at], line));
  });
  return { columns: columns.map(({ name, type }) => ({ name, type: responseType(type) })), rows };
}

/** Splits at bars. Quotes protect a bar and then vanish, wherever they stand; inside them `""` is one quote. */
function cellsOf({ text, number }: Line): string[] {
  if (text === NO_COLUMNS) return [];
  const cells: string[] = [];
  let [cell, isQuoted, isJson] = ['', false, text.startsWith(JSON_MARK)];
  for (let at = 0; at < text.length; at++) {
    if (text[at] === '|' && !isQuoted) {
      cells.push(cell.trim());
      cell = '';
      isJson = text
        .slice(at + 1)
        .trimStart()
        .startsWith(JSON_MARK);
    } else if (text[at] !== '"' || isJson) cell += text[at];
    else if (isQuoted && text[at + 1] === '"') cell += text[at++];
    else isQuoted = !isQuoted;
  }
  if (isQuoted) throw new SpecError(number, 'a quote is not closed');
  return [...cells, cell.trim()];
}

function readColumn(cell: string, line: Line): AnswerColumn {
  const colon = cell.lastIndexOf(':');
  if (colon < 0 || cell[colon - 1] === ':') {
    throw new SpecError(line.number, `expected name:type in the header, found "${cell}"`);
  }
  const [written, spelling] = [cell.slice(0, colon).trim(), cell.slice(colon + 1).trim()];
  const type = typeNamed(spelling);
  if (type === undefined) throw new SpecError(line.number, `column ${written} has the unknown type "${spelling}"`);
  return { name: written.startsWith(JSON_MARK) ? String(readMarkedJson(written, line)) : written, type };
}

function readCell(cell: string, { name, type }: AnswerColumn, line: Line): ExpectedCell {
  if (cell.startsWith(JSON_MARK)) return cellOf(readMarkedJson(cell, line), type);
  const valueOf = (text: string): Json | CellPattern => {
    const value = readValue(text, type);
    if (value === undefined) throw new SpecError(line.number, `"${text}" in column ${name} is not of type ${type}`);
    return value;
  };
  if (!cell.startsWith('[')) return valueOf(cell);
  if (!cell.endsWith(']')) throw new SpecError(line.number, `the multivalue in column ${name} lacks its closing ]`);
  const values = cell
    .slice(1, -1)
    .split(/(?<!\\),/)
    .map((text) => valueOf(text.trim().replaceAll('\\,', ',')));
  return values.length === 1 ? values[0] : values;
}

export function readMarkedJson(text: string, line: Line): Json {
  try {
    return parseJson(text.slice(JSON_MARK.length));
  } catch (error) {
    throw new SpecError(line.number, `what follows ${JSON_MARK} is not JSON: ${(error as Error).message}`);
  }
}
