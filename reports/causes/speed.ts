import type { Timing } from '../result.ts';
import { plural } from '../text.ts';

export const FINDINGS = ['slower', 'faster', 'alike', 'too few samples'] as const;

/** Milliseconds. */
interface Spread {
  readonly median: number;
  readonly p95: number;
}

/** How long each side takes for the queries of one shape. */
export interface Speed {
  readonly shape: string;
  readonly samples: number;
  readonly primary: Spread;
  readonly shadow: Spread;
  readonly finding: (typeof FINDINGS)[number];
}

/** A median has to grow by this factor and by this many milliseconds to matter. */
const LEAST = { factor: 1.5, milliseconds: 2 };
/** A request counts as slower by this factor. */
const FACTOR_OF_ONE = 1.25;
/** The chance that noise alone flags any shape of a run. */
const FALSE_ALARMS = 0.01;
const MIN_SAMPLES = 8;

/** The shapes that have slowed most come first. */
export function speedsOf(timings: readonly Timing[]): Speed[] {
  const byShape = new Map<string, (readonly [number, number])[]>();
  for (const { shape, pairs } of timings) byShape.set(shape, [...(byShape.get(shape) ?? []), ...pairs]);
  const tested = [...byShape.values()].filter((pairs) => pairs.length >= MIN_SAMPLES).length;
  const level = FALSE_ALARMS / Math.max(1, tested);
  const speeds = [...byShape]
    .filter(([, pairs]) => pairs.length > 0)
    .map(([shape, pairs]): Speed => {
      const [primary, shadow] = [0, 1].map((side) => spreadOf(pairs.map((pair) => pair[side])));
      const measured = { shape, samples: pairs.length, primary, shadow };
      if (pairs.length < MIN_SAMPLES || chanceOf(pairs.length, pairs.length) > level)
        return { ...measured, finding: 'too few samples' };
      const lags = (slow: 0 | 1): boolean => {
        const [{ median: less }, { median: more }] = slow === 1 ? [primary, shadow] : [shadow, primary];
        const slower = pairs.filter((pair) => pair[slow] > FACTOR_OF_ONE * pair[1 - slow]).length;
        return (
          more >= LEAST.factor * less && more - less >= LEAST.milliseconds && chanceOf(slower, pairs.length) <= level
        );
      };
      return { ...measured, finding: lags(1) ? 'slower' : lags(0) ? 'faster' : 'alike' };
    });
  const rank = ({ finding }: Speed): number => FINDINGS.indexOf(finding);
  return speeds.sort((a, b) => rank(a) - rank(b) || ratioOf(b) - ratioOf(a));
}

export function speedSentence(speeds: readonly Speed[]): string | undefined {
  if (speeds.length === 0) return undefined;
  const [slower, faster, alike, unknown] = FINDINGS.map(
    (finding) => speeds.filter((it) => it.finding === finding).length,
  );
  const rest =
    unknown > 0
      ? ` Too few samples to tell for ${plural(unknown, 'shape')}; --repeat 20 gives diff and replay more.`
      : '';
  if (unknown === speeds.length) return `Speed was not judged.${rest}`;
  const isGeneral = slower > 2 && slower > faster + alike;
  const doubt = isGeneral
    ? ' Most shapes are slower: check that the two sides are of like size, load and distance.'
    : '';
  return `Speed by the shape of the query: the shadow is slower for ${slower}, faster for ${faster} and alike for ${alike}.${doubt}${rest}`;
}

export function ratioOf({ primary, shadow }: Speed): number {
  return shadow.median / Math.max(primary.median, 0.1);
}

function spreadOf(times: readonly number[]): Spread {
  const sorted = times.toSorted((a, b) => a - b);
  const at = (share: number): number => Math.round(sorted[Math.ceil(share * sorted.length) - 1] * 10) / 10;
  return { median: at(0.5), p95: at(0.95) };
}

/** The sign test: the chance of at least this many heads from a fair coin. */
function chanceOf(heads: number, tosses: number): number {
  let [sum, logarithm] = [0, -tosses * Math.LN2];
  for (let tails = 0; tails <= tosses - heads; tails++) {
    sum += Math.exp(logarithm);
    logarithm += Math.log((tosses - tails) / (tails + 1));
  }
  return sum;
}
