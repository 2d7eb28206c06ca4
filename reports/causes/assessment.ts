import { SAME_ERROR, type SideName } from '../../compare/index.ts';
import { isEngine, wrongSidesOf } from '../known.ts';
import { executedNothing, type Report } from '../report.ts';
import type { Side, Unjudged } from '../result.ts';
import { plural, sideLabel } from '../text.ts';
import { causesOf, extentOf, type Cause } from './causes.ts';
import { coverageSentence, unjudgedOf } from './coverage.ts';
import { breaks, DIRECTIONS, FAILS, isUpgrade, MENDED, SILENT, SLOWER, WARNS, type Direction } from './direction.ts';
import { speedsOf, type Speed } from './speed.ts';

/** What a run comes to, as every format shows it first. */
export interface Assessment {
  /** For two releases: whether to upgrade, and what to look at first. */
  readonly answer?: string;
  readonly forecast?: string;
  /** For each side that has given answers that are known to be wrong. */
  readonly wrongAnswers: readonly string[];
  readonly causes: readonly Cause[];
  readonly speeds: readonly Speed[];
  readonly coverage: string;
  readonly unjudged: readonly Unjudged[];
}

const assessments = new WeakMap<Report, Assessment>();

export function assessmentOf(report: Report): Assessment {
  const assessment = assessments.get(report) ?? assess(report);
  assessments.set(report, assessment);
  return assessment;
}

function assess(report: Report): Assessment {
  const engines = [report.primary, report.shadow].filter(isEngine);
  const speeds = engines.length > 0 ? [] : speedsOf(report.timings ?? []);
  const [causes, unjudged] = [causesOf(report, speeds), unjudgedOf(report)];
  const asksToUpgrade = isUpgrade(report) && report.command !== 'fuzz' && !executedNothing(report);
  const forecast =
    `This is a forecast: the engine stands in for ${engines.map(({ version }) => version).join(' and ')}. ` +
    'It knows the documented changes between releases, not their bugs or their speed.';
  return {
    answer: asksToUpgrade ? answerOf(report, causes, unjudged) : undefined,
    forecast: asksToUpgrade && engines.length > 0 ? forecast : undefined,
    wrongAnswers: wrongAnswersOf(report),
    causes,
    speeds,
    coverage: coverageSentence(report, unjudged),
    unjudged,
  };
}

export function byDirection(causes: readonly Cause[]): { direction: Direction; causes: Cause[]; extent: string }[] {
  return DIRECTIONS.flatMap((direction) => {
    const own = causes.filter((cause) => cause.direction === direction);
    const [count, requests] = (['count', 'requests'] as const).map((key) =>
      own.reduce((sum, cause) => sum + cause[key], 0),
    );
    return own.length === 0
      ? []
      : { direction, causes: own, extent: `${plural(own.length, 'cause')}, ${extentOf({ count, requests })}` };
  });
}

const EFFECTS: Partial<Record<Direction, string>> = {
  [SILENT]: 'with another answer and no error',
  [FAILS]: 'that will fail',
  [WARNS]: 'with a new warning',
  [SLOWER]: 'that will be slower',
  [MENDED]: 'whose wrong answer becomes the right one',
};

function answerOf(
  { primary, shadow, summary }: Report,
  causes: readonly Cause[],
  unjudged: readonly Unjudged[],
): string {
  // Somebody may rely on a wrong answer. Nobody relies on an error.
  const matters = ({ direction, isQuiet }: Cause): boolean => direction in EFFECTS && (direction !== MENDED || isQuiet);
  const open = byDirection(causes.filter((cause) => !cause.isAccepted && matters(cause)));
  const list = (groups: typeof open): string =>
    groups
      .map(({ direction, causes: own }) => {
        const count = own.reduce(
          (sum, cause) => sum + cause.results.filter((it) => it.standing !== 'accepted').length,
          0,
        );
        return `${plural(count || own.length, 'query')} ${EFFECTS[direction]} (${plural(own.length, 'cause')})`;
      })
      .join(', and ');
  const question = `Upgrade from ${primary.version} to ${shadow.version}?`;
  const blocking = open.filter(({ direction }) => breaks(direction));
  const rest = open.filter(({ direction }) => !breaks(direction));
  const look = rest.length > 0 ? ` Look at ${list(rest)}.` : '';
  if (blocking.length > 0) return `${question} Not yet. First see to ${list(blocking)}.${look}`;
  const hollow = unjudged.reduce((sum, { verdict, count }) => sum + (verdict === 'match' ? count : 0), 0);
  if (summary.match + summary.mismatch + summary.known === hollow) {
    const failed = unjudged.some(({ reason }) => reason.startsWith(`${SAME_ERROR}:`));
    return `${question} This run cannot tell: no query ${failed ? 'found its data' : 'gave rows to compare'}.`;
  }
  const but = causes.some(({ isAccepted, direction }) => isAccepted && breaks(direction))
    ? ', but for what the baseline accepts'
    : '';
  return `${question} Nothing that was judged breaks${but}.${look}`;
}

export function countWrongAnswers(report: Report): Record<SideName, number> {
  const sides = report.results.flatMap((result) =>
    result.divergence === undefined ? [] : wrongSidesOf(result, report),
  );
  const primary = sides.filter((side) => side === 'primary').length;
  return report.wrongAnswers ?? { primary, shadow: sides.length - primary };
}

function wrongAnswersOf(report: Report): string[] {
  const counts = countWrongAnswers(report);
  return (['primary', 'shadow'] as const).flatMap((side) =>
    counts[side] === 0 ? [] : wrongAnswersSentence(report[side], counts[side]),
  );
}

export function wrongAnswersSentence(side: Side, count: number): string {
  return `${sideLabel(side)} gave ${plural(count, 'wrong answer')}, from known bugs of Elasticsearch.`;
}
