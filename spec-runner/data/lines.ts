import { FileError, streamTextFile, type ReadOptions } from '../../targets/index.ts';
import type { BadLines } from './bad-lines.ts';

/** Elasticsearch takes no request above 100 MB, so no document can be larger. */
export const MAX_DOCUMENT_LENGTH = 100 * 1024 * 1024;

export interface NumberedLine {
  readonly line: number;
  readonly text: string;
}

/** The lines with their indentation. If bad lines are skipped, one with bytes that are not text is such a line. */
export async function* soundLinesOf(
  file: string,
  options: ReadOptions,
  badLines?: BadLines,
): AsyncGenerator<NumberedLine[]> {
  const isLenient = badLines?.areSkipped;
  const isSound = ({ line, text }: NumberedLine): boolean => {
    if (!isLenient || !(text.includes('\0') || text.includes('\ufffd'))) return true;
    badLines?.meet(new FileError(file, line, 'there are bytes that are not text; --encoding can name a code page'));
    return false;
  };
  // Files that were joined have a byte-order mark each.
  const tidy = (text: string): string => text.trimEnd().replace(/^\ufeff/, '');
  for await (const lines of linesOf(file, { ...options, isLenient }, tidy)) yield lines.filter(isSound);
}

/** The lines of a file that are not blank, trimmed, in batches. */
export async function* linesOf(
  file: string,
  options?: ReadOptions,
  tidy = (text: string): string => text.trim(),
): AsyncGenerator<NumberedLine[]> {
  let [rest, count] = ['', 0];
  const numbered = (texts: readonly string[]): NumberedLine[] =>
    texts.map((text) => ({ line: ++count, text: tidy(text) })).filter(({ text }) => text !== '');
  for await (const chunk of streamTextFile(file, options)) {
    rest += chunk;
    if (rest.length > MAX_DOCUMENT_LENGTH) throw new FileError(file, count + 1, 'the line is longer than 100 MB');
    if (!/[\r\n]/.test(chunk)) continue;
    // A CR at the end may be the first half of a CR LF.
    const texts = rest.includes('\r') ? rest.split(/\r*\n|\r(?!$)/) : rest.split('\n');
    rest = texts.pop() ?? '';
    yield numbered(texts);
  }
  yield numbered([rest]);
}
