import { parse, type CsvError, type Options } from 'csv-parse';
import { finished } from 'node:stream/promises';
import { countLineBreaks, FileError, streamTextFile, withLineFeeds, type ReadOptions } from '../../../targets/index.ts';
import { MAX_DOCUMENT_LENGTH } from '../lines.ts';

export interface CsvRecord {
  readonly line: number;
  readonly cells: readonly string[];
}

export const SYNTAX = {
  record_delimiter: ['\r\n', '\n', '\r'],
  relax_column_count: true,
  relax_quotes: true,
  ltrim: true,
  max_record_size: MAX_DOCUMENT_LENGTH,
} satisfies Options;

/** The records that are not blank, with their cells trimmed, in batches. */
export async function* recordsOf(file: string, delimiter: string, options: ReadOptions): AsyncGenerator<CsvRecord[]> {
  // The parser would take a tab for space to trim, and lose an empty cell.
  const parser = parse({ ...SYNTAX, delimiter, ltrim: delimiter !== '\t' });
  const records: CsvRecord[] = [];
  let line = 1;
  parser.on('data', (written: string[]) => {
    const start = line++;
    const cells = written.map((cell) => {
      if (!/[\r\n]/.test(cell)) return cell.trim();
      line += countLineBreaks(cell);
      return withLineFeeds(cell).trim();
    });
    if (cells.some((cell) => cell !== '')) records.push({ line: start, cells });
  });
  const ended = finished(parser).then(
    () => undefined,
    ({ code, message }: CsvError) =>
      new FileError(file, line, code === 'CSV_QUOTE_NOT_CLOSED' ? 'a quote is not closed' : message),
  );
  for await (const chunk of streamTextFile(file, options)) {
    await new Promise((resolve) => parser.write(chunk, resolve));
    if (parser.errored) break;
    yield records.splice(0);
  }
  parser.end();
  const error = await ended;
  if (error) throw error;
  yield records;
}
