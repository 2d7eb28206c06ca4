import { SORTABLES, typeModule, widenTo, type Scalar, type Types } from '../../types/index.ts';
import type { ScalarFunction } from '../definition.ts';
import { checkSameType, firstAndRest, sharedType } from './same-type.ts';

const TYPES: Types = SORTABLES.filter((type) => type !== 'unsigned_long');

function extreme(title: string, direction: 1 | -1): ScalarFunction {
  const name = title.toLowerCase();
  return {
    kind: 'scalar',
    name,
    description: `The ${name} of all values of all arguments, or null if any argument is null.`,
    parameters: firstAndRest(TYPES),
    valueOrder: 'ignored',
    check(call) {
      const type = sharedType(call.args);
      const isTaken = type === 'null' || TYPES.includes(type);
      return checkSameType(call) ?? (isTaken ? undefined : `Cannot use [${type}] with function [${title}]`);
    },
    returns: ({ args }) => sharedType(args),
    bind({ type }) {
      const widen = widenTo(type);
      const module = typeModule(type);
      const better = (a: Scalar, b: Scalar): Scalar =>
        Number.isNaN(b) || (!Number.isNaN(a) && direction * module.compare(b, a) > 0) ? b : a;
      const best = (values: Scalar[]): Scalar => widen(values.reduce(better));
      return {
        shape: 'row',
        modes: ['list'],
        run: (...lists: Scalar[][]) => lists.map(best).reduce(better),
      };
    },
  };
}

export const extremes: readonly ScalarFunction[] = [extreme('Greatest', 1), extreme('Least', -1)];
