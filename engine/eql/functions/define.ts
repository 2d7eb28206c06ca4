import type { Parameter, ScalarFunction } from '../../functions/index.ts';
import { STRINGS } from '../../types/index.ts';

export const text = (name: string): Parameter => ({ name, types: STRINGS, expects: 'string' });
export const position = (name: string): Parameter => ({ name, types: ['integer', 'long'], expects: 'integer' });
export const flag = (name: string): Parameter => ({ name, types: ['boolean'], expects: 'boolean', optional: true });

export type Definition = Omit<ScalarFunction, 'kind'>;

/** A function and its form with `~`, which ignores case. */
export function withTildeForm(define: (ignoresCase: boolean) => Definition): Definition[] {
  const tilde = define(true);
  return [define(false), { ...tilde, name: `${tilde.name}~` }];
}
