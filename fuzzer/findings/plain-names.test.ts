import { expect, it } from 'vitest';
import type { Finding } from './findings.ts';
import { withPlainNames } from './plain-names.ts';

function findingOf(query: string) {
  const answer = { ok: false, status: 400, type: 'x', reason: `line 1:${query.indexOf('KEEP') + 1}: no` };
  const world = { indices: [{ name: 'fuzz-123456789-12-t1' }], policies: [] };
  return { query, world, answers: { primary: answer } } as unknown as Finding;
}

it('renames the indices, and moves the places in messages along', () => {
  expect(withPlainNames(findingOf('FROM fuzz-123456789-12-t* | KEEP a'))).toMatchObject({
    query: 'FROM esql-repro-t* | KEEP a',
    world: { indices: [{ name: 'esql-repro-t1' }] },
    answers: { primary: { reason: 'line 1:22: no' } },
  });
});

it('keeps the names where the query reads them', () => {
  const finding = findingOf('FROM fuzz-123456789-12-t1 METADATA _index | KEEP _index');
  expect(withPlainNames(finding)).toBe(finding);
});
