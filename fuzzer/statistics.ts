import { responseName, SORTABLES, SPATIALS } from '../engine/index.ts';
import { emptySummary, OUTCOMES, type Result } from '../reports/index.ts';
import type { Language } from './generate/scope.ts';
import { ingredientsOf } from './findings/cause.ts';
import { isDetermined } from './oracles/contradiction.ts';
import type { Examination } from './oracles/examine.ts';
import { requestOf } from './probe.ts';

export interface Statistics {
  readonly queries: number;
  /** Those that the primary answered with rows. */
  readonly valid: number;
  /** Those of the valid ones whose rows the query determines, and which were compared. */
  readonly judged: number;
  readonly milliseconds: number;
  /** The commands, functions and types that both sides have and that no valid query used. */
  readonly unexercised: readonly string[];
}

/** A report has a chart of what the results exercise. It needs no more matches than this for that. */
const KEPT_MATCHES = 2000;
/** Of each verdict that judges nothing. */
const KEPT_WITH_ANSWERS = 50;

/** Counts what a run has done, and keeps the results that are no findings but still worth showing. */
export class Tally {
  readonly summary = emptySummary();
  readonly results: Result[] = [];
  private readonly counts = { queries: 0, valid: 0, judged: 0 };
  private readonly unexercised: Set<string>;
  private readonly divergences = new Set<string | undefined>();

  constructor({ commands, functions }: Language) {
    const names = [...commands, ...functions.map(({ definition }) => definition.name)];
    const types = [...SORTABLES, ...SPATIALS].map(responseName);
    this.unexercised = new Set([...names.map((name) => name.toUpperCase()), ...types]);
  }

  get queries(): number {
    return this.counts.queries;
  }

  add(identity: Pick<Result, 'id' | 'name' | 'reproduce'>, examination: Examination): void {
    const { verdict, differences, divergence, wrongSide, query, answers } = examination;
    const { primary, shadow, reference } = answers;
    this.summary[verdict]++;
    this.counts.queries++;
    if (primary.ok && !primary.partial) {
      this.counts.valid++;
      if (isDetermined(reference) && ['match', 'mismatch', 'known'].includes(verdict)) this.counts.judged++;
      for (const it of [...ingredientsOf(query), ...primary.columns.map(({ type }) => type)])
        this.unexercised.delete(it);
    }

    const result = { ...identity, verdict, differences, divergence, wrongSide, request: requestOf(query) };
    if (verdict === 'known') {
      this.results.push(this.divergences.has(divergence) ? result : { ...result, primary, shadow });
      this.divergences.add(divergence);
    } else if (verdict === 'match' && this.summary.match <= KEPT_MATCHES) {
      this.results.push({
        ...result,
        primary: primary.ok ? { ...primary, rows: [], determinacy: undefined } : primary,
      });
    } else if (OUTCOMES[verdict] === 'skipped') {
      const answered = this.summary[verdict] <= KEPT_WITH_ANSWERS && { primary, shadow };
      this.results.push({ ...result, reason: examination.reason, ...answered });
    }
  }

  statistics(milliseconds: number): Statistics {
    return { ...this.counts, milliseconds, unexercised: [...this.unexercised] };
  }
}
