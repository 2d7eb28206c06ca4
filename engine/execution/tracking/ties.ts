import type { SortKey } from '../../plan/index.ts';
import type { Block } from '../../columns/index.ts';
import { areNear, type Certainties } from '../../determinacy/index.ts';
import { keyOrder, singleAt } from '../operators/order.ts';

/** Whether a correct server may give two rows in either order. */
export type TieTest = (a: number, b: number) => boolean;

/** Later keys cannot order two rows that an inexact key may order either way. */
export function tieTest(keys: readonly SortKey[], blocks: readonly Block[], certainties: Certainties): TieTest {
  const orders = keys.map(keyOrder);
  const ofKeys = keys.map(({ value }) => certainties.ofExpression(value));
  return (a, b) => {
    for (let key = 0; key < keys.length; key++) {
      const { precision, absoluteError = 0 } = ofKeys[key];
      if (precision === 'approximate' || precision === 'volatile') return true;
      const [left, right] = [singleAt(blocks[key], a), singleAt(blocks[key], b)];
      if (precision === 'float' && typeof left === 'number' && typeof right === 'number')
        return areNear(left, right, 2 * absoluteError);
      if (orders[key](left, right) !== 0) return false;
    }
    return true;
  };
}
