import { illegalArgument, JavaException, ValueFailure } from '../../common/index.ts';
import {
  doubleToLong,
  fitsLong,
  invalidIntervalMessage,
  isList,
  NANOS_PER_MILLI,
  parseTemporalAmount,
  STRINGS,
  unsignedLongToLong,
} from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { conversion, unchanged } from './conversion.ts';

function nanosSinceEpoch(nanos: bigint): bigint {
  if (nanos >= 0n) return nanos;
  throw new ValueFailure(
    JavaException.illegalArgument,
    'Nanosecond dates before 1970-01-01T00:00:00.000Z are not supported.',
  );
}

function millisToNanos(millis: bigint): bigint {
  const nanos = millis * NANOS_PER_MILLI;
  if (nanos >= 0n && fitsLong(nanos)) return nanos;
  const where = nanos < 0n ? 'before the epoch in 1970' : 'after 2262-04-11T23:47:16.854775807';
  throw new ValueFailure(
    JavaException.illegalArgument,
    `milliSeconds [${millis}] are ${where} and cannot be converted to nanoseconds`,
  );
}

/** An amount exists only as a constant, so a bad one fails the query. */
function amountConversion(name: string, description: string, to: 'date_period' | 'time_duration'): ScalarFunction {
  const examples = to === 'date_period' ? ['1 day', '2 weeks', '-3 months'] : ['1 hour', '90 seconds', '-5 ms'];
  return {
    kind: 'scalar',
    name,
    description,
    parameters: [{ name: 'field', types: [to, ...STRINGS], expects: `${to} or string`, constant: true, examples }],
    convertsTo: to,
    returns: to,
    validate: ({ source, args: [argument] }) =>
      argument.constant() === undefined
        ? [
            {
              source: argument.source,
              message: `argument of [${source.text}] must be a constant, received [${argument.name}]`,
            },
          ]
        : [],
    bind({ source, args: [argument], dialect }) {
      if (argument.type === to) return { shape: 'each', run: unchanged };
      const { text } = argument.source;
      if (isList(argument.constant() ?? null)) {
        throw illegalArgument(`argument of [${text}] must be a constant, received [${text}]`);
      }
      return {
        shape: 'each',
        run(written: string) {
          const amount = parseTemporalAmount(written, { dialect });
          if (amount?.type !== to) throw illegalArgument(invalidIntervalMessage(to, written, source.text));
          return amount.value;
        },
      };
    },
  };
}

export const temporalConversions: readonly ScalarFunction[] = [
  conversion({
    name: 'to_datetime',
    aliases: ['to_dt'],
    description: 'Converts an ISO 8601 string, or milliseconds since the epoch, to a date.',
    to: 'datetime',
    from: {
      integer: BigInt,
      long: unchanged,
      unsigned_long: unsignedLongToLong,
      double: doubleToLong,
      date_nanos: (nanos: bigint) => nanos / NANOS_PER_MILLI,
    },
  }),
  conversion({
    name: 'to_date_nanos',
    aliases: ['to_datenanos'],
    description: 'Converts an ISO 8601 string, a date, or nanoseconds since the epoch, to a `date_nanos`.',
    to: 'date_nanos',
    from: {
      long: nanosSinceEpoch,
      unsigned_long: unsignedLongToLong,
      double: (value: number) => (value < 0 ? nanosSinceEpoch(-1n) : doubleToLong(value)),
      datetime: millisToNanos,
    },
  }),
  amountConversion('to_dateperiod', 'Reads a constant such as `3 days` as a period.', 'date_period'),
  amountConversion('to_timeduration', 'Reads a constant such as `3 hours` as a duration.', 'time_duration'),
];
