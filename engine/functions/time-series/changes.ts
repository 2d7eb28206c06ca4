// How a counter or a gauge changed. The rules at a bucket's edges reproduce the numbers in Elastic's tests.
import { COUNTERS, SIGNED_NUMBERS, type Types } from '../../types/index.ts';
import type { AggregateFunction, Sample, SampleRule, Samples } from '../definition.ts';
import { WINDOW } from './window.ts';

const MILLIS_PER_SECOND = 1000;

/** A counter that falls was reset, and has counted from zero since. */
function stepOf(from: Sample, to: Sample): number {
  return to.value >= from.value ? to.value - from.value : to.value;
}

function growthWithin(samples: readonly Sample[]): number {
  return samples.reduce((sum, sample, at) => (at === 0 ? 0 : sum + stepOf(samples[at - 1], sample)), 0);
}

/** A series is taken to reach an edge, unless it is much further off than its samples are apart. */
function extrapolated(samples: readonly Sample[], change: number, gap: number): number {
  const span = samples[samples.length - 1].time - samples[0].time;
  const apart = span / samples.length;
  return (change / span) * (gap > 1.1 * apart ? apart / 2 : gap);
}

/** The growth between the edges of a bucket, and the time between them. */
function growthOf({ samples, edges, before, after }: Samples): { growth: number; millis: number } | undefined {
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const within = growthWithin(samples);
  if (!edges) return samples.length > 1 ? { growth: within, millis: last.time - first.time } : undefined;
  if (samples.length === 1 && !before && !after) return undefined;
  const [gapBefore, gapAfter] = [first.time - edges.start, edges.end - last.time];
  const part = (from: Sample, to: Sample, gap: number): number => (stepOf(from, to) * gap) / (to.time - from.time);
  const guessed = (gap: number): number | undefined =>
    samples.length > 1 ? extrapolated(samples, within, gap) : undefined;
  const guessedBefore = guessed(gapBefore);
  // No counter starts below zero.
  const head = before ? part(before, first, gapBefore) : guessedBefore && Math.min(guessedBefore, first.value);
  const tail = after ? part(last, after, gapAfter) : guessed(gapAfter);
  const millis = (tail === undefined ? last.time : edges.end) - (head === undefined ? first.time : edges.start);
  return { growth: (head ?? 0) + within + (tail ?? 0), millis };
}

function slopeOf(from: Sample | undefined, to: Sample): number | null {
  return from ? (stepOf(from, to) * MILLIS_PER_SECOND) / (to.time - from.time) : null;
}

const rate: SampleRule = (bucket) => {
  const found = growthOf(bucket);
  if (!found) return null;
  return found.millis > 0
    ? (found.growth * MILLIS_PER_SECOND) / found.millis
    : slopeOf(bucket.before, bucket.samples[0]);
};

/** Elasticsearch extrapolates doubles to the edges, and not whole numbers. */
const delta: SampleRule = ({ samples, edges, type }) => {
  if (samples.length < 2) return null;
  const [first, last] = [samples[0], samples[samples.length - 1]];
  const change = last.value - first.value;
  const gaps = edges && type === 'double' ? [first.time - edges.start, edges.end - last.time] : [];
  return gaps.reduce((sum, gap) => sum + extrapolated(samples, change, gap), change);
};

/** The slope of the line of least squares. */
const deriv: SampleRule = ({ samples }) => {
  if (samples.length < 2) return null;
  const sum = (term: (sample: Sample) => number): number => samples.reduce((total, sample) => total + term(sample), 0);
  const seconds = ({ time }: Sample): number => (time - samples[0].time) / MILLIS_PER_SECOND;
  const [meanTime, meanValue] = [sum(seconds) / samples.length, sum(({ value }) => value) / samples.length];
  return sum((it) => (seconds(it) - meanTime) * (it.value - meanValue)) / sum((it) => (seconds(it) - meanTime) ** 2);
};

function define(name: string, types: Types, description: string, rule: SampleRule): AggregateFunction {
  const expects =
    types === COUNTERS ? 'counter_long, counter_integer or counter_double' : 'numeric except counter types';
  return {
    kind: 'aggregate',
    name,
    since: name === 'deriv' ? '9.3' : '9.2',
    description,
    parameters: [{ name: 'field', types, expects }, WINDOW],
    returns: 'double',
    precision: 'float',
    overTime: rule,
    bind() {
      throw new Error(`[${name}] reads the samples of a time series`);
    },
  };
}

export const changes: readonly AggregateFunction[] = [
  define('rate', COUNTERS, 'How much a counter grew in a second, on average.', rate),
  define('increase', COUNTERS, 'How much a counter grew.', (bucket) => growthOf(bucket)?.growth ?? null),
  define('irate', COUNTERS, 'How much a counter grew in a second between its last two samples.', ({ samples }) =>
    slopeOf(samples.at(-2), samples[samples.length - 1]),
  ),
  define('delta', SIGNED_NUMBERS, 'How much a gauge changed.', delta),
  define('idelta', SIGNED_NUMBERS, 'How much a gauge changed between its last two samples.', ({ samples }) =>
    samples.length < 2 ? null : samples[samples.length - 1].value - samples[samples.length - 2].value,
  ),
  define('deriv', SIGNED_NUMBERS, 'The slope of a gauge for each second, by linear regression.', deriv),
];
