import { NO_ROWS, SAME_ERROR, VERDICTS } from '../../compare/index.ts';
import type { Report } from '../report.ts';
import type { Unjudged } from '../result.ts';
import { countOutcomes, OUTCOMES } from '../summary.ts';
import { number, printable, truncate } from '../text.ts';
import { patternOf } from './pattern.ts';

const REASON_LENGTH = 160;

/** Why results were not judged, and why matches prove little: the commonest first. */
export function unjudgedOf({ unjudged, results }: Report): Unjudged[] {
  const all =
    unjudged ??
    results.flatMap(({ verdict, reason }) => {
      const isHollow = verdict === 'match' && (reason === NO_ROWS || reason?.startsWith(SAME_ERROR));
      return OUTCOMES[verdict] === 'skipped' || isHollow
        ? { verdict, reason: reason ?? 'no reason given', count: 1 }
        : [];
    });
  const groups = new Map<string, Unjudged>();
  for (const { verdict, reason, count } of all) {
    // Reasons that differ in a name alone are one, in the words of the first.
    const key = `${verdict} ${reason.includes('[') && verdict !== 'unsupported' ? patternOf(reason) : reason}`;
    const earlier = groups.get(key) ?? { verdict, reason: truncate(printable(reason), REASON_LENGTH), count: 0 };
    groups.set(key, { ...earlier, count: earlier.count + count });
  }
  return [...groups.values()].sort((a, b) => b.count - a.count);
}

export function totalOf({ summary }: Report): number {
  return VERDICTS.reduce((sum, verdict) => sum + summary[verdict], 0);
}

export function coverageSentence(report: Report, unjudged: readonly Unjudged[]): string {
  const total = totalOf(report);
  const judged = total - countOutcomes(report.summary).skipped;
  const noun = { run: 'tests', proxy: 'requests' }[report.command as string] ?? 'queries';
  const countOf = (start: string): number =>
    unjudged.reduce(
      (sum, { verdict, reason, count }) => sum + (verdict === 'match' && reason.startsWith(start) ? count : 0),
      0,
    );
  const hollow = [NO_ROWS, SAME_ERROR].flatMap((reason) => {
    const count = countOf(reason);
    return count === 0 ? [] : ` In ${number(count)} ${count === 1 ? 'match' : 'matches'}, ${reason}.`;
  });
  // Rounded down, so that 100% means all.
  return `Judged ${number(judged)} of ${number(total)} ${noun} (${Math.floor((100 * judged) / (total || 1))}%).${hollow.join('')}`;
}
