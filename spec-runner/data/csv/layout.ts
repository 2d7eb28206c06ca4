import { parse } from 'csv-parse/sync';
import { FileError, streamTextFile } from '../../../targets/index.ts';
import type { DataOptions } from '../file-options.ts';
import { NULL_WORD } from './readings.ts';
import { recordsOf, SYNTAX, type CsvRecord } from './records.ts';

/** Where the table is in a CSV file, and how it is written. */
export interface Layout {
  readonly delimiter: string;
  readonly headerLine: number;
  /** As written; a name may be empty. */
  readonly header: readonly string[];
}

const DELIMITERS = [',', '\t', ';', '|'];
const SAMPLE_RECORDS = 100;
const LOOKS_LIKE_A_VALUE = /^[-+]?[\d.,]+$|^\d{4}-\d\d-\d\d/;

export async function layoutOf(file: string, options: DataOptions): Promise<Layout> {
  const delimiter = await delimiterOf(file, options);
  const sample: CsvRecord[] = [];
  for await (const records of recordsOf(file, delimiter, options)) {
    sample.push(...records.filter(({ cells }) => !/^sep=/i.test(cells[0])));
    if (sample.length >= SAMPLE_RECORDS) break;
  }
  if (sample.length === 0) throw new FileError(file, undefined, 'the file is empty');

  const at = headerIndex(sample.slice(0, SAMPLE_RECORDS).map(({ cells }) => cells));
  const { line, cells: header } = sample[at];
  const names = header.filter((name) => name !== '');
  if (names.every((name) => LOOKS_LIKE_A_VALUE.test(name))) {
    throw new FileError(
      file,
      line,
      `expected a header with the names of the columns, found "${header.join(delimiter)}"`,
    );
  }
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated !== undefined) throw new FileError(file, line, `the header has the name "${repeated}" twice`);
  if (at > 0) options.log?.(`${file}:${line}: taken as the header; the lines above it are left out`);
  return { delimiter, headerLine: line, header };
}

/** A title has fewer cells than the table or, if a spreadsheet has padded it, just one that is filled. */
function headerIndex(rows: readonly (readonly string[])[]): number {
  const width = commonest(rows.map((cells) => cells.length));
  const filled = (cells: readonly string[]): number => cells.filter((cell) => cell !== '').length;
  const isWide = rows.filter((cells) => filled(cells) > 2).length > rows.length / 2;
  const isTitle = (cells: readonly string[]): boolean =>
    (filled(cells) === 1 && width > 1 && (isWide || cells[0] !== '')) ||
    (cells.length < width && (cells[0].startsWith('#') || filled(cells) <= width / 2));
  const at = rows.findIndex((cells, index) => !isTitle(cells) && !groupsColumns(cells, rows.slice(index + 1)));
  // If what follows holds values, the first line was the header after all, and the rows will be refused as too long.
  return at < 0 || rows[at].some((cell) => LOOKS_LIKE_A_VALUE.test(cell) && !/^\d{4}$/.test(cell)) ? 0 : at;
}

/** The upper row of a header of two: merged cells leave gaps in it, and the names below stand above values. */
function groupsColumns(cells: readonly string[], [names, ...rows]: readonly (readonly string[])[]): boolean {
  const isName = (cell: string): boolean => cell !== '' && !LOOKS_LIKE_A_VALUE.test(cell) && !NULL_WORD.test(cell);
  const holdsValues = (at: number): boolean => rows.every((row) => !isName(row[at] ?? ''));
  const hasValue = (at: number): boolean => rows.some((row) => LOOKS_LIKE_A_VALUE.test(row[at] ?? ''));
  return (
    rows.length > 0 &&
    names.some((_, at) => at > 0 && !cells[at]) &&
    names.every(isName) &&
    names.some((_, at) => holdsValues(at) && hasValue(at))
  );
}

/** The one that Excel's `sep=` line names, or that cuts most lines into the same number of cells. */
async function delimiterOf(file: string, options: DataOptions): Promise<string> {
  let text = '';
  for await (text of streamTextFile(file, options)) break;
  const declared = /^"?sep=([^\r\n])"?[\r\n]/i.exec(text)?.[1];
  if (declared !== undefined) return declared;
  const scores = DELIMITERS.map((delimiter) => {
    const settings = {
      ...SYNTAX,
      delimiter,
      to: SAMPLE_RECORDS,
      skip_empty_lines: true,
      skip_records_with_error: true,
    };
    const widths = parse(text, settings).map((cells: string[]) => cells.length);
    const width = commonest(widths);
    return {
      delimiter,
      width,
      share: width > 1 ? widths.filter((other) => other === width).length / widths.length : 0,
    };
  });
  const [best] = scores.sort((a, b) => b.share - a.share || b.width - a.width);
  if (/\.tsv(\.gz)?$/i.test(file) && (best.share === 0 || text.includes('\t'))) return '\t';
  return best.share > 0
    ? best.delimiter
    : (DELIMITERS.find((delimiter) => /.*/.exec(text)?.[0].includes(delimiter)) ?? ',');
}

/** The largest of those that occur most often. */
function commonest(numbers: readonly number[]): number {
  const countOf = (number: number): number => numbers.filter((other) => other === number).length;
  return [...new Set(numbers)].sort((a, b) => countOf(b) - countOf(a) || b - a).at(0) ?? 0;
}
