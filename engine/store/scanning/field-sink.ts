import type { ColumnWriter } from '../documents/column-writer.ts';
import { readLeaf, type Leaf, type ParsedDocument } from '../mapping/index.ts';
import type { JsonTokens, StringToken } from './json-tokens.ts';
import { Spellings } from './spellings.ts';

/** Takes the strings of a field or a multi-field. While its column has a dictionary, it reads each distinct one once. */
export class FieldSink {
  private spellings: Spellings | undefined;
  /** Of the string that `encode` last saw. Negative if its value is in the parsed document instead. */
  private ordinal = -1;

  constructor(
    readonly leaf: Leaf,
    private readonly writer: ColumnWriter | undefined,
    private readonly tokens: JsonTokens,
    /** Where the scan notes the field's string. */
    private readonly token: StringToken,
  ) {
    this.spellings = writer?.dictionary && new Spellings();
  }

  get bytes(): number {
    return this.spellings?.bytes ?? 0;
  }

  get isEncoding(): boolean {
    if (!this.writer?.dictionary) this.spellings = undefined;
    return this.spellings !== undefined;
  }

  prefetch(): void {
    this.spellings?.prefetch(this.token);
  }

  /** Adds the string's value to the parsed document. */
  read(parsed: ParsedDocument): void {
    this.encode(parsed);
    if (this.ordinal >= 0) parsed.addRead(this.leaf, this.writer?.dictionary?.values[this.ordinal] ?? null);
  }

  /** Keeps the string's ordinal for `append` or, if it has none, adds its value to the parsed document. */
  encode(parsed: ParsedDocument): void {
    const { leaf, tokens, token } = this;
    const spellings = this.isEncoding ? this.spellings : undefined;
    this.ordinal = spellings?.ordinalOf(tokens, token) ?? -1;
    if (this.ordinal >= 0) return;
    const read = readLeaf(leaf, tokens.string(token));
    const dictionary = this.writer?.dictionary;
    if (!dictionary || typeof read !== 'string') return parsed.addRead(leaf, read);
    this.ordinal = dictionary.ordinalOf(read);
    spellings?.add(tokens, token, this.ordinal);
  }

  append(row: number): void {
    if (this.ordinal >= 0) this.writer?.addOrdinal(row, this.ordinal);
  }
}
