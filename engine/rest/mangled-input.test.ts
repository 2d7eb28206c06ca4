import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bodyText, Engine, JsonSyntaxError, parseJson, parseJsonKeepingNumbers, stringifyJson } from '../index.ts';

const RUNS = { seed: 9, numRuns: Number(process.env.RUNS ?? 100) };

const MAPPINGS = {
  dynamic_templates: [{ t: { match: 't*', match_pattern: 'regex', mapping: { type: '{dynamic_type}' } } }],
  dynamic_date_formats: ['yyyy/MM'],
  runtime: { r: { type: 'date', format: 'yyyy' } },
  properties: {
    k: { type: 'keyword', ignore_above: 9, normalizer: 'lowercase', null_value: 'n', copy_to: 'c' },
    t: { type: 'text', fields: { n: { type: 'long', ignore_malformed: true } } },
    o: {
      dynamic: 'strict',
      properties: {
        d: { type: 'date', format: 'yyyy||epoch_second', locale: 'fr' },
        f: { type: 'scaled_float', scaling_factor: 10 },
      },
    },
    ip: { type: 'ip' },
    net: { type: 'ip_range' },
    span: { type: 'long_range' },
    p: { type: 'geo_point' },
    s: { type: 'geo_shape' },
    u: { type: 'unsigned_long' },
    v: { type: 'dense_vector', dims: 2 },
    flat: { type: 'flattened' },
    a: { type: 'alias', path: 'k' },
  },
};
const DOCUMENT = {
  k: ['A', null],
  t: '1',
  o: { d: 2024, f: 1.5 },
  ip: '::1',
  net: '10.0.0.0/8',
  span: { gt: 1 },
  p: [1, 2],
  s: { type: 'Point', coordinates: [1, 2] },
  u: 1,
  v: [1, 2],
  flat: { a: 1 },
  'x.y': true,
};
const DEFINITION = {
  mappings: MAPPINGS,
  settings: { number_of_shards: 1 },
  aliases: { al: { filter: { term: { k: 'a' } } } },
};
const BULK = [
  { index: { _id: '2', version: 3, version_type: 'external' } },
  DOCUMENT,
  { update: { _id: '1' } },
  { doc: { k: 'b' } },
  { delete: { _index: 'i', _id: '2' } },
];

const REQUESTS: [method: string, path: string, bodies: unknown[]][] = [
  ['PUT', '/<j-{now%2Fd}>', [DEFINITION]],
  ['PUT', '/i/_mapping', [MAPPINGS]],
  ['PUT', '/i/_settings', [{ index: { refresh_interval: '1s', mapping: { total_fields: { limit: 50 } } } }]],
  ['PUT', '/i/_doc/3?refresh=true&version=2&version_type=external', [DOCUMENT]],
  ['POST', '/i/_update/1', [{ doc: DOCUMENT, upsert: {}, detect_noop: false }]],
  ['POST', '/i/_bulk?filter_path=items.*.error,-**.type', BULK],
  [
    'POST',
    '/_query?format=csv&delimiter=%3B',
    [
      {
        query: 'FROM i | WHERE k == ?k',
        params: [{ k: { value: 'a' } }],
        filter: { exists: { field: 'k' } },
        locale: 'fr',
      },
    ],
  ],
  [
    'POST',
    '/_query/async?format=yaml',
    [{ query: 'FROM i', columnar: true, keep_alive: '1d', wait_for_completion_timeout: '9s' }],
  ],
  [
    'POST',
    '/i*,-j/_search?sort=k:desc',
    [{ query: { match_all: {} }, size: 1, _source: { includes: ['o.*'] }, track_total_hits: 1 }],
  ],
  ['POST', '/i/_search', [{ sort: [{ ip: { order: 'desc', missing: '_first' } }, '_score'], from: 0 }]],
  [
    'POST',
    '/_aliases',
    [
      {
        actions: [
          { add: { index: 'i', alias: 'b', is_write_index: true } },
          { remove: { indices: ['i'], aliases: ['al'] } },
        ],
      },
    ],
  ],
  [
    'PUT',
    '/_index_template/t',
    [{ index_patterns: ['t*'], priority: 1, composed_of: [], data_stream: {}, template: DEFINITION }],
  ],
  [
    'PUT',
    '/_enrich/policy/p',
    [{ range: { indices: 'i', match_field: 'net', enrich_fields: ['k'], query: { match_all: {} } } }],
  ],
  ['PUT', '/_cluster/settings', [{ persistent: { 'esql.query.result_truncation_max_size': 5 } }]],
];

