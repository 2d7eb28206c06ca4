import type { Certainty } from '../../common/index.ts';
import { distributionOf, type Bucket, type Distribution } from '../../types/index.ts';
import type { Accumulator } from '../definition.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';

/** The point of a bucket with the least relative error. */
function middleOf({ low, high }: Bucket): number {
  return low === high ? low : (2 * low * high) / (low + high);
}

function bucketAt(buckets: readonly Bucket[], rank: number): Bucket {
  let passed = 0;
  return buckets.find(({ count }) => (passed += count) > rank) ?? buckets[buckets.length - 1];
}

/** A percentile of merged histograms. Elasticsearch coarsens them as it merges, so it may give what a neighbouring bucket holds. */
export function percentileOfHistograms(percentile: number): Accumulator {
  const parts: Distribution[][] = [];
  let absoluteError = 0;
  const resultOf = (group: number): number | null => {
    const filled = (parts.at(group) ?? []).filter(({ count }) => count > 0);
    if (filled.length === 0 || !(percentile >= 0 && percentile <= 100)) return null;
    const min = filled.reduce((least, part) => Math.min(least, part.min ?? least), Infinity);
    const max = filled.reduce((most, part) => Math.max(most, part.max ?? most), -Infinity);
    if (percentile === 0 || percentile === 100) return percentile === 0 ? min : max;
    const buckets = filled.flatMap((part) => part.buckets).sort((a, b) => middleOf(a) - middleOf(b));
    const total = filled.reduce((sum, { count }) => sum + count, 0);
    const rank = (percentile / 100) * (total - 1);
    const [below, above] = [Math.floor(rank), Math.ceil(rank)].map((at) => bucketAt(buckets, at));
    const [lowest, highest] = [
      bucketAt(buckets, rank - below.count - total / 100),
      bucketAt(buckets, rank + above.count + total / 100),
    ];
    absoluteError = Math.max(absoluteError, highest.high - lowest.low);
    return Math.min(Math.max(middleOf(below) + (rank % 1) * (middleOf(above) - middleOf(below)), min), max);
  };
  return {
    add([block], rowGroups, groupCount) {
      while (parts.length < groupCount) parts.push([]);
      const { length, values, groups } = groupedValues(block, rowGroups);
      for (let i = 0; i < length; i++) parts[groups[i]].push(distributionOf(values[i] as string));
    },
    finish: (groupCount) => resultsOf('double', groupCount, resultOf),
    certainty: (): Certainty => ({ precision: 'approximate', absoluteError }),
  };
}
