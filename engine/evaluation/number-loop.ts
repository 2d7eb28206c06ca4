// Runs a kernel's `onNumbers` over blocks of integers, doubles, and longs that a double holds exactly.
import { Block, booleanBlock, longsAsNumbers, numbersAsLongs } from '../columns/index.ts';
import { ValueFailure } from '../common/index.ts';
import type { OnNumbers } from '../functions/index.ts';
import type { DataType } from '../types/index.ts';

type Loop = (
  run: OnNumbers,
  left: Float64Array,
  right: Float64Array,
  nulls: Uint8Array,
  results: Float64Array,
  onError: (error: unknown, row: number) => void,
) => void;

const loops = new WeakMap<OnNumbers, Loop>();
let loopCount = 0;

/**
 * Each function gets a copy of the loop. A shared one would call many functions, and so could inline none.
 * The number in the comment keeps the copies apart in the compiler's cache. A constant is an array of one.
 */
function loopFor(run: OnNumbers): Loop {
  let loop = loops.get(run);
  if (!loop) {
    const body = `// ${loopCount++}
      const leftStep = Number(left.length > 1), rightStep = Number(right.length > 1);
      for (let row = 0; row < results.length; row++) {
        if (nulls[row] === 1) continue;
        try { results[row] = +run(left[row * leftStep], right[row * rightStep]); } catch (error) { onError(error, row); }
      }`;
    loops.set(run, (loop = new Function('run', 'left', 'right', 'nulls', 'results', 'onError', body) as Loop));
  }
  return loop;
}

function numbersOf({ storage, values, ordinals, isConstant }: Block): Float64Array | undefined {
  if (ordinals && !isConstant) return undefined;
  if (storage === 'float64') return values as Float64Array;
  if (storage === 'int32') return new Float64Array(values as Int32Array);
  return storage === 'int64' ? longsAsNumbers(values) : undefined;
}

/** Takes blocks without multivalues. Gives nothing if a number, given or computed, is not exact as a double. */
export function applyToNumbers(
  run: OnNumbers,
  type: DataType,
  [left, right]: readonly Block[],
  failures: ValueFailure[],
): Block | undefined {
  const leftNumbers = numbersOf(left);
  const rightNumbers = leftNumbers && numbersOf(right);
  if (!leftNumbers || !rightNumbers) return undefined;
  const { length } = left;
  const marks = left.nulls?.slice() ?? new Uint8Array(length);
  if (right.nulls) for (let row = 0; row < length; row++) marks[row] |= right.nulls[row];
  const results = new Float64Array(length);
  loopFor(run)(run, leftNumbers, rightNumbers, marks, results, (error, row) => {
    if (!(error instanceof ValueFailure)) throw error;
    failures.push(error);
    marks[row] = 1;
  });
  const nulls = left.nulls || right.nulls || failures.length > 0 ? marks : undefined;
  if (type === 'boolean') return booleanBlock(new Int32Array(results), nulls);
  if (type === 'integer') return new Block('int32', length, new Int32Array(results), { nulls });
  if (type === 'double') return new Block('float64', length, results, { nulls });
  const longs = numbersAsLongs(results);
  return longs && new Block('int64', length, longs, { nulls });
}
