import { parsingError, ValueFailure } from '../../common/index.ts';
import { temporalAmount } from '../../types/index.ts';
import type { Literal } from '../ast.ts';
import type * as tree from '../read/tree.ts';
import type { Context } from './context.ts';
import { buildItem } from './literals.ts';

/** `3 days` */
export function buildAmount({ source, count, unit }: tree.Amount, context: Context): Literal {
  const value = buildItem(count).value as number | bigint;
  const name = unit.text.toLowerCase();
  try {
    const amount = temporalAmount(value, name, context);
    if (!amount) throw parsingError(source, `Unexpected temporal unit: '${name}'`);
    return { kind: 'literal', source, ...amount };
  } catch (error) {
    if (error instanceof ValueFailure)
      throw parsingError(source, `Number [${count.sign?.text ?? ''}${count.digits.text}] outside of [${name}] range`);
    throw error;
  }
}
