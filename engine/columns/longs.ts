// Longs as doubles and back, without making a bigint. Each gives nothing if a value is not exact in the other form.
import { halvesOf, type Vector } from './vector.ts';

const HALF = 2 ** 32;
/** A long is below 2^53 if its upper half is below this. */
const LARGEST_UPPER_HALF = 2 ** 21 - 1;

export function longsAsNumbers(longs: Vector): Float64Array | undefined {
  const halves = halvesOf(longs);
  const numbers = new Float64Array(longs.length);
  for (let i = 0; i < numbers.length; i++) {
    const upper = halves[2 * i + 1];
    if (upper >= LARGEST_UPPER_HALF || upper <= -LARGEST_UPPER_HALF) return undefined;
    numbers[i] = upper * HALF + (halves[2 * i] >>> 0);
  }
  return numbers;
}

export function numbersAsLongs(numbers: Float64Array): BigInt64Array | undefined {
  const longs = new BigInt64Array(numbers.length);
  const halves = halvesOf(longs);
  for (let i = 0; i < numbers.length; i++) {
    if (!Number.isSafeInteger(numbers[i])) return undefined;
    halves[2 * i] = numbers[i];
    halves[2 * i + 1] = Math.floor(numbers[i] / HALF);
  }
  return longs;
}
