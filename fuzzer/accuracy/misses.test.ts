import { expect, it } from 'vitest';
import { describeWithRealNode } from '../../test-support/index.ts';
import { ALTERATIONS } from './alterations.ts';
import { measureMisses, PAIRINGS, passes } from './misses.ts';

describeWithRealNode('the comparator', (node) => {
  it('passes no altered answer, on a fixed seed', { timeout: 300_000 }, async () => {
    const trials = await measureMisses(node(), 'misses', 80);
    expect(trials.filter(passes)).toEqual([]);
    for (const pairing of PAIRINGS) {
      const caught = trials.filter((it) => it.pairing === pairing && it.verdict === 'mismatch');
      expect(caught.length).toBeGreaterThan((0.85 * trials.length) / PAIRINGS.length);
      expect(new Set(caught.map(({ alteration }) => alteration)).size).toBe(Object.keys(ALTERATIONS).length + 1);
    }
  });
});
