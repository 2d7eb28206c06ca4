import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { bodyText, Engine } from '../index.ts';

const MB = 2 ** 20;

async function post(engine, path, body) {
  const response = await engine.request({ method: 'POST', path, body });
  return { ...JSON.parse(bodyText(response.body)), status: response.status };
}
const ask = (engine, query) => post(engine, '/_query', JSON.stringify({ query }));
const refusal = (type, reason = '') => ({ status: 429, error: { type, reason: expect.stringContaining(reason) } });
const tooLarge = (reason) => refusal('circuit_breaking_exception', reason);
const numbered = (length, item) => Array.from({ length }, (_, i) => item(i));
const doubled = (times) => ' | EVAL a = MV_APPEND(a, a)'.repeat(times);
const withRows = (limits, rows) =>
  new Engine({ limits }).load(
    'i',
    numbered(rows, (n) => ({ n })),
  );

describe('memory', () => {
  const engine = withRows({ queryBytes: 8 * MB }, 4096);
  const wide = 'SPACE(500 + n::int % 2)';

  it.each([
    ['a constant that doubles', `ROW a = [1, 2]${doubled(28)} | EVAL n = MV_COUNT(a) | KEEP n`],
    [
      'a constant list in each row',
      `FROM i | EVAL a = [1, 2]${doubled(12)} | STATS SUM(MV_COUNT(MV_SLICE(a, n::int)))`,
    ],
    ['a list that MV_EXPAND repeats', `ROW a = [1, 2]${doubled(12)} | EVAL b = a | MV_EXPAND a | SORT a | LIMIT 1`],
    [
      'columns that each fit',
      `FROM i | EVAL ${numbered(9, (i) => `c${i} = ${wide}`)} | STATS ${numbered(9, (i) => `SUM(LENGTH(c${i}))`)}`,
    ],
    ['a long delimiter', `ROW a = ["x", "y"]${doubled(12)} | EVAL n = LENGTH(MV_CONCAT(a, SPACE(1000000))) | KEEP n`],
    [
      'DISSECT',
      `ROW a = "${'x,'.repeat(9000)}" | DISSECT a "${'%{+b},'.repeat(9000)}" append_separator="${'-'.repeat(99_000)}"`,
    ],
  ])('refuses %s', async (_, query) => {
    expect(await ask(engine, query)).toMatchObject(tooLarge('[request]'));
  });

  it('gives back the memory of arguments and of earlier pages', async () => {
    const query = `FROM i | STATS SUM(LENGTH(${'TRIM(CONCAT("x", '.repeat(8)}${wide}${', "x"))'.repeat(8)}))`;
    const { values } = await ask(withRows({ queryBytes: 8 * MB }, 20_000), query);
    expect(values).toEqual([[20_000 * 516.5]]);
  });

  it.each(['MAX(s)', 'TOP(s, 2, "asc")', 'SAMPLE(s, 2)', 'VALUES(s)'])(
    'counts the strings that %s keeps',
    async (kept) => {
      const query = `FROM i | EVAL s = ${wide} | STATS k = ${kept} BY n | SORT k | LIMIT 1`;
      expect(await ask(withRows({ queryBytes: 8 * MB }, 20_000), query)).toMatchObject(tooLarge());
    },
  );

  it('shares one limit among the running queries, and has it free once they end', async () => {
    const shared = withRows({ allQueriesBytes: 6 * MB }, 40_000);
    const query =
      'FROM i | EVAL s = CONCAT(SPACE(200), n::keyword) | STATS COUNT_DISTINCT(MD5(s)) BY s | STATS n = COUNT(*)';
    const answers = await Promise.all(numbered(8, () => ask(shared, query)));
    const refused = answers.filter(({ status }) => status !== 200);
    expect(refused.length).toBeGreaterThan(0);
    expect(refused).toMatchObject(refused.map(() => tooLarge('the running queries')));
    expect(await ask(shared, query)).toMatchObject({ values: [[40_000]] });
  });

  it('drops the oldest async results that outgrow that limit', async () => {
    const engine = new Engine({ limits: { allQueriesBytes: 2.5 * MB } });
    const body = JSON.stringify({ query: 'ROW a = SPACE(1000000)', keep_on_completion: true });
    const ids = [];
    while (ids.length < 3) ids.push((await post(engine, '/_query/async', body)).id);
    const kept = await Promise.all(ids.map((id) => engine.request({ method: 'GET', path: `/_query/async/${id}` })));
    expect(kept.map(({ status }) => status)).toEqual([404, 200, 200]);
  });
});

