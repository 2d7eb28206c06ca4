import { expect, it } from 'vitest';
import { describeWithRealNode } from '../test-support/index.ts';
import { answerOf } from './answer-of.ts';

const respond = (body: string, status = 200, warning: string[] = []) => ({ status, headers: { warning }, body });
const columns = (...types: string[]) => JSON.stringify(types.map((type, i) => ({ name: `c${i}`, type })));

it('keeps longs exact and reads every double', () => {
  const values = '[[[1,9223372036854775807],["NaN",-0.0,"-Infinity"],"NaN"]]';
  expect(answerOf(respond(`{"columns":${columns('long', 'double', 'keyword')},"values":${values}}`))).toMatchObject({
    rows: [[[1n, 9223372036854775807n], [NaN, -0, -Infinity], 'NaN']],
  });
});

it('turns a columnar response into rows', () => {
  const body = `{"columns":${columns('integer', 'keyword')},"values":[[1,2,3],["a","b",null]],"is_partial":true}`;
  expect(answerOf(respond(body), { columnar: true })).toMatchObject({
    rows: [
      [1, 'a'],
      [2, 'b'],
      [3, null],
    ],
    partial: true,
  });
});

it('splits joined warning headers and drops repeats', () => {
  const headers = ['299 Es-1 "a, \\"b\\"", 299 Es-1 "c"', '299 Es-1 "c"'];
  expect(answerOf(respond('{"columns":[],"values":[]}', 200, headers))).toMatchObject({ warnings: ['a, "b"', 'c'] });
});

it.each([
  [502, '<html>Bad Gateway</html>'],
  [200, '{"hits":{}}'],
  [200, `{"columns":${columns('long')},"values":[[1,2]]}`],
])('does not take status %i with %s for an answer', (status, body) => {
  expect(answerOf(respond(body, status))).toEqual({ ok: false, status, type: 'unreadable_response', reason: body });
});

describeWithRealNode('against Elasticsearch', (node) => {
  it('undoes the escapes and the encoding of a warning', async () => {
    const text = 'é€ %41 \\ " \n😀';
    const answer = await node().query({ query: 'ROW a = ? | EVAL b = TO_INTEGER(a) | LIMIT 1', params: [text] });
    expect(answer.ok && answer.warnings[1]).toContain(`Cannot parse number [${text}]`);
  });

  it('reads an error', async () => {
    expect(await node().query({ query: 'ROW a = b' })).toEqual({
      ok: false,
      status: 400,
      type: 'verification_exception',
      reason: 'Found 1 problem\nline 1:9: Unknown column [b]',
    });
  });
});
