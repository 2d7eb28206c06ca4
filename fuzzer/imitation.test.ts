import { expect, it } from 'vitest';
import { compareAnswers } from '../compare/index.ts';
import { Engine } from '../engine/index.ts';
import { engineTarget } from '../targets/index.ts';
import { fuzz } from './index.ts';

const QUERIES = Number(process.env.IMITATION_QUERIES ?? 400);

it.each(['8.19', '9'])('the imitation passes of %s change no row of a generated query', async (dialect) => {
  const engine = new Engine({ dialect });
  const target = engineTarget(engine);
  const tally = { compared: 0, withOtherWarnings: 0, wrong: [] };
  const query = (request) => {
    const options = { determinacy: true, now: BigInt(Date.now()) };
    const [imitated, plain] = [options, { ...options, imitations: [] }].map((it) => engine.answer(request, it));
    if (imitated.ok && plain.ok) {
      const { verdict, differences } = compareAnswers(imitated, plain, { request, ignoreWarnings: true });
      if (verdict === 'mismatch') tally.wrong.push([request.query, differences[0].message]);
      if (verdict === 'match') tally.compared++;
      if (imitated.warnings.length !== plain.warnings.length) tally.withOtherWarnings++;
    }
    return target.query(request);
  };
  const shadow = engineTarget(new Engine({ dialect }));
  await fuzz({ primary: { ...target, query }, shadow, seed: 'plain', queries: QUERIES, shrink: false });
  expect(tally.wrong).toEqual([]);
  expect(tally.compared).toBeGreaterThan(0.75 * QUERIES);
  expect(tally.withOtherWarnings).toBeGreaterThan(0);
});
