import type { FunctionDefinition } from '../definition.ts';
import { count } from './count.ts';
import { distinctAggregates } from './distinct.ts';
import { extremes } from './extremes.ts';
import { percentiles } from './percentiles.ts';
import { sample } from './sample.ts';
import { spatialAggregates } from './spatial.ts';
import { standardDeviation } from './standard-deviation.ts';
import { sums } from './sums.ts';

export const aggregateFamily: readonly FunctionDefinition[] = [
  count,
  ...distinctAggregates,
  ...sums,
  ...extremes,
  ...percentiles,
  standardDeviation,
  sample,
  ...spatialAggregates,
  { kind: 'unsupported', name: 'categorize', description: 'Groups texts by their pattern. Needs a paid licence.' },
];
