import { streamTextFile, type ReadOptions } from '../../targets/index.ts';

export const TABLE_FILE = /\.(csv|tsv)(\.gz)?$/i;
export const JSON_FILE = /\.(json|ndjson|jsonl)(\.gz)?$/i;
/** Also one that has been rotated: `app.log.1`, `app.log-20250203.gz`. */
export const LOG_FILE = /\.log([-.]\d[\d._-]*)?(\.gz)?$/i;

const SAMPLE_LINES = 50;
const JSON_START = /^\s*(\[\s*)?\{\s*["}]/;
const OBJECT_LINE = /^\{\s*".*\}\s*$/s;
const COLUMN_NAME = /^[\p{L}_@#][\p{L}\p{N}_@#.:()/%$ -]{0,63}$/u;
const TIME_OF_DAY = /\d\d:\d\d:\d\d/;

/** The first lines that are not blank. */
async function sampleOf(file: string, { encoding }: ReadOptions): Promise<string[]> {
  for await (const chunk of streamTextFile(file, { encoding, isLenient: true })) {
    const lines = chunk.split(/[\r\n]+/, SAMPLE_LINES).filter((line) => line.trim() !== '');
    if (lines.length > 0) return lines;
  }
  return [];
}

/** What a file holds: by its name where that tells, else by its first lines. */
export async function detectFormat(file: string, options: ReadOptions): Promise<'json' | 'table' | 'lines'> {
  if (JSON_FILE.test(file)) return 'json';
  const lines = await sampleOf(file, options);
  // A program may print a banner before its first line of JSON.
  const isMostlyJson = lines.filter((line) => OBJECT_LINE.test(line)).length * 2 >= Math.max(1, lines.length);
  if (JSON_START.test(lines.join('\n'))) return 'json';
  if (TABLE_FILE.test(file)) return 'table';
  if (isMostlyJson) return 'json';
  if (isTable(lines)) return 'table';
  // Spreadsheets save tables as .txt, also with a title or with one column.
  const isLog = lines.length > 0 && lines.slice(0, 2).every((line) => TIME_OF_DAY.test(line));
  return /\.txt(\.gz)?$/i.test(file) && !isLog ? 'table' : 'lines';
}

/** Whether JSON is written with one object on each line, so that a line can be judged alone. */
export async function hasObjectPerLine(file: string, options: ReadOptions): Promise<boolean> {
  const lines = await sampleOf(file, options);
  return !/^\s*\[\s*\{/.test(lines.join('\n')) && lines.some((line) => OBJECT_LINE.test(line));
}

/** A header of distinct names, above rows of which most have as many cells. */
function isTable(lines: readonly string[]): boolean {
  if (/^sep=.$/i.test(lines[0] ?? '')) return true;
  return [',', '\t', ';', '|'].some((delimiter) => {
    const names = (lines[0] ?? '').split(delimiter).map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'));
    const isName = (name: string): boolean => COLUMN_NAME.test(name) && !TIME_OF_DAY.test(name);
    if (names.length < 2 || !names.every(isName) || new Set(names).size < names.length) return false;
    const rows = lines.slice(1).map((line) => line.replace(/"[^"]*"/g, '').split(delimiter));
    return rows.filter(({ length }) => length === names.length).length * 2 > rows.length;
  });
}