describe('regular expressions', () => {
  const endless = `"${'a'.repeat(40)}!"`;

  it.each([
    `ROW a = REPLACE(${endless}, "(a+)+$", "b")`,
    `FROM i | EVAL a = REPLACE(CONCAT(${endless}, n::keyword), "(a+)+$", "b")`,
    `ROW a = "" | WHERE a RLIKE ".*(${numbered(3000, (i) => (i * 7919).toString(36)).join('|')}).*"`,
    `ROW a = ${endless} | GROK a "(?<b>(a+)+)$"`,
  ])('end with the query and let others by: %#', async (query) => {
    const engine = withRows({ queryMillis: 400 }, 2);
    const ended = [];
    const slow = ask(engine, query).finally(() => ended.push('slow'));
    await new Promise((resolve) => setTimeout(resolve, 1));
    await ask(engine, 'ROW a = 1').finally(() => ended.push('quick'));
    expect(await slow).toMatchObject(refusal('timeout_exception'));
    expect(ended).toEqual(['quick', 'slow']);
    expect(() => withRows({ queryMillis: 50 }, 2).query(query)).toThrow('[50ms]');
  });

  it('give their answer after an automaton that takes many turns', async () => {
    const words = numbered(150, (i) => `${i.toString(36)}-${i}`).join('|');
    const query = `ROW a = ["see z-35", "see z-36"] | MV_EXPAND a | WHERE a RLIKE ".*(${words})"`;
    expect(await ask(new Engine(), query)).toMatchObject({ values: [['see z-35']] });
  });

  it('give the same answer from another thread', async () => {
    const slow = `${'a'.repeat(21)}!`;
    const query = `ROW t = "${slow} x1 y2" | GROK t "(a+)+$|%{WORD:w} y%{INT:n:int}" | EVAL t = REPLACE(t, "(a+)+$|(?<l>[xy])(\\\\d)", "$3\${l}")`;
    expect(await ask(new Engine(), `${query} | KEEP t, w, n`)).toMatchObject({ values: [[`${slow} 1x 2y`, 'x1', 2]] });
  });
});

// Read in quadratic time, each of these would take minutes.
it.each([
  ['GROK brackets', `ROW a = "" | GROK a "${'['.repeat(99_000)}"`, 501],
  ['DISSECT references', `ROW a = "" | DISSECT a "${numbered(40_000, (i) => `%{*${i}},%{&${i}}`)}"`, 400],
  ['RLIKE repeats', `ROW a = "" | WHERE a RLIKE "${'a*'.repeat(15_000)}"`, 501],
  ['date sections', `ROW a = DATE_FORMAT("${'['.repeat(99_000)}", NOW())`, 501],
])('refuses a long run of %s', async (_, query, status) => {
  expect((await ask(new Engine(), query)).status).toBe(status);
});

describe('a long bulk request', () => {
  const documents = (count) => '{"index":{}}\n{"n":1}\n'.repeat(count);

  it('is answered in bytes where its items would be a long string', async () => {
    const engine = new Engine();
    const index = 'i'.repeat(250);
    const { status, body } = await engine.request({
      method: 'POST',
      path: `/${index}/_bulk`,
      body: documents(180_000),
    });
    expect([status, body instanceof Uint8Array]).toEqual([200, true]);
    expect(bodyText(body.subarray(-90))).toMatch(/"_seq_no":179999,"_primary_term":1,"status":201}}]}$/);
    expect(engine.query(`FROM ${index} | STATS COUNT(*)`).rows).toEqual([[180_000n]]);
  });

  it('has the same items in every form, wherever a batch ends', async () => {
    const forms = [
      ['', JSON.parse],
      ['&pretty', JSON.parse],
      ['&format=yaml', parseYaml],
    ];
    const property = fc.asyncProperty(fc.nat(600), fc.constantFrom(...forms), async (before, [form, parse]) => {
      const body = `${documents(before + 1)}${'{"index":{"_id":"x"}}\n{"n":"x"}\n'.repeat(300)}`;
      const path = `/i/_bulk?filter_path=errors,items.*.error.type${form}`;
      expect(parse(bodyText((await new Engine().request({ method: 'POST', path, body })).body))).toEqual({
        errors: true,
        items: numbered(300, () => ({ index: { error: { type: 'document_parsing_exception' } } })),
      });
    });
    await fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it('says which documents found the store full', async () => {
    const engine = new Engine({ limits: { storeBytes: 400_000 } });
    const { items } = await post(engine, '/i/_bulk?filter_path=items.*.status', documents(17_000));
    const stored = items.filter(({ index }) => index.status === 201).length;
    expect(items.at(-1).index.status).toBe(429);
    expect(engine.query('FROM i | STATS COUNT(*)').rows).toEqual([[BigInt(stored)]]);
  });
});
