import type { Block } from '../../columns/index.ts';
import { EXACT, type Certainty } from '../../common/index.ts';
import { DIGESTS, SIGNED_NUMBERS } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, Parameter } from '../definition.ts';
import { interpolate, percentileOf, percentileOutOfRange } from '../multivalue/arithmetic.ts';

import { checkParameters, MULTIVALUE_FAILURE } from '../type-check.ts';
import { percentileOfHistograms } from './distributions.ts';
import { groupedValues, resultsOf, type GroupedValues, type Warn } from './grouped-values.ts';
import { checkSetting, NUMBER } from './parameters.ts';

/** Elasticsearch keeps every value of a smaller group, and a t-digest of any other. */
const SMALLEST_SKETCHED = 20_000;
/** By how many percentiles a t-digest's estimate may be off. */
const SKETCH_ERROR = 1;

/** Takes the ascending values of a group. `shift` asks for the result so many percentiles further on. */
type Statistic = (sorted: Float64Array, shift: number) => number | null;

class OrderStatistic implements Accumulator {
  private readonly inputs: GroupedValues[] = [];
  private sketched: Float64Array[] = [];

  constructor(
    private readonly statistic: Statistic,
    private readonly warn?: Warn,
  ) {}

  add([block]: readonly Block[], rowGroups: Int32Array): void {
    const { length, values, groups } = groupedValues(block, rowGroups);
    this.inputs.push({ length, values, groups: groups.slice(0, length) });
  }

  finish(groupCount: number): Block {
    const { values, starts } = this.gather(groupCount);
    const resultOf = (group: number): ReturnType<Statistic> => {
      const sorted = values.subarray(starts[group], starts[group + 1]).sort();
      const result = sorted.length === 0 ? null : this.statistic(sorted, 0);
      if (sorted.length >= SMALLEST_SKETCHED) this.sketched.push(sorted);
      return result;
    };
    return resultsOf('double', groupCount, resultOf, this.warn);
  }

  certainty(): Certainty {
    if (this.sketched.length === 0) return EXACT;
    let absoluteError = 0;
    for (const sorted of this.sketched) {
      const [low, high] = [-SKETCH_ERROR, SKETCH_ERROR].map((shift) => this.statistic(sorted, shift));
      if (typeof low === 'number' && typeof high === 'number') absoluteError = Math.max(absoluteError, high - low);
    }
    return { precision: 'approximate', absoluteError };
  }

  /** All values as doubles, group after group. -0 becomes 0, as in Elasticsearch's digest. */
  private gather(groupCount: number): { values: Float64Array; starts: Int32Array } {
    const starts = new Int32Array(groupCount + 1);
    for (const { length, groups } of this.inputs) for (let i = 0; i < length; i++) starts[groups[i] + 1]++;
    for (let group = 0; group < groupCount; group++) starts[group + 1] += starts[group];
    const gathered = new Float64Array(starts[groupCount]);
    const next = starts.slice();
    for (const { length, values, groups } of this.inputs) {
      for (let i = 0; i < length; i++) gathered[next[groups[i]]++] = Number(values[i]) + 0;
    }
    return { values: gathered, starts };
  }
}

function percentileAt(percentile: number): (sorted: Float64Array, shift: number) => number {
  return (sorted, shift) => percentileOf(sorted, Math.min(Math.max(percentile + shift, 0), 100), interpolate);
}

const median = percentileAt(50);

function medianDeviation(sorted: Float64Array, shift: number): number {
  const middle = median(sorted, 0);
  return median(sorted.map((value) => Math.abs(value - middle)).sort(), 2 * shift);
}

/** A percentile outside 0 to 100 gives null. Only over a constant is there a warning. */
function bindPercentile({ args: [field, rank] }: BoundCall, warn: Warn): Accumulator {
  if (rank.constant() === null) return new OrderStatistic(() => null);
  const percentile = Number(rank.constant());
  if (DIGESTS.includes(field.type)) return percentileOfHistograms(percentile);
  const failure = Array.isArray(rank.constant()) ? MULTIVALUE_FAILURE : percentileOutOfRange(percentile);
  if (!failure) return new OrderStatistic(percentileAt(percentile));
  return new OrderStatistic(() => {
    if (field.foldable) throw failure;
    return null;
  }, warn);
}

const WITH_DIGESTS: Parameter = { ...NUMBER, types: [...NUMBER.types, ...DIGESTS] };

const PERCENTILE_PARAMETERS: readonly Parameter[] = [
  { ...WITH_DIGESTS, expects: 'numeric except unsigned_long' },
  {
    name: 'percentile',
    types: SIGNED_NUMBERS,
    expects: 'numeric except unsigned_long',
    constant: true,
    examples: [0, 25, 50, 95, 100],
  },
];

export const percentiles: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'percentile',
    keepsValues: true,
    description: 'The value below which a given percentage of the values lie.',
    parameters: PERCENTILE_PARAMETERS,
    check: (call) => checkParameters(call, PERCENTILE_PARAMETERS) ?? checkSetting(call),
    returns: 'double',
    precision: 'approximate',
    valueOrder: 'ignored',
    bind: bindPercentile,
  },
  {
    kind: 'aggregate',
    name: 'median',
    keepsValues: true,
    description: 'The value in the middle, or the mean of the two there.',
    parameters: [WITH_DIGESTS],
    returns: 'double',
    precision: 'approximate',
    valueOrder: 'ignored',
    bind: ({ args }) => (DIGESTS.includes(args[0].type) ? percentileOfHistograms(50) : new OrderStatistic(median)),
  },
  {
    kind: 'aggregate',
    name: 'median_absolute_deviation',
    keepsValues: true,
    description: 'The median distance of the values from their median.',
    parameters: [NUMBER],
    returns: 'double',
    precision: 'approximate',
    valueOrder: 'ignored',
    bind: () => new OrderStatistic(medianDeviation),
  },
];
