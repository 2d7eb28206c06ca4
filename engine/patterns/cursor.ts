import { checkPatternLength } from './limits.ts';

/** A reading position in a pattern. It counts code points, as Java's error messages do. */
export class Cursor {
  private readonly characters: readonly string[];
  position = 0;

  constructor(text: string) {
    checkPatternLength(text);
    this.characters = [...text];
  }

  get atEnd(): boolean {
    return this.position >= this.characters.length;
  }

  /** The position in UTF-16 units. */
  get offset(): number {
    return this.characters.slice(0, this.position).join('').length;
  }

  /** The empty string past the end. */
  peek(ahead = 0): string {
    return this.characters[this.position + ahead] ?? '';
  }

  next(): string {
    return this.characters[this.position++] ?? '';
  }

  /** Steps over `text`, if that comes next. */
  accept(text: string): boolean {
    for (let i = 0; i < text.length; i++) if (this.peek(i) !== text[i]) return false;
    this.position += text.length;
    return true;
  }

  takeWhile(allowed: RegExp, most = Infinity): string {
    let taken = '';
    while (!this.atEnd && taken.length < most && allowed.test(this.peek())) taken += this.next();
    return taken;
  }
}

export const codeOf = (character: string): number => character.codePointAt(0) ?? 0;
