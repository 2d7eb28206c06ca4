// The aggregates of STATS, over the samples of each time series.
import { COUNTERS, DIGESTS, LISTABLES, withoutText, type DataType, type Value } from '../../types/index.ts';
import { resultsOf } from '../aggregate/grouped-values.ts';
import { aggregateFamily } from '../aggregate/index.ts';
import type { Accumulator, AggregateFunction, CallSite } from '../definition.ts';
import { checkCall, wrongType } from '../type-check.ts';
import { WINDOW } from './window.ts';

function ofAggregate(name: string, baseName = name): AggregateFunction {
  const base = aggregateFamily.findLast((it) => it.name === baseName) as AggregateFunction;
  const takesWindow = base.parameters.length === 1;
  const own = <T extends CallSite>(call: T): T => (takesWindow ? { ...call, args: call.args.slice(0, 1) } : call);
  const fitsWindow = ({ args }: CallSite): boolean =>
    !takesWindow || [undefined, 'time_duration'].includes(args.at(1)?.type);
  const { returns } = base;
  return {
    ...base,
    name: `${name}_over_time`,
    aliases: undefined,
    arityMessage: undefined,
    since: ['percentile', 'stddev', 'variance'].includes(name) ? '9.3' : '9.2',
    description: `${baseName.toUpperCase()} of the samples of each time series.`,
    parameters: takesWindow ? [{ ...base.parameters[0], optional: false }, WINDOW] : base.parameters,
    overTime: 'rows',
    check: (call) => checkCall(base, own(call)) ?? (fitsWindow(call) ? undefined : wrongType(call, 1, WINDOW.expects)),
    returns: typeof returns === 'string' ? returns : (call) => returns(own(call)),
    bind: (call, warn) => base.bind(own(call), warn),
  };
}

/** The samples come in the order of their times. */
function outermost(type: DataType, isLast: boolean): Accumulator {
  const values = new Map<number, Value>();
  return {
    add([block], groups) {
      for (let row = 0; row < block.length; row++)
        if (block.count(row) > 0 && (isLast || !values.has(groups[row]))) values.set(groups[row], block.get(row));
    },
    finish: (groupCount) => resultsOf(type, groupCount, (group) => values.get(group) ?? null),
  };
}

function end(name: string, description: string, isLast: boolean): AggregateFunction {
  return {
    kind: 'aggregate',
    name,
    since: '9.2',
    description,
    parameters: [
      { name: 'field', types: [...LISTABLES, ...COUNTERS, ...DIGESTS], expects: 'a type that a metric can have' },
      WINDOW,
    ],
    returns: ({ args: [{ type }] }) => withoutText(type.replace('counter_', '') as DataType),
    overTime: 'rows',
    bind: ({ type }) => outermost(type, isLast),
  };
}

export const overTime: readonly AggregateFunction[] = [
  ...'absent avg count count_distinct max min percentile present sum variance'
    .split(' ')
    .map((name) => ofAggregate(name)),
  ofAggregate('stddev', 'std_dev'),
  end('first_over_time', 'The earliest sample of each time series.', false),
  end('last_over_time', 'The latest sample of each time series.', true),
];