const PIECES = [...'{}[]",:.\\/*%-0\n', 'null', 'e999', '__proto__', '\ud800', '\0'];
const edit = fc.record({ at: fc.nat(), cut: fc.nat(4), paste: fc.constantFrom('', ...PIECES) });

function mangledText(text: string) {
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((result, { at, cut, paste }) => {
      const start = at % (result.length + 1);
      return result.slice(0, start) + paste + result.slice(start + cut);
    }, text),
  );
}

/** Still JSON, with one value replaced. */
function mangledValue(bodies: unknown[]) {
  let count = 0;
  JSON.stringify(bodies, (_, value) => (count++, value));
  const odd = fc.oneof(
    fc.jsonValue({ maxDepth: 2 }),
    fc.constantFrom(null, '', -1, 1e300, [], {}, [[null]], '__proto__', 'constructor', 'a.', 'nested'),
  );
  return fc.tuple(fc.integer({ min: 1, max: count - 1 }), odd).map(([position, replacement]) => {
    let seen = 0;
    return linesOf(JSON.parse(JSON.stringify(bodies, (_, value) => (seen++ === position ? replacement : value))));
  });
}

const linesOf = (bodies: unknown[]) => bodies.map((body) => `${JSON.stringify(body)}\n`).join('');

const loaded = new Engine({ dialect: '9' }).load('i', [{ _id: '1', ...DOCUMENT }], DEFINITION);

it.each(REQUESTS)(
  'a mangled %s %s gets an answer or a clear error, and leaves the engine sound',
  async (method, path, bodies) => {
    expect((await loaded.fork().request({ method, path, body: linesOf(bodies) })).status).toBeLessThan(300);
    const requests = fc.oneof(
      fc.record({
        path: fc.constant(path),
        body: fc.oneof(mangledText(linesOf(bodies)), mangledValue(bodies), mangledValue(bodies)),
      }),
      fc.record({ path: mangledText(path), body: fc.constant(linesOf(bodies)) }),
    );
    const property = fc.asyncProperty(requests, async (request) => {
      const engine = loaded.fork();
      for (const step of [
        { method, ...request },
        { method: 'POST', path: '/<j-{now%2Fd}>/_doc', body: JSON.stringify(DOCUMENT) },
        { method: 'POST', path: '/_query', body: '{"query": "FROM * METADATA _source"}' },
      ]) {
        expect(bodyText((await engine.request(step)).body)).not.toContain('"engine_exception"');
      }
    });
    await fc.assert(property, RUNS);
    expect(Object.keys(Object.prototype)).toEqual([]);
  },
);

it('the exact JSON reader agrees with the native one', () => {
  const texts = fc.json().chain((text) => fc.oneof(fc.constant(text), mangledText(text)));
  const property = fc.property(texts, (text) => {
    let read;
    try {
      read = parseJsonKeepingNumbers(text);
    } catch (error) {
      expect(error).toBeInstanceOf(JsonSyntaxError);
      if (!/Duplicate field/.test(String(error))) expect(() => JSON.parse(text)).toThrow();
      return;
    }
    fc.pre(!/\/[/*]/.test(text));
    expect(JSON.parse(stringifyJson(read))).toEqual(JSON.parse(text));
  });
  fc.assert(property, { ...RUNS, numRuns: 2000 });
});

it('JSON keeps long numbers and odd keys', () => {
  const text = '{"__proto__":{"n":-9007199254740993},"u":[18446744073709551615,0.5]}';
  expect(stringifyJson(parseJson(text))).toBe(text);
});

it.each(['[', '{"a":'])('a document nested 100,000 deep in %s is refused', async (opening) => {
  const body = `{"deep":${opening.repeat(100_000)}1${(opening === '[' ? ']' : '}').repeat(100_000)}}`;
  const response = await loaded.fork().request({ method: 'POST', path: '/i/_doc', body });
  expect([response.status, bodyText(response.body)]).toEqual([
    400,
    expect.stringContaining('Nesting is deeper than 1000 levels'),
  ]);
});
