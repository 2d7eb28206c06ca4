import { mostUrgentFirst, type Report, type ReportedResult } from '../report.ts';
import { assessmentOf } from './assessment.ts';
import { breaks } from './direction.ts';

/**
 * For a list that may be cut short. Among results that are equally urgent, what breaks a query comes first, and an
 * example of each cause comes before a second of any.
 */
export function worstFirst(report: Report): ReportedResult[] {
  const ranks = new Map<ReportedResult, number>();
  const { causes } = assessmentOf(report);
  for (const [at, { results, direction }] of causes.entries()) {
    for (const [place, result] of results.entries()) {
      if (!ranks.has(result))
        ranks.set(result, (2 * Number(!breaks(direction)) + Number(place > 0)) * causes.length + at);
    }
  }
  return mostUrgentFirst(report.results.toSorted((a, b) => (ranks.get(a) ?? -1) - (ranks.get(b) ?? -1)));
}
