import type { CompareOptions } from './options.ts';
import type { Comparison, WrongSide } from './verdict.ts';

type Sides = Pick<CompareOptions, 'primaryVersion' | 'shadowVersion' | 'engine'>;

/**
 * A difference that a known divergence explains. Between two releases it stays a `mismatch`, unless the older one is
 * the primary and it alone is wrong: that the new behaviour is a known bug does not make an upgrade safe.
 */
export function explained(comparison: Comparison, divergence: string, wrongSide: WrongSide, sides: Sides): Comparison {
  const { primaryVersion: from, shadowVersion: to, engine } = sides;
  const order = from !== undefined && to !== undefined && !engine ? from.localeCompare(to, 'en', { numeric: true }) : 0;
  if (order === 0 || (order < 0 && wrongSide === 'primary')) {
    return { ...comparison, verdict: 'known', divergence, wrongSide };
  }
  const reason = `the change from ${from} to ${to} shows here, although the bug behind it is known`;
  return { ...comparison, verdict: 'mismatch', divergence, wrongSide, reason };
}
