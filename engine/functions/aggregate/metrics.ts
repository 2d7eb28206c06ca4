// Aggregates over aggregate_metric_double, whose values are summaries already.
import { BlockBuilder, type Block } from '../../columns/index.ts';
import { metricOf, NUMBERS, printMetrics, type DataType, type Metric } from '../../types/index.ts';
import type { Accumulator, BoundCall, ScalarFunction } from '../definition.ts';
import { compensatedSum } from '../multivalue/arithmetic.ts';
import { overList } from '../multivalue/call.ts';

export const METRIC_TYPE: DataType = 'aggregate_metric_double';

export function readsMetrics({ args }: Pick<BoundCall, 'args'>): boolean {
  return args.at(0)?.type === METRIC_TYPE;
}

/** One of the four metrics, as doubles. */
export function metricBlock(block: Block, metric: Metric): Block {
  const builder = new BlockBuilder('double', block.length);
  for (let row = 0; row < block.length; row++) {
    builder.add(block.count(row) === 0 ? null : metricOf(block.at(block.firstSlot(row)) as string, metric));
  }
  return builder.build();
}

/** Feeds an accumulator of doubles with one metric, if the call's argument has metrics. */
export function overMetric(call: BoundCall, metric: Metric, accumulator: Accumulator): Accumulator {
  if (!readsMetrics(call)) return accumulator;
  return {
    ...accumulator,
    add: ([block], groups, groupCount) => accumulator.add([metricBlock(block, metric)], groups, groupCount),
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
