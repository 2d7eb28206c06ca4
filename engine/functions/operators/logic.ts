import { BlockBuilder } from '../../columns/index.ts';
import { DATA_TYPES, type Value } from '../../types/index.ts';
import type { Kernel, ScalarFunction } from '../definition.ts';
import { operands } from './operands.ts';

/** Three-valued logic: one `decisive` operand settles the result. A multivalue gives null, without a warning. */
function connective(name: string, description: string, decisive: boolean): ScalarFunction {
  const combine = (left: Value, right: Value): boolean | null => {
    if (Array.isArray(left) || Array.isArray(right)) return null;
    if (left === decisive || right === decisive) return decisive;
    return left === null || right === null ? null : !decisive;
  };
  const kernel: Kernel = {
    shape: 'block',
    run(input) {
      const [left, right] = [input.evaluate(0), input.evaluate(1)];
      const builder = new BlockBuilder('boolean', input.length);
      for (let row = 0; row < input.length; row++) builder.add(combine(left.get(row), right.get(row)));
      return builder.build();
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
      const builder = new BlockBuilder('boolean', input.length);
      for (let row = 0; row < input.length; row++) builder.add((block.count(row) === 0) === whenNull);
      return builder.build();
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
  connective('and', 'True if both conditions are, false if either is false, else null.', false),
  connective('or', 'True if either condition is, false if both are false, else null.', true),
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
