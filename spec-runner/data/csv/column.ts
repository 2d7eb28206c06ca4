import { FileError } from '../../../targets/index.ts';
import { codeIn, doubtAbout, type Place } from './doubts.ts';
import { isNumberType, NULL_WORD, READINGS, readingsOf, type Reading } from './readings.ts';

/** So many values tell what a column was meant to hold. */
const SAMPLE_SIZE = 200;

/** Sees every value of a CSV column, and so learns how they are written. */
export class Column {
  private candidates: readonly Reading[];
  /** For each pair of readings, the first value on which they differ. */
  private readonly disputes = new Map<string, Place>();
  private readonly sample: Place[] = [];
  /** The value that ruled out the last reading. */
  private misfit: Place | undefined;
  /** Says which value looks like a number and is none. */
  private code: Place | undefined;

  /** `mapped` is the field's mapping, if it has one. */
  constructor(
    readonly name: string,
    private readonly delimiter: string,
    private readonly mapped?: { readonly type: string; readonly hasFormat: boolean },
  ) {
    const fitsMapping = ({ type }: Reading): boolean =>
      !mapped || (isNumberType(type) ? isNumberType(mapped.type) : mapped.type.startsWith(type) && !mapped.hasFormat);
    this.candidates = READINGS.filter(fitsMapping);
  }

  see(text: string, line: number): void {
    if (text === '' || NULL_WORD.test(text)) return;
    if (this.sample.length < SAMPLE_SIZE) this.sample.push({ line, text });
    if (this.candidates.length === 0) return;
    const code = this.mapped ? undefined : codeIn(this.name, text);
    if (code !== undefined) {
      this.code = { line, text: `"${text}" looks like ${code}, so column ${this.name} is a keyword` };
      this.candidates = [];
      return;
    }
    // In most cells of a large file, all readings that are left agree.
    const first = this.candidates[0].read(text);
    if (first !== undefined && this.candidates.every(({ read }, at) => at === 0 || read(text) === first)) return;

    const tried = readingsOf(text, this.delimiter, this.candidates);
    this.candidates = tried.filter(({ read }) => read(text) !== undefined);
    if (this.candidates.length === 0) this.misfit = { line, text };
    for (const reading of this.candidates) {
      for (const rival of this.candidates) {
        const pair = pairOf(reading, rival);
        if (!this.disputes.has(pair) && reading.read(text) !== rival.read(text))
          this.disputes.set(pair, { line, text });
      }
    }
  }

  /** Call it after the last value. Throws if the values can be read in two ways. */
  settle(file: string, log?: (line: string) => void): void {
    const [chosen, ...rivals] = this.candidates;
    for (const rival of rivals) {
      const dispute = this.disputes.get(pairOf(chosen, rival));
      if (!dispute) continue;
      const { line, text } = dispute;
      const fix =
        chosen.type === 'date'
          ? 'write dates as 2024-01-31, or map the field with a format'
          : 'write numbers as 1234.5, with commas between the cells';
      throw new FileError(
        file,
        line,
        `"${text}" in column ${this.name} may be ${chosen.read(text)} or ${rival.read(text)}; ${fix}, or map it as a keyword`,
      );
    }
    const doubt = this.mapped ? undefined : (this.code ?? doubtAbout(this.name, this.type, this.sample, this.misfit));
    if (doubt) log?.(`${file}:${doubt.line}: ${doubt.text}`);
  }

  get isBlank(): boolean {
    return this.sample.length === 0;
  }

  get type(): string {
    return this.mapped?.type ?? this.reading?.type ?? 'keyword';
  }

  private get reading(): Reading | undefined {
    return this.sample.length > 0 ? this.candidates.at(0) : undefined;
  }

  /** The value as JSON, or undefined for a missing one. What no reading fits is left to the target, as a string. */
  encode(text: string): string | undefined {
    if (text === '' || (NULL_WORD.test(text) && !/keyword|text|wildcard/.test(this.type))) return undefined;
    return this.reading?.read(text) ?? JSON.stringify(text);
  }
}

function pairOf(first: Reading, second: Reading): string {
  return `${READINGS.indexOf(first)} ${READINGS.indexOf(second)}`;
}
