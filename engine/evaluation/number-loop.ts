// Runs a kernel's `onNumbers` over blocks of integers, doubles, and longs that a double holds exactly.
import { allocateVector, Block, booleanBlock, halvesOf, type Vector } from '../columns/index.ts';
import { ValueFailure } from '../common/index.ts';
import type { OnNumbers } from '../functions/index.ts';
import { typeModule, type DataType, type Storage } from '../types/index.ts';

type Form = 'constant' | Exclude<Storage, 'boxed' | 'uint64'>;

/** Gives false on meeting a long that is no safe integer. Longs come and go as halves. */
type Loop = (
  run: OnNumbers,
  length: number,
  left: Vector,
  right: Vector | undefined,
  nulls: Uint8Array | undefined,
  results: Vector,
  onError: (error: unknown, row: number) => void,
) => boolean;

/** What stands before the loop, and what within it. */
function readCode(name: string, form: Form | undefined): [string, string] {
  if (form === undefined) return [`const ${name}Value = 0;`, ''];
  if (form === 'constant') return [`const ${name}Value = ${name}[0];`, ''];
  if (form !== 'int64') return ['', `const ${name}Value = ${name}[row];`];
  const read = `const ${name}Value = ${name}[2 * row + 1] * ${2 ** 32} + (${name}[2 * row] >>> 0);
    if (Math.abs(${name}Value) > ${Number.MAX_SAFE_INTEGER}) return false;`;
  return ['', read];
}

function writeCode(form: Form): string {
  if (form !== 'int64') return 'results[row] = result;';
  return `if (Math.floor(result) !== result || Math.abs(result) > ${Number.MAX_SAFE_INTEGER}) return false;
    results[2 * row] = result;
    results[2 * row + 1] = Math.floor(result * ${2 ** -32});`;
}

const loops = new Map<string, Loop>();

/**
 * Each function gets a loop of its own for each form of its arguments. A shared one would meet many functions and
 * kinds of array, and so could inline nothing. The number in the comment keeps the loops apart in the compiler's cache.
 * No text of a query goes into the code.
 */
function loopFor(run: OnNumbers, left: Form, right: Form | undefined, result: Form, hasNulls: boolean): Loop {
  const key = `${left} ${right} ${result} ${hasNulls} ${run.toString()}`;
  let loop = loops.get(key);
  if (loop) return loop;
  const [[beforeLeft, readLeft], [beforeRight, readRight]] = [readCode('left', left), readCode('right', right)];
  const body = `// ${loops.size}
    ${beforeLeft}
    ${beforeRight}
    for (let row = 0; row < length; row++) {
      ${hasNulls ? 'if (nulls[row] === 1) continue;' : ''}
      ${readLeft}
      ${readRight}
      try {
        const result = +run(leftValue, rightValue);
        ${writeCode(result)}
      } catch (error) { onError(error, row); }
    }
    return true;`;
  loop = new Function('run', 'length', 'left', 'right', 'nulls', 'results', 'onError', body) as Loop;
  loops.set(key, loop);
  return loop;
}

function operandOf({ storage, values, ordinals, isConstant }: Block): { form: Form; values: Vector } | undefined {
  if (storage === 'boxed' && isConstant) return { form: 'constant', values: Float64Array.of(NaN) };
  if (storage === 'boxed' || storage === 'uint64') return undefined;
  if (!ordinals) return { form: storage, values: storage === 'int64' ? halvesOf(values) : values };
  const isExact = isConstant && (storage !== 'int64' || Number.isSafeInteger(Number(values[0])));
  return isExact ? { form: 'constant', values: Float64Array.of(Number(values[0])) } : undefined;
}

/** The rows that are null in either block. */
export function eitherNull(left: Block, right: Block | undefined): Uint8Array | undefined {
  if (!left.nulls || !right?.nulls) return left.nulls ?? right?.nulls;
  const nulls = left.nulls.slice();
  for (let row = 0; row < nulls.length; row++) nulls[row] |= right.nulls[row];
  return nulls;
}

/** Takes one or two blocks without multivalues. Gives nothing if a number, given or computed, is not exact as a double. */
export function applyToNumbers(
  run: OnNumbers,
  type: DataType,
  inputs: readonly Block[],
  failures: ValueFailure[],
): Block | undefined {
  const operands = inputs.map(operandOf);
  const [left, right] = operands;
  if (!left || operands.includes(undefined)) return undefined;
  const { length } = inputs[0];
  const form = (type === 'boolean' ? 'int32' : typeModule(type).storage) as Exclude<Form, 'constant'>;
  const results = allocateVector(form, length);
  const given = eitherNull(inputs[0], inputs.at(1));
  let nulls = given;
  const onError = (error: unknown, row: number): void => {
    if (!(error instanceof ValueFailure)) throw error;
    failures.push(error);
    if (nulls === undefined || nulls === given) nulls = given?.slice() ?? new Uint8Array(length);
    nulls[row] = 1;
  };
  const loop = loopFor(run, left.form, right?.form, form, given !== undefined);
  if (!loop(run, length, left.values, right?.values, given, form === 'int64' ? halvesOf(results) : results, onError))
    return undefined;
  return type === 'boolean' ? booleanBlock(results as Int32Array, nulls) : new Block(form, length, results, { nulls });
}
