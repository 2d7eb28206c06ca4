import type { ScalarFunction } from '../definition.ts';

function constant(name: string, description: string, value: number): ScalarFunction {
  return {
    kind: 'scalar',
    name,
    description,
    parameters: [],
    returns: 'double',
    bind: () => ({ shape: 'row', run: () => value }),
  };
}

export const constants: readonly ScalarFunction[] = [
  constant('e', "Euler's number.", Math.E),
  constant('pi', "The ratio of a circle's circumference to its diameter.", Math.PI),
  constant('tau', "The ratio of a circle's circumference to its radius.", 2 * Math.PI),
];
