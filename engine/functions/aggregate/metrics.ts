// Aggregates over aggregate_metric_double and histograms, whose values are summaries already.
import { BlockBuilder, type Block } from '../../columns/index.ts';
import {
  DIGESTS,
  distributionOf,
  metricOf,
  NUMBERS,
  printMetrics,
  type DataType,
  type Metric,
  type Types,
} from '../../types/index.ts';
import type { Accumulator, BoundCall, ScalarFunction } from '../definition.ts';
import { compensatedSum } from '../multivalue/arithmetic.ts';
import { overList } from '../multivalue/call.ts';

const METRIC_TYPE: DataType = 'aggregate_metric_double';

export const SUMMARIES: Types = [METRIC_TYPE, ...DIGESTS];

export function readsMetrics({ args }: Pick<BoundCall, 'args'>): boolean {
  return SUMMARIES.includes(args.at(0)?.type ?? 'null');
}

/** One of the four metrics, as doubles. */
export function metricBlock({ args }: BoundCall, block: Block, metric: Metric): Block {
  const read = (value: string): number | null =>
    args[0].type === METRIC_TYPE
      ? metricOf(value, metric)
      : (distributionOf(value)[metric === 'value_count' ? 'count' : metric] ?? null);
  const builder = new BlockBuilder('double', block.length);
  for (let row = 0; row < block.length; row++) {
    builder.add(block.count(row) === 0 ? null : read(block.at(block.firstSlot(row)) as string));
  }
  return builder.build();
}

/** Feeds an accumulator of doubles with one metric, if the call's argument has metrics. */
export function overMetric(call: BoundCall, metric: Metric, accumulator: Accumulator): Accumulator {
  if (!readsMetrics(call)) return accumulator;
  return {
    ...accumulator,
    add: ([block], groups, groupCount) => accumulator.add([metricBlock(call, block, metric)], groups, groupCount),
  };
}

function summarize(values: (number | bigint)[]): string {
  const numbers = values.map(Number);
  return printMetrics({
    min: numbers.reduce((a, b) => Math.min(a, b)),
    max: numbers.reduce((a, b) => Math.max(a, b)),
    sum: compensatedSum(numbers),
    value_count: numbers.length,
  });
}

export const toAggregateMetric: ScalarFunction = {
  kind: 'scalar',
  name: 'to_aggregate_metric_double',
  aliases: ['to_aggregatemetricdouble'],
  since: '8.19',
  description: 'The minimum, maximum, sum and number of the values of a multivalue, as one value.',
  parameters: [{ name: 'number', types: [...NUMBERS, METRIC_TYPE], expects: 'numeric or aggregate_metric_double' }],
  returns: METRIC_TYPE,
  valueOrder: 'ignored',
  bind: (call) => (readsMetrics(call) ? { shape: 'each', run: (value: string) => value } : overList(summarize)),
};
