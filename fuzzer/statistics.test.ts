import { expect, it } from 'vitest';
import { Engine, parseQuery } from '../engine/index.ts';
import { Tally } from './statistics.ts';

it('keeps a query that could not be judged, with its reason and its answers', () => {
  const [text, tally] = ['ROW a = 1', new Tally({ commands: new Set(), functions: [] })];
  const answer = new Engine().answer({ query: text });
  const answers = { primary: answer, shadow: answer, reference: answer };
  tally.add(
    { id: '1', name: 'one' },
    { verdict: 'undetermined', reason: 'a tie', differences: [], query: parseQuery(text), answers },
  );
  expect(tally.results).toMatchObject([
    { verdict: 'undetermined', reason: 'a tie', request: { query: text }, shadow: answer },
  ]);
});
