import { describe, expect, it } from 'vitest';
import { compareAnswers, OPINIONS } from '../../compare/index.ts';
import { formatReport, formatTerminalReport, reportOf } from '../index.ts';
import { answer } from '../test-support/results.ts';
import { speedsOf } from './speed.ts';

const error = (reason, status = 400) => ({ ok: false, status, type: 'verification_exception', reason });
const problem = (text, place = '1:9') => error(`Found 1 problem\nline ${place}: ${text}`);
const typed = (type) => ({ ...answer([1n, 'a']), columns: answer().columns.with(1, { name: 'x', type }) });
const [A, B] = [answer([1n, 'a']), answer([1n, 'b'])];

function compared(query, primary, shadow, more = {}) {
  const request = { query };
  return { id: query, name: query, request, primary, shadow, ...compareAnswers(primary, shadow, { request }), ...more };
}

function upgrade(results, more = {}) {
  const sides = { primary: { name: 'old', version: '8.16.0' }, shadow: { name: 'new', version: '8.19.21' } };
  return { command: 'diff', ...sides, results, ...more };
}

const jsonOf = (run) => JSON.parse(formatReport(run, 'report.json'));
const causesOf = (...results) =>
  jsonOf(upgrade(results)).causes.map(({ direction, count, title }) => `${direction} | ${count} | ${title}`);

// The messages are those of real nodes.
const MIXED = [
  compared(
    'ROW a = 1 | KEEP *, *',
    error('line 1:22: Cannot specify [*] more than once'),
    error('line 1:21: Cannot specify [*] more than once'),
  ),
  compared('ROW a = md5(b)', problem('Unknown function [md5], did you mean [max]?'), A),
  compared('ROW   c = MD5("x")', problem('Unknown function [MD5]', '1:11'), A),
  compared('ROW a = SHA1(b)', problem('Unknown function [SHA1]'), A),
  compared('FROM t [METADATA _id]', A, {
    ...A,
    warnings: ["Line 1:8: Square brackets '[]' need to be removed in FROM METADATA declaration"],
  }),
  compared(
    'FROM t | SORT long_name',
    A,
    problem('Unbounded sort not supported yet [SORT long_name] please add a limit'),
    { requests: 40 },
  ),
  compared('FROM t | SORT a', A, problem('Unbounded sort not supported yet [SORT a] please add a limit')),
  compared('FROM t | EVAL x = REVERSE(s)', typed('text'), typed('keyword')),
];

it('groups by cause whatever the names, places and literals, with the worst direction first', () => {
  expect(causesOf(...MIXED)).toEqual([
    'answers differently, in silence | 1 | A column of type text becomes keyword',
    'worked, now fails | 2 | Fails with: Unbounded sort not supported yet […] please add a limit',
    "new warning or deprecation | 1 | Warns: Square brackets '[…]' need to be removed in FROM METADATA declaration",
    'failed or was wrong, now right | 2 | Only the primary fails with: Unknown function [MD5]',
    'failed or was wrong, now right | 1 | Only the primary fails with: Unknown function [SHA1]',
    'only the wording | 1 | The same error, at another place',
  ]);
  expect(jsonOf(upgrade(MIXED)).causes[1]).toMatchObject({ requests: 41, example: 'FROM t | SORT a' });
});

it('blames the function that the differing columns share and that matching queries lack', () => {
  const of = (expression, shadow, more?) =>
    compared(`FROM t | EVAL y = ${expression}, id = ABS(id) | RENAME y AS x`, A, shadow, more);
  expect(
    causesOf(
      ...['TRIM(TO_STRING(TO_IP(s)))', 'TRIM(u::ip::keyword)', 'TRIM(REPLACE(s, "a", "b"))'].map((it) => of(it, B)),
      ...Array.from({ length: 9 }, (_, n) => of(`TRIM(TO_STRING(${n}))`, A)),
      of('LEFT(s, 1)', B, { reason: OPINIONS.shadow }),
    ),
  ).toEqual([
    'answers differently, in silence | 2 | Other answers from queries with TO_IP',
    'answers differently, in silence | 1 | Other answers from queries with TRIM, REPLACE',
    'failed or was wrong, now right | 1 | Other answers from queries with LEFT',
  ]);
});

