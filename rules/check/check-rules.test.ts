import { describe, expect, it } from 'vitest';
import { checkRules, readSchema } from '../index.ts';

const resultsOf = async (file, text, options = {}) => (await checkRules([{ file, text }], options)).results;
const found = async (file, text, options = {}) =>
  (await resultsOf(file, text, options))
    .flatMap(({ problems = [] }) => problems)
    .map(({ line, column, name }) => `${line}:${column} ${name}`);
const withSchemas = (...schemas) => ({
  schemas: schemas.map((it) => readSchema('schema', typeof it === 'string' ? it : JSON.stringify(it))),
});
const rule = (query, head = '') => `${head}[rule]\ntype = "esql"\nquery = ${query}\n`;

describe('places', () => {
  it.each([
    ['a.esql', 'ROW a = 1;\r\n\r\nROW a = "😀"\r\n| EVAL b = "😀" == NOPE(a)', '4:19 unknown-function'],
    ['a.eql', 'any where a == ";"; // one\nany where\n  nope(a)', '3:3 unknown-function'],
    ['a.toml', rule(`'''\nROW a = 1\n| KEEP b\n'''`), '5:8 unknown-field'],
    ['a.toml', rule(`"ROW a = \\"\\u00e9\\"\\n| KEEP b"`), '3:37 unknown-field'],
    ['a.toml', rule(`"""\nROW a = 1 | KEEP \\\n   b"""`), '5:4 unknown-field'],
    ['a.toml', `[hunt]\nlanguage = ["ES|QL", "SQL"]\nquery = ['SELECT 1', '''\nROW a =\n''']`, '4:8 syntax'],
    ['a.toml', '[rule]\nquery = FROM\n', '2:9 unreadable'],
    ['a.esql', 'FROM a | WHERE b RLIKE "(c"', '1:24 invalid'],
    ['a.esql', 'FROM a | WHERE KQL("b:1 and c:2)")', '1:32 syntax'],
    ['a.toml', `[rule]\ntype = "query"\nquery = '''\na:1 and\nb:(2 or 3))\n'''`, '5:11 syntax'],
    ['a.ndjson', '\n{"type":"esql","language":"esql","query":"ROW a = 1\\n| KEEP b"}', '2:61 unknown-field'],
    [
      'a.ndjson',
      '{"formatVersion":1,"id":"x","request":{"query":"ROW a = ? | KEEP b","params":[1]}}',
      '1:66 unknown-field',
    ],
  ])('in %s: %s', async (file, text, place) => expect(await found(file, text)).toEqual([place]));

  it('skips other languages, and rules without a query', async () => {
    const text =
      '{"rule_id":"a","type":"machine_learning"}\n{"rule_id":"b","type":"query","language":"lucene","query":"a:("}';
    expect((await resultsOf('a.ndjson', text)).map(({ verdict }) => verdict)).toEqual(['skipped', 'skipped']);
  });
});

describe('releases', () => {
  const join = `'FROM a | LOOKUP JOIN b ON c'`;

  it('names the first that accepts a query, and those that refuse it', async () => {
    const [result] = await resultsOf('a.toml', rule(join), { dialects: ['8.17', '9'] });
    expect(result).toMatchObject({ verdict: 'mismatch', firstRelease: '8.18' });
    expect(result.problems).toMatchObject([{ releases: ['8.17'], suggestion: 'the query needs 8.18' }]);
  });

  it.each([
    ['8.17.0', join, ['5:19 min-stack-version']],
    ['8.18.0', join, []],
    ['8.3.0', `'FROM a'`, []],
    ['9.0.0', `'FROM a | SAMPLE 0.5'`, ['5:19 syntax', '5:19 min-stack-version']],
    ['9.2.0', `'FROM a | INLINE STATS COUNT(*)'`, []],
  ])('holds min_stack_version %s against %s', async (version, query, problems) => {
    expect(await found('a.toml', rule(query, `[metadata]\nmin_stack_version = "${version}"\n`))).toEqual(problems);
  });
});

