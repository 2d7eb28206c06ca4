// Expected values follow Elastic's documents on views, unmapped fields and runtime search.
import { describe, expect, it } from 'vitest';
import { Engine } from '../../index.ts';

const mapped = (properties, more = {}) => ({ mappings: { properties, ...more } });
const nine = (dialect = '9') =>
  new Engine({ dialect }).load(
    't',
    [1, 2, 3].map((n) => ({ n, tags: n === 1 ? [1, 2] : n })),
  );
const putView = (engine, name, query) =>
  engine.request({ method: 'PUT', path: `/_query/view/${name}`, body: JSON.stringify({ query }) });

describe('a view', () => {
  it('is read by name and by wildcard, beside indices and within views', async () => {
    const engine = nine();
    await putView(engine, 'v_low', 'FROM t | WHERE n < 3');
    await putView(engine, 'v_one', 'FROM v_low | WHERE n == 1');
    const count = (from) => engine.query(`FROM ${from} | STATS COUNT(*)`).rows[0][0];
    expect(['v_one', 'v_*', 't, v_low', 'v_*, -v_one', '*'].map(count)).toEqual([1n, 3n, 5n, 2n, 6n]);
  });

  it('names itself in a warning', async () => {
    const engine = nine();
    await putView(engine, 'v', 'FROM t | EVAL x = tags + 1');
    expect(engine.query('FROM v | LIMIT 9').warnings[0]).toMatch(
      /^Line 1:19 \(in view \[v\]\): evaluation of \[tags \+ 1\]/,
    );
  });

  it('may not lead back to itself', async () => {
    const engine = nine();
    await putView(engine, 'a', 'FROM b');
    await putView(engine, 'b', 'FROM a');
    expect(() => engine.query('FROM a')).toThrow(/circular view reference 'a': a -> b -> a/);
  });

  it('is listed, deleted, and refused where its name is taken or its query wrong', async () => {
    const engine = nine();
    const status = async (method, path) => (await engine.request({ method, path })).status;
    expect((await putView(engine, 't', 'ROW a = 1')).status).toBe(400);
    expect((await putView(engine, 'v', 'ROW')).status).toBe(400);
    await putView(engine, 'v', 'ROW a = 1');
    const { body } = await engine.request({ method: 'GET', path: '/_query/view' });
    expect(JSON.parse(String(body))).toEqual({ views: [{ name: 'v', query: 'ROW a = 1' }] });
    expect([await status('DELETE', '/_query/view/v'), await status('GET', '/_query/view/v')]).toEqual([200, 404]);
  });
});

describe('unmapped_fields = "load"', () => {
  const engine = new Engine({ dialect: '9' })
    .load('a', [{ n: 1, s: 'one' }], mapped({ n: { type: 'long' }, s: { type: 'text' } }))
    .load('b', [{ n: '2', s: 'two', o: { k: 7 } }], mapped({}, { dynamic: false }));
  const rows = (commands) => engine.query(`SET unmapped_fields = "load"; FROM a, b | SORT n | ${commands}`).rows;

  it('reads a named field as a keyword', () => expect(rows('KEEP o.k')).toEqual([[null], ['7']]));
  it('converts a partly mapped field to its type', () => expect(rows('KEEP n')).toEqual([[1n], [2n]]));
  it('loads partly mapped text only under a cast', () => {
    expect(rows('EVAL k = s::keyword | KEEP s, k')).toEqual([
      ['one', 'one'],
      [null, 'two'],
    ]);
  });
});

describe('by release', () => {
  const outcome = (dialect, query) => {
    const engine = nine(dialect)
      .load('ms', [{ at: 5 }], mapped({ at: { type: 'date' } }))
      .load('ns', [{ at: '2020-01-01T00:00:00.000000001Z' }], mapped({ at: { type: 'date_nanos' } }))
      .load(
        'many',
        Array.from({ length: 1100 }, (_, n) => ({ n })),
      );
    const answer = engine.answer({ query });
    return answer.ok ? answer.rows.flat() : answer.status;
  };

  it.each([
    ['FROM none* | STATS COUNT(*)', '8.19', 400, [0n]],
    ['FROM ms, ns | STATS MIN(at)', '8.19', 400, ['1970-01-01T00:00:00.005Z']],
    ['FROM many | FORK (WHERE true) (WHERE false) | STATS COUNT(*)', '9.3', [1000n], [1100n]],
    ['ROW s = TO_TEXT("The quick fox") | WHERE MATCH(s, "FOX jumps") | STATS COUNT(*)', '8.19', 400, [1n]],
    ['ROW s = ["a b", "c"] | WHERE s : "a" | STATS COUNT(*)', '9.4', 400, [0n]],
    ['FROM t | SORT n | LIMIT 1 BY n > 1 | KEEP n', '9.3', 400, [1n, 2n]],
    ['PROMQL index=m step=1m v=(sum by (a) (rate(x{b=~"c|d"}[5m]))) | SORT v', '8.19', 400, 501],
    ['ROW a = "x" | RERANK "q" ON a WITH {"inference_id": "m"} | SORT _score', '8.19', 400, 501],
    ['ROW a = "x" | COMPLETION b = a WITH {"inference_id": "m"} | KEEP c', '8.16', 400, 400],
  ])('%s', (query, older, before, after) => {
    expect([outcome(older, query), outcome('9', query)]).toEqual([before, after]);
  });
});

it('says which cluster answered, on request', async () => {
  const body = JSON.stringify({ query: 'FROM t', include_execution_metadata: true });
  const response = await nine().request({ method: 'POST', path: '/_query', body });
  expect(JSON.parse(String(response.body))._clusters).toMatchObject({
    total: 1,
    details: { '(local)': { status: 'successful', indices: 't', _shards: { total: 1, failed: 0 } } },
  });
});
