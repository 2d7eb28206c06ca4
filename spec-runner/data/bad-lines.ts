import { plural } from '../../reports/index.ts';
import { FileError } from '../../targets/index.ts';

const SHOWN = 5;

/** The lines of one data set that cannot be loaded. Each stops the load, unless they are to be skipped. */
export class BadLines {
  /** A file is read more than once, and a line counts once. */
  private readonly lines = new Map<string, Set<number | undefined>>();
  private readonly examples: FileError[] = [];

  constructor(readonly areSkipped = false) {}

  meet(error: unknown): void {
    if (!(error instanceof FileError)) throw error;
    if (!this.areSkipped) throw withAdviceToSkip(error);
    const lines = this.lines.get(error.file) ?? new Set();
    if (!lines.has(error.line) && this.examples.length < SHOWN) this.examples.push(error);
    this.lines.set(error.file, lines.add(error.line));
  }

  /** How many were skipped, and the first of them. */
  note(index: string): string | undefined {
    const count = [...this.lines.values()].reduce((sum, { size }) => sum + size, 0);
    if (count === 0) return undefined;
    const examples = this.examples.toSorted((a, b) => a.file.localeCompare(b.file) || (a.line ?? 0) - (b.line ?? 0));
    const rest = count > examples.length ? [`and ${count - examples.length} more`] : [];
    const lines = [...examples.map(({ message }) => message), ...rest];
    return [`${index}: skipped ${plural(count, 'bad line')}`, ...lines].join('\n  ');
  }
}

export function withAdviceToSkip({ file, line, problem }: FileError): FileError {
  return new FileError(file, line, `${problem} (--skip-bad-lines leaves such lines out)`);
}
