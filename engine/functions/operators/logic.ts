import { booleanBlock, TRUTH, truthsOf, type Block } from '../../columns/index.ts';
import { DATA_TYPES } from '../../types/index.ts';
import type { Kernel, ScalarFunction } from '../definition.ts';
import { operands } from './operands.ts';

const TRUTHS = Object.values(TRUTH);

/** The table has a row of four for each TRUTH on the left, and holds no TRUTH.list. The loop has no branch to mispredict. */
function lookUp(table: Uint8Array, left: Int32Array, right: Int32Array): Block {
  const truths = new Int32Array(left.length);
  const nulls = new Uint8Array(left.length);
  let hasNulls = 0;
  for (let row = 0; row < left.length; row++) {
    const truth = table[(left[row] << 2) | right[row]];
    truths[row] = truth & 1;
    hasNulls |= nulls[row] = truth >> 1;
  }
  return booleanBlock(truths, hasNulls ? nulls : undefined);
}

/** Three-valued logic: one `decisive` operand settles the result. A multivalue gives null, without a warning. */
function connective(name: string, description: string, decisive: number): ScalarFunction {
  const combine = (left: number, right: number): number => {
    if (left === TRUTH.list || right === TRUTH.list) return TRUTH.null;
    if (left === decisive || right === decisive) return decisive;
    return left === TRUTH.null || right === TRUTH.null ? TRUTH.null : left;
  };
  const table = Uint8Array.from(TRUTHS.flatMap((left) => TRUTHS.map((right) => combine(left, right))));
  const kernel: Kernel = {
    shape: 'block',
    run(input) {
      const [left, right] = [truthsOf(input.evaluate(0)), truthsOf(input.evaluate(1))];
      return lookUp(table, left, right);
    },
  };
  const parameters = operands(['boolean'], 'boolean');
  return { kind: 'operator', name, description, parameters, seesNulls: true, returns: 'boolean', bind: () => kernel };
}

function nullTest(name: string, description: string, whenNull: boolean): ScalarFunction {
  const kernel: Kernel = {
    shape: 'block',
    run(input) {
      const block = input.evaluate(0);
      const truths = new Int32Array(input.length);
      for (let row = 0; row < truths.length; row++) truths[row] = Number((block.count(row) === 0) === whenNull);
      return booleanBlock(truths);
    },
  };
  return {
    kind: 'operator',
    name,
    description,
    parameters: [{ name: 'field', types: DATA_TYPES.filter((type) => type !== 'unsupported'), expects: 'any type' }],
    seesNulls: true,
    valueOrder: 'ignored',
    returns: 'boolean',
    bind: () => kernel,
  };
}

export const logicalOperators: readonly ScalarFunction[] = [
  connective('and', 'True if both conditions are, false if either is false, else null.', TRUTH.false),
  connective('or', 'True if either condition is, false if both are false, else null.', TRUTH.true),
  {
    kind: 'operator',
    name: 'not',
    description: 'The opposite of a condition.',
    parameters: [{ name: 'condition', types: ['boolean'], expects: 'boolean' }],
    returns: 'boolean',
    bind: () => ({ shape: 'row', run: (value: boolean) => !value }),
  },
  nullTest('is null', 'Whether there is no value.', true),
  nullTest('is not null', 'Whether there is at least one value.', false),
];
