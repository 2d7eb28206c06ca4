import { Block, numbersAsLongs, withRoom } from '../../columns/index.ts';
import { EQUATABLES, TEMPORAL_AMOUNTS } from '../../types/index.ts';
import type { Accumulator, AggregateFunction, BoundCall, Parameter } from '../definition.ts';
import { groupedValues, resultsOf } from './grouped-values.ts';
import { overMetric, readsMetrics } from './metrics.ts';
import { totalsOf } from './totals.ts';

function counting(finish: (counts: Float64Array) => Block, most = Infinity): Accumulator {
  let state: Float64Array = new Float64Array();
  return {
    add([block], groups, groupCount) {
      const counts = (state = withRoom(state, groupCount));
      const { length, nulls, offsets } = block;
      if (nulls || offsets)
        for (let row = 0; row < length; row++) counts[groups[row]] += Math.min(block.count(row), most);
      else if (groupCount === 1) counts[0] += length;
      else for (let row = 0; row < length; row++) counts[groups[row]]++;
    },
    finish: (groupCount) => finish(withRoom(state, groupCount).subarray(0, groupCount)),
  };
}

/** The sum of the counts. Of an `aggregate_metric_double`, it is null where there are none. */
function countMetrics(call: BoundCall): Accumulator {
  const totals = totalsOf('long');
  const none = call.args[0].type === 'aggregate_metric_double' ? null : 0n;
  return overMetric(call, 'value_count', {
    add: ([block], groups, groupCount) => totals.add(groupedValues(block, groups), groupCount),
    finish: (groupCount) => resultsOf('long', groupCount, (group) => (totals.count(group) ? totals.sum(group) : none)),
  });
}

const FIELD: Parameter = {
  name: 'field',
  types: [...EQUATABLES, ...TEMPORAL_AMOUNTS, '_source', 'aggregate_metric_double', 'dense_vector'],
  expects: 'any type except counter types',
};

function presence(name: string, description: string, isPresent: boolean): AggregateFunction {
  return {
    kind: 'aggregate',
    name,
    since: '9.2',
    description,
    parameters: [FIELD],
    returns: 'boolean',
    valueOrder: 'ignored',
    bind: () => counting((counts) => resultsOf('boolean', counts.length, (group) => counts[group] > 0 === isPresent)),
  };
}

export const counts: readonly AggregateFunction[] = [
  {
    kind: 'aggregate',
    name: 'count',
    description: 'The number of values, or of rows when given `*` or nothing.',
    parameters: [{ ...FIELD, types: FIELD.types.filter((type) => type !== 'histogram'), optional: true }],
    arityMessage: () => 'expects exactly one argument',
    returns: 'long',
    valueOrder: 'ignored',
    bind: (call) =>
      readsMetrics(call)
        ? countMetrics(call)
        : counting(
            (counts) => new Block('int64', counts.length, numbersAsLongs(counts) as BigInt64Array),
            call.args[0].type === 'dense_vector' ? 1 : Infinity,
          ),
  },
  presence('present', 'Whether there is a value.', true),
  presence('absent', 'Whether there is no value.', false),
];
