import {
  doubleToInteger,
  doubleToLong,
  doubleToUnsignedLong,
  longToInteger,
  longToUnsignedLong,
  unsignedLongToLong,
} from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { conversion, unchanged } from './conversion.ts';
import { withBase } from './radix.ts';

export const numberConversions: readonly ScalarFunction[] = [
  conversion({
    name: 'to_boolean',
    aliases: ['to_bool'],
    description: 'True for a number other than zero and for the string `true` in any letter case, else false.',
    to: 'boolean',
    from: {
      integer: Boolean,
      long: Boolean,
      unsigned_long: Boolean,
      double: (value: number) => value !== 0,
    },
  }),
  withBase(
    conversion({
      name: 'to_integer',
      aliases: ['to_int'],
      description: 'Converts to an integer, rounding halves up. A date gives its milliseconds since the epoch.',
      to: 'integer',
      from: {
        boolean: Number,
        long: longToInteger,
        unsigned_long: longToInteger,
        double: doubleToInteger,
        datetime: longToInteger,
        counter_integer: unchanged,
      },
    }),
  ),
  withBase(
    conversion({
      name: 'to_long',
      description:
        'Converts to a long, rounding halves up. A date gives its milliseconds or nanoseconds since the epoch.',
      to: 'long',
      from: {
        geohash: unchanged,
        geotile: unchanged,
        geohex: unchanged,
        boolean: BigInt,
        integer: BigInt,
        unsigned_long: unsignedLongToLong,
        double: doubleToLong,
        datetime: unchanged,
        date_nanos: unchanged,
        counter_integer: BigInt,
        counter_long: unchanged,
      },
    }),
  ),
  conversion({
    name: 'to_unsigned_long',
    aliases: ['to_ulong', 'to_ul'],
    description: 'Converts to an unsigned long, dropping any fraction. A date gives its milliseconds since the epoch.',
    to: 'unsigned_long',
    from: {
      boolean: BigInt,
      integer: (value: number) => longToUnsignedLong(BigInt(value)),
      long: longToUnsignedLong,
      double: doubleToUnsignedLong,
      datetime: longToUnsignedLong,
    },
  }),
  conversion({
    name: 'to_double',
    aliases: ['to_dbl'],
    description: 'Converts to a double. A date gives its milliseconds since the epoch.',
    to: 'double',
    from: {
      boolean: Number,
      integer: unchanged,
      long: Number,
      unsigned_long: Number,
      datetime: Number,
      counter_integer: unchanged,
      counter_long: Number,
      counter_double: unchanged,
    },
  }),
];
