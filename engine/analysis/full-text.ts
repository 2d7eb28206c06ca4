import { unsupported, type Problem } from '../common/index.ts';
import { descendants, type Expression, type SearchExpression } from '../evaluation/index.ts';
import type { Analysis } from './analysis.ts';

/** Refuses the full-text functions of an expression that is no condition. */
export function refuseFullText(_analysis: Analysis, expression: Expression): void {
  if (descendants(expression).some(({ kind }) => kind === 'search')) throw unsupported('full-text search');
}

/** Checks where the full-text functions of a condition stand. */
export function checkFullText(analysis: Analysis, condition: Expression): void {
  refuseFullText(analysis, condition);
}

/** Settles a full-text function's field and query, once its arguments are folded. */
export function bindFullText(_search: SearchExpression, _problems: Problem[]): SearchExpression {
  throw unsupported('full-text search');
}