it('answers the question of an upgrade in each format, and counts what the baseline accepts as dealt with', () => {
  const run = upgrade(MIXED);
  const answer =
    'Upgrade from 8.16.0 to 8.19.21? Not yet. First see to 1 query with another answer and no error (1 cause), and 2 queries that will fail (1 cause).';
  for (const text of [
    formatTerminalReport(reportOf(run)),
    ...['report.md', 'report.html', 'report.json'].map((it) => formatReport(run, it)),
  ]) {
    expect(text).toContain(answer);
  }
  const signed = upgrade(
    MIXED.map((it) => ({ ...it, standing: 'accepted', acceptance: 'ticket 7' })),
    { baseline: 'b.json' },
  );
  expect(formatReport(signed, 'report.md')).toMatch(
    /Nothing that was judged breaks, but for what the baseline accepts[^]*ticket 7/,
  );
});

it('asks for a look at an answer that becomes right, and about no upgrade within the release of the engine', () => {
  const mended = [compared('FROM t', A, B, { reason: OPINIONS.shadow }), MIXED[1]];
  expect(jsonOf(upgrade(mended)).answer).toContain('breaks. Look at 1 query whose wrong answer becomes the right one');
  const sides = { primary: { name: 'old', version: '8.19.2' }, shadow: { name: 'engine', version: '8.19.21' } };
  expect(jsonOf(upgrade(mended, sides)).answer).toBeUndefined();
});

it('gives GitHub ten annotations, with each cause that breaks a query among them', () => {
  const many = Array.from({ length: 30 }, (_, n) => ({ ...MIXED[7], id: `t${n}`, name: 'type' }));
  const lines = formatReport(upgrade([...MIXED.slice(0, 7), ...many]), 'annotations.txt')
    .trimEnd()
    .split('\n');
  expect([lines.length, lines[0], lines[1]]).toEqual([
    10,
    expect.stringContaining('type'),
    expect.stringContaining('SORT a'),
  ]);
});

it('says what a known divergence means, and whose answer is wrong', () => {
  const known = (wrongSide) =>
    upgrade([compared('FROM t', A, B, { verdict: 'known', divergence: 'angle-of-field', wrongSide })]);
  expect(formatTerminalReport(reportOf(known('primary')))).toMatch(
    /TO_DEGREES[^]*Wrong: old \(8.16.0\). Known bug angle-of-field, in 8.16[^]*old \(8.16.0\) gave 1 wrong answer/,
  );
  expect(['primary', 'shadow'].map((side) => jsonOf(known(side)).causes[0].direction)).toEqual([
    'failed or was wrong, now right',
    'answers differently, in silence',
  ]);
});

describe('speed', () => {
  let state = 1;
  /** Log-normal, so that one request in twenty takes twice the median or more. */
  const noisy = (median) => {
    const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
    return median * Math.exp(0.42 * Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform()));
  };
  const timing = (shape, factor, length) => ({
    shape,
    pairs: Array.from({ length }, () => [noisy(10), noisy(10 * factor)]),
  });

  it('flags the one slow shape among a thousand noisy ones', () => {
    const speeds = speedsOf([
      ...Array.from({ length: 1000 }, (_, n) => timing(`${n}`, 1, 8 + (n % 50))),
      timing('slow', 3, 50),
    ]);
    expect(speeds.filter(({ finding }) => finding === 'slower').map(({ shape }) => shape)).toEqual(['slow']);
  });

  it('gives the median and the 95th percentile, and no finding on few samples', () => {
    const pairs = Array.from({ length: 100 }, (_, n) => [n + 1, 3 * (n + 1)]);
    expect(
      speedsOf([
        { shape: 'few', pairs: pairs.slice(-5) },
        { shape: 'many', pairs },
      ]),
    ).toMatchObject([
      { shape: 'many', primary: { median: 50, p95: 95 }, shadow: { median: 150, p95: 285 }, finding: 'slower' },
      { shape: 'few', finding: 'too few samples' },
    ]);
  });
});
