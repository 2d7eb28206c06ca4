import type { FunctionDefinition } from '../definition.ts';
import { arithmeticOperators } from './arithmetic.ts';
import { comparisonOperators } from './comparison.ts';
import { logicalOperators } from './logic.ts';
import { inOperator } from './membership.ts';

export { loneUnsignedLong } from './operands.ts';

export const operatorsFamily: readonly FunctionDefinition[] = [
  ...arithmeticOperators,
  ...comparisonOperators,
  inOperator,
  ...logicalOperators,
];
