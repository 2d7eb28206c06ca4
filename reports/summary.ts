import { VERDICTS, type Comparison, type Verdict } from '../compare/index.ts';
import type { Run, Summary } from './result.ts';

export type Outcome = 'passed' | 'failed' | 'skipped';

export const OUTCOMES: Readonly<Record<Verdict, Outcome>> = {
  match: 'passed',
  known: 'passed',
  mismatch: 'failed',
  undetermined: 'skipped',
  unsupported: 'skipped',
  skipped: 'skipped',
};

export function emptySummary(): Summary {
  return { match: 0, mismatch: 0, known: 0, undetermined: 0, unsupported: 0, skipped: 0 };
}

export function summarize(results: readonly Pick<Comparison, 'verdict'>[]): Summary {
  const summary = emptySummary();
  for (const { verdict } of results) summary[verdict]++;
  return summary;
}

export function countOutcomes(summary: Summary): Record<Outcome, number> {
  const counts = { passed: 0, failed: 0, skipped: 0 };
  for (const verdict of VERDICTS) counts[OUTCOMES[verdict]] += summary[verdict];
  return counts;
}

/** Keeps a verdict on a sample from passing for one on the whole. Undefined but for the proxy's results. */
export function coverageLine(summary: Summary, coverage: Run['coverage']): string | undefined {
  const total = VERDICTS.reduce((sum, verdict) => sum + summary[verdict], 0);
  if (!coverage || total === 0) return undefined;
  const { whole, sample } = coverage;
  const share = (count: number): string => `${count} (${Math.round((count / total) * 100)}%)`;
  return `Judged on the client's own answer: ${share(whole)}. On a sample: ${share(sample)}. Not judged: ${share(total - whole - sample)}.`;
}
