import type { ValueFailure } from '../../common/index.ts';
import { illegalValue } from './parameters.ts';

const TOKEN =
  /[ \t\r\n]*("(?:[ !#-[\]-\uffff]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*"|(?:-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null)(?![\w.])|[[\]{}:,])/y;
const MAX_DEPTH = 1000;

function invalid(): ValueFailure {
  return illegalValue('invalid JSON input');
}

/**
 * Walks into a JSON text, reading no further than it must. A parser would not do: the first of two equal keys counts,
 * and what follows the wanted value is never looked at.
 */
export class JsonCursor {
  private at = 0;
  private depth = 0;

  constructor(private readonly text: string) {}

  /** Moves to a member of the object, or an element of the array, that the cursor stands before. */
  enter(step: string | number): 'found' | 'absent' | 'other kind' {
    const opening = this.valueToken();
    if (opening !== (typeof step === 'number' ? '[' : '{')) return 'other kind';
    return this.seek(opening, step) ? 'found' : 'absent';
  }

  /** The text of the value that the cursor stands before. */
  readValue(): string {
    const start = this.at;
    const first = this.valueToken();
    if (first === '[' || first === '{') this.seek(first);
    return this.text.slice(start, this.at).trimStart();
  }

  /** Stops before the wanted item, or else after the closing bracket. */
  private seek(opening: string, wanted?: string | number): boolean {
    if (++this.depth > MAX_DEPTH) throw invalid();
    for (let index = 0; !this.accept(opening === '[' ? ']' : '}'); index++) {
      if (index > 0 && !this.accept(',')) throw invalid();
      if ((opening === '[' ? index : this.readKey()) === wanted) return true;
      this.readValue();
    }
    this.depth--;
    return false;
  }

  private readKey(): string {
    const key = this.token();
    if (!key.startsWith('"') || !this.accept(':')) throw invalid();
    return JSON.parse(key) as string;
  }

  private valueToken(): string {
    const token = this.token();
    if (']}:,'.includes(token)) throw invalid();
    return token;
  }

  private accept(mark: string): boolean {
    const start = this.at;
    if (this.token() === mark) return true;
    this.at = start;
    return false;
  }

  private token(): string {
    TOKEN.lastIndex = this.at;
    const match = TOKEN.exec(this.text);
    if (!match) throw invalid();
    this.at = TOKEN.lastIndex;
    return match[1];
  }
}
