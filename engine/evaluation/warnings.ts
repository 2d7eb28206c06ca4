import { placeOf, type Source } from '../common/index.ts';

const FAILURES_RECORDED = 20;

/** The warnings of one query. */
export class Warnings {
  /** Each text, with the place of the evaluation that raised it, if one did. */
  readonly texts = new Map<string, string | undefined>();
  /** Places with more failures than are recorded: which ones are depends on the order of the rows. */
  readonly overflowed = new Set<string>();
  /** Places where a null met a multivalue: whether that warns depends on which of them the plan looks at first. */
  readonly doubtful = new Set<string>();
  private readonly failures = new Map<Source, number>();

  add(text: string): void {
    this.texts.set(text, undefined);
  }

  addFailure(source: Source, javaClass: string, message: string, treatedAs = 'null'): void {
    const count = (this.failures.get(source) ?? 0) + 1;
    this.failures.set(source, count);
    if (count > FAILURES_RECORDED + 1) return;
    const place = placeOf(source);
    if (count > FAILURES_RECORDED) {
      this.overflowed.add(place);
      return;
    }
    const outcome = `treating result as ${treatedAs}. Only first ${FAILURES_RECORDED} failures recorded.`;
    this.texts.set(`Line ${place}: evaluation of [${source.text}] failed, ${outcome}`, place);
    this.texts.set(`Line ${place}: ${javaClass}: ${message}`, place);
  }
}
