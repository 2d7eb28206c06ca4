import type { Dialect } from '../../dialect/index.ts';
import { findFunction, type ScalarFunction } from '../../functions/index.ts';
import { number } from './number.ts';
import { patternFunctions } from './patterns.ts';
import { stringFunctions } from './strings.ts';

export { literally, PATTERN_KINDS, type PatternKind } from './patterns.ts';

const OWN = new Map(
  [...stringFunctions, ...patternFunctions, number].map((definition): [string, ScalarFunction] => [
    definition.name.toLowerCase(),
    { kind: 'scalar', ...definition },
  ]),
);

/** The functions that ES|QL has under another name. */
const SHARED = new Map(
  Object.entries({ add: '+', subtract: '-', multiply: '*', divide: '/', modulo: '%', cidrmatch: 'cidr_match' }),
);

/** Finds an operator, or a function in any letter case. */
export function findEqlFunction(name: string, isOperator: boolean, dialect: Dialect): ScalarFunction | undefined {
  const key = name.toLowerCase();
  const shared = isOperator ? key : SHARED.get(key);
  return OWN.get(key) ?? (shared === undefined ? undefined : (findFunction(shared, dialect) as ScalarFunction));
}
