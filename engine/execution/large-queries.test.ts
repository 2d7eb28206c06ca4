// Queries near the limits on length and nesting. Work that grows exponentially would end in a time-out.
import { expect, it } from 'vitest';
import { loadedEngine } from './test-support/loaded-engine.ts';

const engine = await loadedEngine({ t: [{ a: 'integer', d: 'double' }, [{ a: 1, d: 0.1 }]] });
const times = (count, text, separator = '') =>
  Array.from({ length: count }, (_, i) => text.replaceAll('#', String(i))).join(separator);
const nested = (count, before, core, after) => times(count, before) + core + times(count, after);

it.each([
  ['a long sum of constants', `ROW x = ${times(250, '1', ' + ')}`, 250],
  ['a long sum of columns', `FROM t | EVAL x = ${times(250, 'a', ' + ')}`, 250],
  ['nested constant calls', `ROW x = ${nested(140, 'ROUND(', '7', ', 0 + 0)')}`, 7],
  ['nested CASE', `FROM t | EVAL x = ${nested(120, 'CASE(a < 0, 0, ', 'a', ')')}`, 1],
  ['nested constant CASE', `ROW x = ${nested(120, 'CASE(1 < 0, 0, ', '5', ')')}`, 5],
  ['a long OR', `FROM t | WHERE ${times(250, 'a == #', ' OR ')} | EVAL x = a`, 1],
  ['a long IN', `FROM t | WHERE a IN (${times(20_000, '#', ', ')}) | EVAL x = a`, 1],
  ['many commands', `FROM t ${times(450, '| EVAL a = a + a - a ')} | EVAL x = a`, 1],
  ['many inexact steps', `FROM t ${times(200, '| EVAL d = SIN(d) + d - d ')} | EVAL x = a`, 1],
  ['many STATS', `FROM t ${times(200, '| STATS a = MAX(a) BY k = a ')} | EVAL x = a`, 1],
  [
    'many columns',
    `FROM t | EVAL ${times(5000, 'c# = a + #', ', ')} | STATS ${times(2000, 'm# = MAX(c#)', ', ')} | EVAL x = m1999`,
    2000,
  ],
])('answers %s', (_name, query, value) => {
  const answer = engine.answer({ query: `${query} | KEEP x` }, { determinacy: true });
  expect(answer).toMatchObject({ rows: [[value]] });
});
