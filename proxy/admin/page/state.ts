import type { Verdict } from '../../../compare/index.ts';
import { coverageLine, plural, printable, sideLabel, type Summary } from '../../../reports/index.ts';
import type { Status } from '../status.ts';
import type { Group, ReasonCount, Tally } from '../tally.ts';

/** Of each verdict, the most frequent. */
const MAX_GROUPS = 500;

/** What the page's script shows. It sets all of it as text. */
interface PageState {
  readonly subject: string;
  readonly headline: string;
  readonly tone: Verdict;
  readonly activity: string;
  readonly coverage: string;
  readonly troubles: readonly string[];
  readonly summary: Summary;
  readonly groups: readonly Omit<Group, 'html' | 'line'>[];
  readonly reasons: readonly ReasonCount[];
}

export function pageStateOf(status: Status, tally: Tally): PageState {
  const { summary, primary, shadow, requests, queued, isStopping } = status;
  const [mismatches, known] = ['mismatch', 'known'].map((verdict) =>
    mostFrequentFirst(tally.groups.values().filter((group) => group.verdict === verdict)),
  );
  const activity = [`${plural(requests, 'request')} forwarded`, `${queued} waiting for the shadow`];
  return {
    subject: `esql-parity · proxy of ${sideLabel(primary)} against ${sideLabel(shadow)}`,
    ...headlineOf(summary, mismatches.length),
    activity: [...activity, ...(isStopping ? ['stopping'] : [])].join(' · '),
    coverage: coverageLine(summary, tally.coverage) ?? '',
    troubles: troublesOf(status),
    summary,
    groups: [mismatches, known]
      .flatMap((groups) => groups.slice(0, MAX_GROUPS))
      .map(({ html, line, ...group }) => ({ ...group, shape: printable(group.shape) })),
    reasons: mostFrequentFirst(tally.reasons.values()).map((it) => ({ ...it, reason: printable(it.reason) })),
  };
}

function headlineOf({ match, mismatch, known }: Summary, shapes: number): Pick<PageState, 'headline' | 'tone'> {
  if (mismatch > 0) {
    return { headline: `${plural(mismatch, 'mismatch')} in ${plural(shapes, 'query shape')}`, tone: 'mismatch' };
  }
  if (match + known > 0) return { headline: 'No mismatches', tone: 'match' };
  return { headline: 'Nothing compared yet', tone: 'skipped' };
}

function troublesOf({ primaryFailures, lostWrites, lostRecords, shadowRestarts }: Status): string[] {
  return Object.entries({
    'Requests that the primary did not answer': primaryFailures,
    'Writes that were not mirrored': lostWrites,
    'Records missing from the journal': lostRecords,
    'Restarts of the shadow': shadowRestarts,
  }).flatMap(([trouble, count]) => (count > 0 ? `${trouble}: ${count}` : []));
}

function mostFrequentFirst<T extends { readonly count: number }>(items: T[]): T[] {
  return items.sort((first, second) => second.count - first.count);
}
