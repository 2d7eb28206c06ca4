import { beforeAll, expect, it } from 'vitest';
import { Engine } from '../engine/index.ts';
import { compareAnswers } from './index.ts';
import { failure, table } from './test-support/answers.ts';

const engine = new Engine();
beforeAll(async () => {
  const mappings = { properties: { ip: { type: 'ip' }, bad: { type: 'keyword' }, good: { type: 'keyword' } } };
  await engine.request({ method: 'PUT', path: '/t', body: JSON.stringify({ mappings }) });
  const body = JSON.stringify({ ip: '::1', bad: '2147483648', good: '10.0.0.0/8' });
  await engine.request({ method: 'POST', path: '/t/_doc?refresh', body });
});

const NO_ADDRESS = failure("'a' is not an IP string literal.", 'illegal_argument_exception', 400);
const NO_INTEGER = failure('For input string: "2147483648"', 'number_format_exception', 400);

it.each([
  ['undetermined', 'WHERE ip IS NULL | WHERE CIDR_MATCH(ip, bad)', NO_ADDRESS],
  ['undetermined', 'GROK bad "%{INT:n:int}" | DROP n', NO_INTEGER],
  ['mismatch', 'WHERE ip IS NULL | WHERE CIDR_MATCH(ip, good)', NO_ADDRESS],
  ['mismatch', 'WHERE ip IS NULL | WHERE CIDR_MATCH(ip, bad)', NO_INTEGER],
])('a refusal is %s for %s', (verdict, commands, refusal) => {
  const request = { query: `FROM t | ${commands}` };
  const ours = engine.answer(request, { determinacy: true });
  expect(compareAnswers(refusal, ours, { request, engine: 'shadow', replayOn: engine }).verdict).toBe(verdict);
});

it.each([
  ['a row', 'EVAL x = CIDR_MATCH(ip, bad) | WHERE x OR good == "" | KEEP bad'],
  ['a capture', 'GROK bad "%{INT:n:int}" | WHERE n > 0 | KEEP bad'],
  ['a constant', 'WHERE good == "" | WHERE MV_SLICE(good, -1, 1) == "" | KEEP bad'],
])("the engine's failure on %s does not excuse made-up rows", (_, commands) => {
  const request = { query: `FROM t | ${commands}` };
  const ours = engine.answer(request, { determinacy: true });
  const verdictOn = (answer) => compareAnswers(answer, ours, { request, engine: 'shadow', replayOn: engine }).verdict;
  expect(ours).toMatchObject({ ok: false, dependsOnRows: true });
  expect(verdictOn(table('bad:keyword'))).toBe('undetermined');
  expect(verdictOn(table('bad:keyword', ['made up']))).toBe('mismatch');
  expect(verdictOn(failure('bug', 'exception', 500))).toBe('mismatch');
});
