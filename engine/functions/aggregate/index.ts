import type { FunctionDefinition } from '../definition.ts';
import { counts } from './count.ts';
import { distinctAggregates } from './distinct.ts';
import { extremes } from './extremes.ts';
import { firstAndLast } from './first-last.ts';
import { toAggregateMetric } from './metrics.ts';
import { percentiles } from './percentiles.ts';
import { sample } from './sample.ts';
import { spatialAggregates } from './spatial.ts';
import { spreads } from './spread.ts';
import { sums } from './sums.ts';
import { tops } from './top.ts';

export const aggregateFamily: readonly FunctionDefinition[] = [
  ...counts,
  ...distinctAggregates,
  ...sums,
  ...extremes,
  ...tops,
  ...percentiles,
  ...spreads,
  ...firstAndLast,
  sample,
  ...spatialAggregates,
  toAggregateMetric,
  {
    kind: 'unsupported',
    name: 'sparkline',
    since: '9.5',
    description: 'An aggregate for each of a series of time buckets.',
  },

  {
    kind: 'unsupported',
    name: 'categorize',
    since: '8.18',
    description: 'Groups texts by their pattern. Needs a paid licence.',
  },
];
