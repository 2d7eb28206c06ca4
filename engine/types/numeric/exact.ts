// Results that must fit their type, with the failures of Java's exact arithmetic.
import { JavaException, ValueFailure } from '../../common/index.ts';
import { printDouble } from './floating-point.ts';
import { fitsInteger, fitsLong, fitsUnsignedLong } from './ranges.ts';

export function arithmeticFailure(message: string): ValueFailure {
  return new ValueFailure(JavaException.arithmetic, message);
}

export function exactInteger(value: number): number {
  if (!fitsInteger(value)) throw arithmeticFailure('integer overflow');
  return value | 0;
}

export function exactLong(value: bigint): bigint {
  if (!fitsLong(value)) throw arithmeticFailure('long overflow');
  return value;
}

export function exactUnsignedLong(value: bigint): bigint {
  if (!fitsUnsignedLong(value)) throw arithmeticFailure('unsigned_long overflow');
  return value;
}

export function finiteDouble(value: number): number {
  if (!Number.isFinite(value)) throw arithmeticFailure(`not a finite double number: ${printDouble(value)}`);
  return value;
}
