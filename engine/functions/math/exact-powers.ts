// JavaScript's `**` and `Math.hypot` can miss a round result by a last digit, where Java's do not: 10 ** -5, hypot(195, 468).
import { scaleByPowerOfTwo } from '../../types/index.ts';

/** Up to here, a whole power and its reciprocal are both doubles of full precision. */
const MOST_BITS = 1020;
const QUOTIENT_BITS = 64;

/** A whole power of a whole number is computed exactly, and then rounded once. */
export function power(base: number, exponent: number): number {
  const bits = Math.ceil(Math.log2(Math.abs(base)) * Math.abs(exponent));
  if (!Number.isInteger(base) || !Number.isInteger(exponent) || !(bits > 0 && bits <= MOST_BITS))
    return base ** exponent;
  const whole = BigInt(base) ** BigInt(Math.abs(exponent));
  if (exponent > 0) return Number(whole);
  const shift = bits + QUOTIENT_BITS;
  // The last bit stands for the remainder, so that the quotient does not look like a tie.
  return scaleByPowerOfTwo(Number(((1n << BigInt(shift)) / whole) | 1n), -shift);
}

export function hypotenuse(a: number, b: number): number {
  const square = a * a + b * b;
  return square > 1e-290 && square < Infinity ? Math.sqrt(square) : Math.hypot(a, b);
}
