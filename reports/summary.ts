import { VERDICTS, type Comparison, type Verdict } from '../compare/index.ts';
import type { Summary } from './result.ts';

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

export function closingLine(summary: Summary): string {
  const { passed, failed, skipped } = countOutcomes(summary);
  return `${passed} passed, ${failed} failed, ${skipped} skipped`;
}
