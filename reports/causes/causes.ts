import { OPINIONS, opinionIn, type Opinion } from '../../compare/index.ts';
import { knownLines } from '../known.ts';
import type { Report, ReportedResult } from '../report.ts';
import type { Sides } from '../result.ts';
import { shapeOf } from '../shape.ts';
import { plural, printable, truncate } from '../text.ts';
import { blame } from './blame.ts';
import { diagnose } from './diagnose.ts';
import { DIRECTIONS, SLOWER, type Direction } from './direction.ts';
import { ratioOf, type Speed } from './speed.ts';

/** One reason for which the two sides differ, with the queries that it touches. */
export interface Cause {
  readonly direction: Direction;
  /** One printable line. */
  readonly title: string;
  /** The smallest first. */
  readonly results: readonly ReportedResult[];
  readonly count: number;
  readonly requests: number;
  readonly opinion?: Opinion;
  readonly divergence?: string;
  /** Whether both sides give rows, so that a client sees no sign of the change. */
  readonly isQuiet: boolean;
  /** Whether the baseline accepts all of its results. */
  readonly isAccepted: boolean;
}

const TITLE_LENGTH = 300;

/** The worst direction first, and within one what is quiet, then what touches the most requests. */
export function causesOf(report: Report, speeds: readonly Speed[]): Cause[] {
  const causes = [...causesOfDifferences(report), ...causesOfSlowness(report, speeds)];
  const rank = ({ direction, isAccepted }: Cause): number => 2 * DIRECTIONS.indexOf(direction) + Number(isAccepted);
  return causes.sort(
    (a, b) =>
      rank(a) - rank(b) ||
      Number(b.isQuiet) - Number(a.isQuiet) ||
      b.requests - a.requests ||
      a.title.localeCompare(b.title),
  );
}

function causesOfDifferences(report: Report): Cause[] {
  // A spec has no direction, and the fuzzer tells its causes by shrinking.
  const isComparison = !['run', 'check', 'fuzz'].includes(report.command);
  const differing = report.results.filter(
    ({ verdict }) => verdict === 'known' || (isComparison && verdict === 'mismatch'),
  );
  const diagnoses = differing.map((result) => diagnose(result, report));
  const culprits = blame(
    diagnoses.map(({ suspects = [] }) => suspects),
    report.results.filter(({ verdict }) => verdict === 'match'),
  );
  const groups = new Map<string, { direction: Direction; title: string; results: ReportedResult[] }>();
  for (const [at, { direction, title: plain }] of diagnoses.entries()) {
    const title = culprits[at] === undefined ? plain : `Other answers from queries with ${culprits[at]}`;
    const key = `${direction} ${differing[at].divergence ?? title}`;
    if (!groups.has(key)) groups.set(key, { direction, title, results: [] });
    groups.get(key)?.results.push(differing[at]);
  }
  return [...groups.values()].map(({ direction, title, results }) => {
    const opinions = new Set(results.map(({ reason }) => opinionIn(reason)).filter(Boolean));
    return {
      ...touching(direction, title, results),
      opinion: opinions.size === 1 ? [...opinions][0] : undefined,
      divergence: results[0].divergence,
    };
  });
}

function causesOfSlowness({ results }: Report, speeds: readonly Speed[]): Cause[] {
  const slower = speeds.filter(({ finding }) => finding === 'slower');
  const shapes = slower.length === 0 ? [] : results.map(({ request }) => request && shapeOf(request.query));
  return slower.map((speed) => {
    const title = `${ratioOf(speed).toFixed(1)} times as slow, ${speed.primary.median} ms against ${speed.shadow.median} ms: ${speed.shape}`;
    const cause = touching(
      SLOWER,
      title,
      results.filter((_, at) => shapes[at] === speed.shape),
    );
    // The proxy remembers only the latest matches.
    return {
      ...cause,
      count: Math.max(1, cause.count),
      requests: cause.count > 0 ? cause.requests : speed.samples,
      isAccepted: false,
    };
  });
}

function touching(direction: Direction, title: string, results: readonly ReportedResult[]): Cause {
  return {
    direction,
    title: truncate(printable(title), TITLE_LENGTH),
    results: results.toSorted((a, b) => sizeOf(a) - sizeOf(b)),
    count: results.length,
    requests: results.reduce((sum, { requests = 1 }) => sum + requests, 0),
    isQuiet: results.some(({ primary, shadow }) => primary?.ok && !primary.partial && shadow?.ok),
    isAccepted: results.every(({ standing }) => standing === 'accepted'),
  };
}

/** One without its answers makes a poor example. */
function sizeOf({ request, primary, shadow }: ReportedResult): number {
  const rows = [primary, shadow].reduce((sum, answer) => sum + (answer?.ok ? answer.rows.length : answer ? 0 : 1e6), 0);
  return (request?.query.length ?? 1e6) + rows;
}

export function extentOf({ count, requests }: Pick<Cause, 'count' | 'requests'>): string {
  return plural(count, 'query') + (requests === count ? '' : `, ${plural(requests, 'request')}`);
}

/** What is known of a cause besides its title, a printable sentence each. */
export function remarksOn({ opinion, divergence, results, isAccepted }: Cause, sides: Sides): string[] {
  const reasons = [...new Set(results.flatMap(({ acceptance }) => acceptance ?? []))];
  const sentence = (text: string): string => `${text[0].toUpperCase()}${text.slice(1)}.`;
  return [
    ...(divergence === undefined ? [] : knownLines(results[0], sides).slice(1)),
    ...(opinion && divergence === undefined ? [sentence(OPINIONS[opinion])] : []),
    ...(isAccepted ? [`Accepted by the baseline${reasons.length > 0 ? `: ${reasons.join('; ')}` : '.'}`] : []),
  ].map(printable);
}
