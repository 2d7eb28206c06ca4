import fc from 'fast-check';
import { expect, it } from 'vitest';
import { NEWEST_RELEASE, tokenize } from '../../engine/index.ts';
import { redactAsked, redactJudgement, redactReason } from './redact.ts';

const esql = (query: string) => redactAsked({ request: { query } }).request.query;
const eql = (query: string) => redactAsked({ request: { query }, eql: { index: 'i', options: {} } }).request.query;

const PIECES = [...'"\'`\\?/*|,= \u2028\u2029\u0085\n\r', '"""', '\\"', '``', '//', '/*', '*/', ' secret ', 'secret'];
const noise = fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join(''));
const oneLine = noise.map((text) => text.replace(/[\r\n]/g, ''));
const quoted = fc.oneof(
  noise.map((text) => JSON.stringify(text)),
  oneLine.map((text) => `"""${text.replace(/"+/g, '"')} """`),
);
const comment = fc.oneof(
  oneLine.map((text) => `//${text}\n`),
  noise.map((text) => `/* ${text.replace(/[/*]/g, '')} /* secret */ secret */`),
  noise.map((text) => `/* ${text.replace(/[/*]/g, '')} */`),
);
const columnOfExpression = quoted.map((text) => `\`${`f(${text})`.replaceAll('`', '``')}\``);
const RUNS = { seed: 1, numRuns: 3000 };

it('hides all that the tokenizer of ES|QL takes for a string or a comment, whatever comes before it', () => {
  const start = fc.constantFrom(
    'FROM a',
    "FROM a'b",
    'FROM a`b',
    'FROM a | ENRICH p',
    'FROM a | KEEP `b"`',
    'ROW a = ?',
  );
  const junk = noise.map((text) => text.replaceAll('secret', 'word'));
  const parts = fc.array(fc.oneof(quoted, comment, columnOfExpression, junk), { maxLength: 5 });
  fc.assert(
    fc.property(start, parts, (first, rest) => {
      const query = `${first} | WHERE x == ${rest.join(' ')}`;
      const names = tokenize(query, NEWEST_RELEASE).filter(({ kind }) => kind !== 'string');
      // Junk may take a quote from a string, which is then no string.
      const isName = ({ kind, text }: (typeof names)[number]) =>
        text.includes('secret') && !(kind === 'backticked' && text.startsWith('`f("'));
      fc.pre(!names.some(isName));
      expect(esql(query)).not.toContain('secret');
    }),
    RUNS,
  );
});

it('hides the strings and comments of EQL, also those in its older spellings', () => {
  const older = oneLine.chain((text) => {
    const [single, double] = [text.replace(/['\\]/g, '\\$&'), text.replaceAll('"', '')];
    return fc.constantFrom(`'${single}'`, `?'${single}'`, `?"${double}"`, `?"${double}\\"`);
  });
  const parts = fc.array(fc.oneof(quoted, comment, older, fc.constant('`a"b`')), { maxLength: 5 });
  fc.assert(
    fc.property(parts, (all) => void expect(eql(`any where x == ${all.join(' or y == ')}`)).not.toContain('secret')),
    RUNS,
  );
});

it.each([
  'any where a == ?"A\\" and b == "secret" and c == "x"',
  'FROM a // one\u2028secret\n| LIMIT 1',
  'FROM a WHERE name == "secret"',
  'FROM a | WHERE(name=="secret")',
  'FROM a | WHERE name == "the "secret" one"',
  "FROM a | WHERE name == 'it\\'s secret'",
  'FROM a | WHERE name == "one\nsecret"',
  'FROM a | WHERE a == "open AND b == " secret "',
  'FROM a /* secret',
  'FROM a | SORT `CONCAT(a, "x``secret")`',
])('leaves no secret in %j', (query) => {
  expect(esql(query) + eql(query)).not.toContain('secret');
});

it('keeps the names of indices and fields, and the layout', () => {
  expect(esql('FROM logs-2024.01, "b-7" METADATA _id\n| WHERE `a b` > 1.5 AND c2 == "x" | LOOKUP JOIN t-1 ON k')).toBe(
    'FROM logs-2024.01, "b-7" METADATA _id\n| WHERE `a b` > ? AND c2 == ? | LOOKUP JOIN t-1 ON k',
  );
  const judgement = { verdict: 'skipped', differences: [], reason: 'the shadow lacks [logs-1, logs-2]' } as const;
  expect(redactJudgement(judgement, { request: { query: 'FROM logs-*' } }).reason).toBe(judgement.reason);
});

it.each([
  'the shadow rejects a document of [a]: failed to parse [b] secret is no address',
  'the shadow failed [x] secret]',
  'could not read documents on the primary: exception [secret] secret',
  "the shadow rejected a document: 'it's secret'",
])('keeps what a server said out of the reason %j', (reason) => {
  expect(redactReason(reason, ['*'])).not.toContain('secret');
});
