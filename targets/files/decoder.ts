import { TextDecoder } from 'node:util';
import { FileError } from './file-error.ts';

const OTHER_FORMATS: readonly (readonly [start: string, problem: string])[] = [
  ['504b0304', 'this is a ZIP archive or an Excel workbook; unpack it, or save it as CSV'],
  ['d0cf11e0', 'this is an Excel workbook; save it as CSV'],
  ['fffe0000', 'this is UTF-32; save it as UTF-8'],
  ['0000feff', 'this is UTF-32; save it as UTF-8'],
];
const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
] as const;

/** The one place where a user's bytes become text. It takes them in pieces, and never replaces a character silently. */
export class Decoder {
  readonly encoding: string;
  readonly hasByteOrderMark: boolean;
  private readonly decoder: TextDecoder;
  private line = 1;

  /** `fallback` is the encoding of a file that does not show its own. */
  constructor(
    private readonly file: string,
    firstBytes: Uint8Array,
    fallback = 'utf-8',
    private readonly isLenient = false,
  ) {
    const start = Buffer.from(firstBytes.subarray(0, 4)).toString('hex');
    const otherFormat = OTHER_FORMATS.find(([mark]) => mark === start);
    if (otherFormat) throw new FileError(file, undefined, otherFormat[1]);
    const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
    this.hasByteOrderMark = marked !== undefined;
    this.decoder = new TextDecoder(marked ?? unmarkedUtf16(firstBytes) ?? fallback, { fatal: !isLenient });
    this.encoding = this.decoder.encoding;
  }

  /** Call it without bytes at the end of the file. */
  decode(bytes?: Uint8Array): string {
    let text: string;
    try {
      text = this.decoder.decode(bytes, { stream: bytes !== undefined });
    } catch {
      const replaced = new TextDecoder(this.encoding).decode(bytes);
      // A piece may begin inside a character, which is no fault.
      const before = replaced.slice(0, Math.max(0, replaced.indexOf('\ufffd', 3)));
      const advice = 'save the file as UTF-8 (for data files, --encoding can name a code page such as windows-1252)';
      throw this.errorAfter(before, `the text is not valid ${this.encoding.toUpperCase()}; ${advice}`);
    }
    const nul = this.isLenient ? -1 : text.indexOf('\0');
    if (nul >= 0) throw this.errorAfter(text.slice(0, nul), 'there is a NUL byte, so this is not a text file');
    this.line += countLineBreaks(text);
    return text;
  }

  private errorAfter(text: string, problem: string): FileError {
    return new FileError(this.file, this.line + countLineBreaks(text), problem);
  }
}

export function countLineBreaks(text: string): number {
  const lineBreak = text.includes('\n') ? '\n' : '\r';
  let count = 0;
  for (let at = text.indexOf(lineBreak); at >= 0; at = text.indexOf(lineBreak, at + 1)) count++;
  return count;
}

/** Text in UTF-8 has no zero bytes. In UTF-16 every ASCII character has one, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, at) => (zeros[at % 2] += Number(byte === 0)));
  if (Math.max(...zeros) <= sample.length / 8 || Math.min(...zeros) > Math.max(...zeros) / 4) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

/** CR CR LF is what a Windows file becomes when it is converted twice. */
export function withLineFeeds(text: string): string {
  return text.replace(/\r+\n|\r/g, '\n');
}
