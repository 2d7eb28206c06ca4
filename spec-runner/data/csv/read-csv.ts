import type { JsonObject } from '../../../engine/index.ts';
import { FileError, type ReadOptions } from '../../../targets/index.ts';
import { BadLines } from '../bad-lines.ts';
import type { FileOptions, Source } from '../file-options.ts';
import type { Document } from '../dataset.ts';
import { fieldsOf } from '../mappings.ts';
import { Column } from './column.ts';
import { isRowOfTotals } from './doubts.ts';
import { layoutOf, type Layout } from './layout.ts';
import { recordsOf, type CsvRecord } from './records.ts';

/** Reads an ordinary CSV or TSV file once to learn how each column is written, and again for its documents. */
export async function openCsv(file: string, mappings: JsonObject, options: FileOptions & ReadOptions): Promise<Source> {
  const { encoding, log, badLines = new BadLines() } = options;
  const layout = await layoutOf(file, { encoding, log });
  const fields = fieldsOf(mappings);
  const isDynamic = !/false|strict/.test(String(mappings.dynamic));
  const columns = layout.header.map((written, at) => {
    const name = written || `column_${at + 1}`;
    const field = name === '_id' ? { type: 'keyword' } : fields.get(name);
    return new Column(name, layout.delimiter, field && { type: String(field.type), hasFormat: 'format' in field });
  });
  const isUsed = layout.header.map((name) => name !== '');
  let lastRow: CsvRecord | undefined;
  for await (const rows of rowsOf(file, layout, options, badLines)) {
    lastRow = rows.at(-1) ?? lastRow;
    for (const { line, cells } of rows) {
      columns.forEach((column, at) => {
        column.see(cells[at] ?? '', line);
        isUsed[at] ||= Boolean(cells[at]);
      });
    }
  }
  for (const column of columns) column.settle(file, log);
  if (lastRow && isRowOfTotals(lastRow.cells)) {
    log?.(
      `${file}:${lastRow.line}: this looks like a row of totals, and is loaded like the others; remove it if it is one`,
    );
  }

  const unmapped = columns.filter(({ name }, at) => isUsed[at] && isDynamic && name !== '_id' && !fields.has(name));
  const keys = columns.map(({ name }) => `${JSON.stringify(name)}:`);
  const idColumn = layout.header.indexOf('_id');
  function documentOf({ line, cells }: CsvRecord): Document {
    const members: string[] = [];
    columns.forEach((column, at) => {
      const value = at === idColumn ? undefined : column.encode(cells[at] ?? '');
      if (value !== undefined) members.push(keys[at] + value);
    });
    return { line, id: cells[idColumn] || undefined, source: `{${members.join()}}` };
  }
  return {
    types: new Map(unmapped.map(({ name, type }) => [name, type])),
    blank: new Set(unmapped.filter(({ isBlank }) => isBlank).map(({ name }) => name)),
    async *documents(onProgress) {
      for await (const rows of rowsOf(file, layout, { encoding, onProgress }, badLines)) yield rows.map(documentOf);
    },
  };
}

/** The records below the header, without the repeats of it that joined files have. */
async function* rowsOf(
  file: string,
  { delimiter, headerLine, header }: Layout,
  options: ReadOptions,
  badLines: BadLines,
): AsyncGenerator<CsvRecord[]> {
  const named = header.findLastIndex((name) => name !== '') + 1;
  const isHeader = (cells: readonly string[]): boolean => named > 1 && header.every((name, at) => cells[at] === name);
  for await (const records of recordsOf(file, delimiter, options)) {
    const rows = records.filter(({ line, cells }) => line > headerLine && !isHeader(cells));
    yield rows.filter(({ line, cells }) => {
      if (cells.length >= named && cells.every((cell, at) => at < header.length || cell === '')) return true;
      const advice = cells.length > named ? `; put quotes around a value that holds ${JSON.stringify(delimiter)}` : '';
      const problem = `the row has ${cells.length} cell${cells.length === 1 ? '' : 's'}, and the header ${named}`;
      badLines.meet(new FileError(file, line, problem + advice));
      return false;
    });
  }
}
