import type { SortKey } from '../../analysis/index.ts';
import type { Block } from '../../columns/index.ts';
import { keyOrder, singleAt } from '../operators/order.ts';
import type { Certainties } from './certainties.ts';

/** Whether a correct server may give two rows in either order. */
export type TieTest = (a: number, b: number) => boolean;

/** How far rounding is taken to move a double, as a share of it. */
export const ROUNDING = 1e-11;

export function areNear(a: number, b: number, absoluteError = 0): boolean {
  return a === b || Math.abs(a - b) <= absoluteError + ROUNDING * Math.max(Math.abs(a), Math.abs(b));
}

/** Later keys cannot order two rows that an inexact key may order either way. */
export function tieTest(keys: readonly SortKey[], blocks: readonly Block[], certainties: Certainties): TieTest {
  const orders = keys.map(keyOrder);
  const sureness = keys.map(({ value }) => certainties.ofExpression(value));
  return (a, b) => {
    for (let key = 0; key < keys.length; key++) {
      const { precision, absoluteError = 0 } = sureness[key];
      if (precision === 'approximate' || precision === 'volatile') return true;
      const [left, right] = [singleAt(blocks[key], a), singleAt(blocks[key], b)];
      if (precision === 'float' && typeof left === 'number' && typeof right === 'number')
        return areNear(left, right, 2 * absoluteError);
      if (orders[key](left, right) !== 0) return false;
    }
    return true;
  };
}
