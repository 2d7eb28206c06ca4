import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it } from 'vitest';
import { engineTarget } from '../../targets/index.ts';
import { questionOf } from '../questions/question-of.ts';
import { askWatching } from './watch.ts';

it.each([
  ['after its last driver started', [0, 10], true],
  ['before its last driver started', [0, 9990], false],
  ['and no profile tells when it started', [], false],
])('trusts a query only if the documents changed late enough: %s', async (_, starts, held) => {
  let polls = 0;
  const drivers = starts.map((start_millis) => ({ start_millis, stop_millis: 10_000 }));
  const request = async () => {
    while (polls < 3) await sleep(5);
    return { status: 200, headers: {}, body: JSON.stringify({ columns: [], values: [], profile: { drivers } }) };
  };
  const target = { ...engineTarget(), engine: undefined, request };
  const question = questionOf({ request: { query: 'FROM a' } });
  expect(await askWatching(question, target, async () => ++polls < 3)).toMatchObject({ answer: { ok: true }, held });
});
