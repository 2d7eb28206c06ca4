import type { DataType } from '../data-type.ts';
import type { TypeModule } from '../type-module.ts';
import { doubleModule } from './double.ts';
import { integerModule } from './integer.ts';
import { longModule } from './long.ts';
import { unsignedLongModule } from './unsigned-long.ts';

export { parseWholeNumber } from './digits.ts';
export { parseJavaDouble, scaleByPowerOfTwo } from './double.ts';
export * from './exact.ts';
export * from './floating-point.ts';
export { doubleToInteger, longToInteger } from './integer.ts';
export { doubleToLong, unsignedLongToLong } from './long.ts';
export * from './ranges.ts';
export { doubleToUnsignedLong, longToUnsignedLong } from './unsigned-long.ts';
export * from './widening.ts';

export const numericModules: Partial<Record<DataType, TypeModule>> = {
  integer: integerModule,
  long: longModule,
  unsigned_long: unsignedLongModule,
  double: doubleModule,
  counter_integer: integerModule,
  counter_long: longModule,
  counter_double: doubleModule,
};