describe('schemas', () => {
  const properties = { host: { properties: { name: { type: 'keyword' }, cores: { type: 'long' } } } };
  const query = 'FROM logs-a\n| WHERE host.nmae == "a"\n| WHERE host.cores LIKE "a"\n| WHERE zone.id == 1';

  it.each([
    { properties },
    { mappings: { properties } },
    { '.ds-logs-a-2025.01.01-000001': { mappings: { properties } } },
    { index_patterns: ['logs-*'], template: { mappings: { properties } } },
    {
      index_templates: [
        { name: 't', index_template: { index_patterns: 'logs-*', template: { mappings: { properties } } } },
      ],
    },
    { 'host.name': 'keyword', 'host.cores': 'long' },
    { 'logs-*': { host: { name: 'keyword', cores: 'long' } }, 'other-*': { 'zone.name': 'keyword' } },
    'host.name:\n  flat_name: host.name\n  type: keyword\nhost.cores:\n  flat_name: host.cores\n  type: long',
    '- name: host\n  type: group\n  fields:\n    - name: name\n      external: ecs\n    - name: cores\n      type: long',
  ])('reads %j', async (schema) => {
    const [{ problems }] = await resultsOf('a.esql', query, withSchemas(schema));
    expect(problems).toMatchObject([
      { line: 2, name: 'unknown-field', suggestion: 'did you mean [host.name]?' },
      { line: 3, name: 'invalid' },
      { line: 4, name: 'taken-on-trust' },
    ]);
  });

  it('refuses a file that declares nothing', () => {
    expect(() => readSchema('a.json', '{"version": 1}')).toThrow('a.json declares no fields');
  });

  it('trusts nothing in a complete schema', async () => {
    const options = { ...withSchemas({ properties }), completeSchema: true };
    expect(await found('a.esql', 'FROM a | KEEP zone', options)).toEqual(['1:15 unknown-field']);
  });

  it('leaves open what a join adds, and what is in an open object', async () => {
    const text = 'FROM a | WHERE labels.x == 1 | LOOKUP JOIN b ON host.name | KEEP host.owner';
    const [result] = await resultsOf('a.esql', text, withSchemas({ properties }, { labels: 'object' }));
    expect(result.verdict).toBe('match');
  });

  it('sees a type that differs between indices', async () => {
    const index = (type) => ({ mappings: { properties: { n: { type } } } });
    const options = withSchemas({ a1: index('long'), a2: index('keyword') });
    expect(await found('a.esql', 'FROM a* | WHERE n > 1; FROM a1 | WHERE n > 1', options)).toEqual(['1:17 invalid']);
  });

  it('holds EQL and KQL to it', async () => {
    const options = withSchemas({ properties });
    const eql = 'sequence by host.nam\n[a where host.cores : "x"]\n[b where ?host.other == 1]';
    expect(await found('a.eql', eql, options)).toEqual(['1:13 unknown-field', '2:10 invalid']);
    expect(await found('a.eql', 'any where host.name > 9', options)).toEqual(['1:11 mismatched-type']);
    const kql = `[rule]\ntype = "query"\nquery = 'host.nam:a and host.cores:(1 or x) and host.*:b'`;
    expect(await found('a.toml', kql, options)).toEqual(['3:10 unknown-field', '3:42 invalid']);
  });
});

describe('warnings', () => {
  const options = withSchemas({ tags: { flat_name: 'tags', type: 'keyword', normalize: ['array'] } });
  const warningsOf = async (rest, more = {}) =>
    (await resultsOf('a.esql', `FROM a | ${rest}`, { ...options, ...more }))[0].problems.flatMap((it) =>
      it.severity === 'notice' ? [] : it.name,
    );

  it.each([
    ['array-comparison', 'WHERE tags IN ("a", "b")', 'MV_EXPAND tags | WHERE tags IN ("a", "b")'],
    ['negation-drops-missing', 'WHERE u != "root"', 'WHERE u != "root" OR u IS NULL'],
    ['negation-drops-missing', 'WHERE NOT u LIKE "a*"', 'WHERE u LIKE "*b" | WHERE NOT u LIKE "a*"'],
    ['negation-drops-missing', 'WHERE u NOT IN ("a", "b")', 'WHERE COALESCE(u, "") NOT IN ("a", "b")'],
    ['never-true', 'WHERE u == "a" | WHERE u IN ("b", "c")', 'WHERE u == "a" | EVAL u = v | WHERE u == "b"'],
    ['never-true', 'WHERE n > 5 AND 5 >= n', 'WHERE n >= 5 AND 5 >= n'],
    ['never-true', 'WHERE u == null', 'WHERE u IS NULL'],
    ['never-true', 'WHERE TO_LOWER(u) LIKE "A*"', 'WHERE TO_UPPER(u) LIKE "A*"'],
    ['like-percent', 'WHERE u LIKE "%admin%"', 'WHERE u LIKE "*%TEMP%*" OR u LIKE "a%20b"'],
    ['stats-after-limit', 'LIMIT 9 | STATS COUNT(*)', 'SORT n | LIMIT 9 | STATS COUNT(*)'],
    ['known-bug', 'STATS PERCENTILE(n, 99.9)', 'STATS PERCENTILE(n, 99)'],
    ['known-bug', 'WHERE n IS NULL AND (m == 2 OR n == 4)', 'WHERE n IS NULL AND m == 2'],
    ['misspelt-field', 'KEEP tgas', 'KEEP other'],
  ])('%s: %s', async (name, wrong, right) => {
    expect(await warningsOf(wrong)).toEqual([name]);
    expect(await warningsOf(right)).toEqual([]);
    expect(await warningsOf(wrong, { ignore: [name] })).toEqual([]);
    expect(await warningsOf(`/* esql-parity-ignore ${name} */ ${wrong}`)).toEqual([]);
  });

  it('knows a bug only in its releases', async () => {
    expect(await warningsOf('STATS PERCENTILE(n, 99.9)', { dialects: ['9'] })).toEqual([]);
  });
});
