import { FileError } from '../../../targets/index.ts';
import { NULL_WORD, PLAIN_WHOLE, READINGS, readingsOf, type Reading } from './readings.ts';

interface Place {
  readonly line: number;
  readonly text: string;
}

const NUMBER_TYPES = /^(byte|short|integer|long|unsigned_long|double|(half_|scaled_)?float)$/;
/** If most of so many values have a type, one that makes the column a keyword may be a mistake, and is pointed out. */
const SAMPLE_SIZE = 200;

/** Sees every value of a CSV column, and so learns how they are written. */
export class Column {
  private candidates: readonly Reading[];
  private count = 0;
  /** For each pair of readings, the first value on which they differ. */
  private readonly disputes = new Map<string, Place>();
  private readonly sample: Place[] = [];
  /** The value that ruled out the last reading. */
  private misfit: Place | undefined;

  /** `mapped` is the field's mapping, if it has one. */
  constructor(
    readonly name: string,
    private readonly delimiter: string,
    private readonly mapped?: { readonly type: string; readonly hasFormat: boolean },
  ) {
    const fitsMapping = ({ type }: Reading): boolean =>
      !mapped ||
      (NUMBER_TYPES.test(type) ? NUMBER_TYPES.test(mapped.type) : mapped.type.startsWith(type) && !mapped.hasFormat);
    this.candidates = READINGS.filter(fitsMapping);
  }

  see(text: string, line: number): void {
    if (text === '' || NULL_WORD.test(text)) return;
    if (this.sample.length < SAMPLE_SIZE) this.sample.push({ line, text });
    if (this.candidates.length === 0) return;
    // Every reading of numbers takes this, and takes it alike.
    if (this.count > 0 && NUMBER_TYPES.test(this.candidates[0].type) && PLAIN_WHOLE.test(text)) return;
    const tried = readingsOf(text, this.delimiter, this.candidates);
    const values = tried.map(({ read }) => read(text));
    const fitting = tried.filter((_, at) => values[at] !== undefined);
    if (fitting.length === 0) this.misfit = { line, text };
    values.forEach((value, at) =>
      values.forEach((other, otherAt) => {
        if (value === undefined || other === undefined || value === other) return;
        const pair = pairOf(tried[at], tried[otherAt]);
        if (!this.disputes.has(pair)) this.disputes.set(pair, { line, text });
      }),
    );
    this.candidates = fitting;
    this.count++;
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
    if (!this.misfit || this.mapped) return;
    const fits = ({ read }: Reading, { text }: Place): boolean => read(text) !== undefined;
    const usual = READINGS.find(
      (reading) => this.sample.filter((value) => fits(reading, value)).length * 2 > this.sample.length,
    );
    if (!usual) return;
    const { line, text } = this.misfit;
    const kind = NUMBER_TYPES.test(usual.type) ? 'number' : usual.type;
    log?.(
      `${file}:${line}: ${JSON.stringify(text.slice(0, 50))} is no ${kind} like the others, so column ${this.name} is a keyword`,
    );
  }

  get type(): string {
    return this.mapped?.type ?? (this.count > 0 ? this.candidates.at(0)?.type : undefined) ?? 'keyword';
  }

  /** The value as JSON, or undefined for a missing one. What no reading fits is left to the target, as a string. */
  encode(text: string): string | undefined {
    if (text === '' || (NULL_WORD.test(text) && !/keyword|text|wildcard/.test(this.type))) return undefined;
    return (this.count > 0 ? this.candidates.at(0)?.read(text) : undefined) ?? JSON.stringify(text);
  }
}

function pairOf(first: Reading, second: Reading): string {
  return `${READINGS.indexOf(first)} ${READINGS.indexOf(second)}`;
}
