import { illegalArgument } from '../../common/index.ts';
import { TEMPORAL_AMOUNTS, isList, roundingOf, type TemporalAmount } from '../../types/index.ts';
import type { BoundCall, Kernel, ScalarFunction } from '../definition.ts';
import { dateParameter } from './parameters.ts';
import { roundingKernel } from './rounding.ts';

function bindTrunc(call: BoundCall): Kernel {
  const { source, args, type } = call;
  const interval = args[0].constant();
  if (interval === undefined || isList(interval)) {
    throw illegalArgument(`Function [${source.text}] has invalid interval [${args[0].source.text}].`);
  }
  return roundingKernel(roundingOf(interval as TemporalAmount, call), type, 1);
}

export const dateTrunc: ScalarFunction = {
  kind: 'scalar',
  name: 'date_trunc',
  description: 'A date, rounded down to the start of an interval.',
  parameters: [
    { name: 'interval', types: TEMPORAL_AMOUNTS, expects: 'dateperiod or timeduration', constant: true },
    { ...dateParameter('date'), expects: 'date_nanos or datetime' },
  ],
  returns: ({ args }) => (args[1].type === 'date_nanos' ? 'date_nanos' : 'datetime'),
  bind: bindTrunc,
};
