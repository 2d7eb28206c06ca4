// A bulk request goes through the scanner, and a single document through the full parser. Both must store the same.
import fc from 'fast-check';
import { expect, it, vi } from 'vitest';
import { mangled } from '../../../test-support/mangled.ts';
import { bodyText, Engine } from '../../index.ts';
import { DocumentScanner } from './document-scanner.ts';

const properties = {
  k: { type: 'keyword', ignore_above: 5, null_value: 'none', fields: { n: { type: 'long', ignore_malformed: true } } },
  low: { type: 'keyword', normalizer: 'lowercase' },
  t: { type: 'text', fields: { raw: { type: 'keyword' } } },
  i: { type: 'integer' },
  l: { type: 'long' },
  u: { type: 'unsigned_long' },
  d: { type: 'double' },
  f: { type: 'float' },
  b: { type: 'boolean' },
  at: { type: 'date' },
  ns: { type: 'date_nanos' },
  ip: { type: 'ip' },
  v: { type: 'version' },
  p: { type: 'geo_point' },
  copied: { type: 'keyword', copy_to: 'low' },
  o: { properties: { k: { type: 'keyword' }, i: { type: 'integer' } } },
};

const oneOf = (spellings) => fc.constantFrom(...spellings.split(/\s+/));
const text = oneOf(
  String.raw`"a" "A" "\u0061" "" "é😀" "\"\\" "toolong" "12" "\ud800" "0123456789abcdefgh" "0123456789abcdefgi" "0123456789abcde\"x" null 1 1.50 1e2 true`,
);
const whole = oneOf('0 -0 7 -7 "7" 1.9 1.0 1e3 2147483647 "" null');
const big = oneOf('9007199254740993 9223372036854775807 123456789012345 1234567890123456 9007199254740993.5');
const fraction = fc.oneof(
  oneOf('-0.0 0.1 1E-7 4.35 0.000000000000001 1e400 "1.5"'),
  fc.double({ noNaN: true, noDefaultInfinity: true }).map(String),
  fc.tuple(fc.integer(), fc.nat(999_999)).map((parts) => parts.join('.')),
);
const date = oneOf('"2024-02-29T01:02:03.456789Z" "2024-02-29" 1700000000000 "1700000000000" null');
const orList = (value) =>
  fc.oneof(
    value,
    value,
    fc.array(value, { maxLength: 10 }).map((values) => `[${values.join(', ')}]`),
  );
const member = (key, value) => value.map((spelling) => `"${key}": ${spelling}`);
const objectOf = (members) => fc.array(fc.oneof(...members), { maxLength: 5 }).map((chosen) => `{${chosen.join(',')}}`);
const document = objectOf([
  ...['k', 'low', 't', 'o.k', 'copied', 'unmapped', String.raw`\u006b`].map((key) => member(key, orList(text))),
  ...['i', 'o.i'].map((key) => member(key, orList(whole))),
  ...['l', 'u'].map((key) => member(key, orList(fc.oneof(whole, big)))),
  ...['d', 'f'].map((key) => member(key, orList(fc.oneof(fraction, big)))),
  ...['at', 'ns'].map((key) => member(key, orList(date))),
  member('b', orList(oneOf('true false "true" "" null'))),
  member('ip', orList(oneOf('"10.0.0.1" "::ffff:10.0.0.1" "::1" "10.0.0"'))),
  member('v', orList(oneOf('"1.2.3" "1.10.0" 1.10'))),
  member('p', oneOf('[1,2] "2,1" {"lat":2,"lon":1}')),
  member('o', orList(objectOf([member('k', orList(text)), member('i', orList(whole))]))),
]);
const isLine = (line) => !line.includes('\n') && line.trim() !== '';
const line = fc.oneof({ arbitrary: document, weight: 5 }, { arbitrary: document.chain(mangled), weight: 1 });

async function server(mappings) {
  const engine = new Engine();
  const send = async (method, path, body) =>
    bodyText((await engine.request({ method, path, body: body && Buffer.from(body) })).body);
  await send('PUT', '/i', JSON.stringify({ mappings }));
  return send;
}

const query = async (send, text) =>
  (await send('POST', '/_query', JSON.stringify({ query: text }))).replace(/"took":\d+/, '"took":0');

it('stores and refuses what the full parser does', async () => {
  const scan = vi.spyOn(DocumentScanner.prototype, 'scan');
  await fc.assert(
    fc.asyncProperty(fc.array(line.filter(isLine), { minLength: 1, size: 'medium' }), async (lines) => {
      const [quick, plain] = [await server({ properties }), await server({ properties })];
      const bulk = lines.map((source, i) => `{"index":{"_id":"${i % 40}"}}\n${source}\n`).join('');
      const { items } = JSON.parse(await quick('POST', '/i/_bulk', bulk));
      for (const [i, source] of lines.entries()) {
        const { error, result } = JSON.parse(await plain('PUT', `/i/_doc/${i % 40}`, source));
        expect([items[i].index.result, items[i].index.error?.reason]).toEqual([result, error?.reason]);
      }
      const contents = async (send) => {
        await send('POST', '/i/_refresh');
        const rows = await query(send, 'FROM i METADATA _id, _ignored | LIMIT 100');
        expect(rows).toContain('"values"');
        return [rows, await send('GET', '/i/_mapping'), await send('GET', '/i/_doc/0')];
      };
      expect(await contents(quick)).toEqual(await contents(plain));
    }),
    { seed: 3, numRuns: Number(process.env.RUNS ?? 100) },
  );
  const scanned = scan.mock.results.filter(({ value }) => value !== undefined).length;
  expect(scanned / scan.mock.calls.length).toBeGreaterThan(0.25);
  scan.mockRestore();
});

it('goes on after a column has given up its dictionary', async () => {
  const send = await server({ properties: { k: { type: 'keyword' }, n: { type: 'integer' } } });
  const count = 70_000;
  const documents = Array.from({ length: count }, (_, n) => ({ n, k: n % 1000 === 0 ? [`k${n}`, 'x'] : `k${n}` }));
  await send(
    'POST',
    '/i/_bulk?refresh',
    documents.map((source) => `{"index":{}}\n${JSON.stringify(source)}\n`).join(''),
  );
  const answer = await query(send, 'FROM i | WHERE MV_MIN(k) == CONCAT("k", n::keyword) | STATS COUNT(*), COUNT(k)');
  expect(JSON.parse(answer).values).toEqual([[count, count + count / 1000]]);
});
