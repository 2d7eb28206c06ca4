import type { Verdict } from '../../../compare/index.ts';
import {
  coverageLine,
  plural,
  printable,
  sideLabel,
  truncate,
  wrongAnswersSentence,
  type Summary,
} from '../../../reports/index.ts';
import type { Status } from '../status.ts';
import { resultOfExample, type Group, type ReasonCount, type Tally } from '../tally.ts';

/** Of each verdict, the most frequent. */
const MAX_GROUPS = 500;
const MAX_ERROR_LENGTH = 1000;

/** What the page's script shows. It sets all of it as text. */
interface PageState {
  readonly subject: string;
  readonly headline: string;
  readonly tone: Verdict;
  readonly wrong: string;
  readonly activity: string;
  readonly coverage: string;
  readonly troubles: readonly string[];
  readonly summary: Summary;
  readonly groups: readonly (Omit<Group, 'line'> & { readonly errors: string })[];
  readonly reasons: readonly Omit<ReasonCount, 'line'>[];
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
    wrong: (['primary', 'shadow'] as const)
      .flatMap((side) =>
        tally.wrongAnswers[side] > 0 ? wrongAnswersSentence(status[side], tally.wrongAnswers[side]) : [],
      )
      .join(' '),
    activity: [...activity, ...(isStopping ? ['stopping'] : [])].join(' · '),
    coverage: coverageLine(summary, tally.coverage) ?? '',
    troubles: troublesOf(status),
    summary,
    groups: [mismatches, known]
      .flatMap((groups) => groups.slice(0, MAX_GROUPS))
      .map((group) => ({ ...group, line: undefined, shape: printable(group.shape), errors: errorsOf(group) })),
    reasons: mostFrequentFirst(tally.reasons.values()).map((it) => ({
      ...it,
      line: undefined,
      reason: printable(it.reason),
    })),
  };
}

/** The page asks for its state every second, and a group is replaced when it changes. */
const errorTexts = new WeakMap<Group, string>();

/** For the page's search: the errors and warnings of a group's example. */
function errorsOf(group: Group): string {
  if (!errorTexts.has(group) && group.kinds.some((kind) => kind === 'error' || kind === 'warnings')) {
    const answers = resultOfExample(group).flatMap(({ primary, shadow }) => [primary, shadow]);
    const texts = answers.flatMap((answer) =>
      answer?.ok === false ? [answer.type, answer.reason] : (answer?.warnings ?? []),
    );
    errorTexts.set(group, truncate(texts.join(' '), MAX_ERROR_LENGTH));
  }
  return errorTexts.get(group) ?? '';
}

function headlineOf({ match, mismatch, known }: Summary, shapes: number): Pick<PageState, 'headline' | 'tone'> {
  if (mismatch > 0) {
    return { headline: `${plural(mismatch, 'mismatch')} in ${plural(shapes, 'query shape')}`, tone: 'mismatch' };
  }
  if (known > 0) return { headline: `No mismatches, ${plural(known, 'known wrong answer')}`, tone: 'known' };
  if (match > 0) return { headline: 'No mismatches', tone: 'match' };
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
