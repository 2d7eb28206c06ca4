import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { packagePath } from '../targets/index.ts';
import { ElasticsearchError, Engine } from './public.ts';

const examples = readFileSync(packagePath('docs', 'library.md'), 'utf8').match(/(?<=```js\n)[^`]+(?=```)/g) ?? [];

it('runs the examples of the manual, as one program, against the built package', async () => {
  expect(examples.length).toBeGreaterThan(1);
  const program = examples.join('\n');
  const { stderr } = await promisify(execFile)(process.execPath, ['--input-type=module', '-e', program], {
    cwd: packagePath(),
  });
  expect(stderr).toBe('');
});

it('loads bigints, dates and ids', () => {
  const engine = new Engine().load('i', [{ _id: 7, n: 9007199254740993n, at: new Date(0) }]);
  expect(engine.query('FROM i METADATA _id').records).toEqual([
    { _id: '7', n: 9007199254740993n, at: '1970-01-01T00:00:00.000Z' },
  ]);
});

it('names the document that it cannot load, and keeps those before it', () => {
  const engine = new Engine();
  expect(() => engine.load('i', [{ n: 1 }, { n: 'x' }])).toThrow(
    /position 1 .*failed to parse field \[n\] of type \[long\]/,
  );
  expect(engine.query('FROM i').rows).toEqual([[1n]]);
});

it('checks params as a request would', () => {
  const params = [{ a: 1 }, 2];
  expect(() => new Engine().query('ROW a = ?', { params })).toThrow(ElasticsearchError);
  expect(new Engine().answer({ query: 'ROW a = ?', params })).toMatchObject({
    status: 400,
    type: 'x_content_parse_exception',
  });
});

it('refuses to guess the values of a field that it cannot compute', () => {
  const mappings = { properties: { twice: { type: 'long', script: 'emit(2)' } } };
  const engine = new Engine().load('i', [{ n: 1 }], { mappings });
  expect(engine.answer({ query: 'FROM i' })).toMatchObject({ status: 501 });
  expect(engine.query('FROM i | KEEP n').rows).toEqual([[1n]]);
});

it('refuses a synthetic source with a field that it cannot rebuild', () => {
  const source = (document: object) =>
    new Engine()
      .load('i', [document], { settings: { mode: 'logsdb' }, mappings: { properties: { p: { type: 'geo_point' } } } })
      .answer({ query: 'FROM i METADATA _source | KEEP _source' });
  const canonical = { '@timestamp': '2024-01-01T00:00:00.000Z', host: { name: 'a' } };
  expect(source(canonical)).toMatchObject({ rows: [[canonical]] });
  expect(source({ ...canonical, p: [1, 2] })).toMatchObject({ status: 501 });
});

it('keeps each fork equal to a plain model of its own writes', async () => {
  const step = fc.record({
    on: fc.nat(),
    action: fc.constantFrom('put', 'put', 'put', 'delete', 'fork'),
    id: fc.constantFrom('a', 'b', 'c', 'd'),
    words: fc.subarray(['w', 'x', 'y', 'z']),
  });
  const mappings = { properties: { words: { type: 'keyword' }, size: { type: 'integer' } } };
  const property = fc.asyncProperty(fc.array(step, { size: 'medium' }), async (steps) => {
    const forks = [{ engine: new Engine().load('i', [], { mappings }), model: new Map<string, string[]>() }];
    for (const { on, action, id, words } of steps) {
      const { engine, model } = forks[on % forks.length];
      if (action === 'fork') forks.push({ engine: engine.fork(), model: new Map(model) });
      else if (action === 'put') {
        engine.load('i', [{ _id: id, words, size: words.length }]);
        model.set(id, words);
      } else {
        await engine.request({ method: 'DELETE', path: `/i/_doc/${id}` });
        model.delete(id);
      }
    }
    for (const { engine, model } of forks) {
      const expected = [...model]
        .sort()
        .map(([id, words]) => [id, words.length > 1 ? words : (words[0] ?? null), words.length]);
      expect(engine.query('FROM i METADATA _id | SORT _id | KEEP _id, words, size').rows).toEqual(expected);
    }
  });
  await fc.assert(property, { seed: 7 });
});

it('keeps values through compaction, and when a column gives up its dictionary', () => {
  const count = 70_000;
  const documents = (round: number) => Array.from({ length: count }, (_, n) => ({ _id: n, word: `${round}-${n}` }));
  const engine = new Engine().load('i', documents(1), { mappings: { properties: { word: { type: 'keyword' } } } });
  const before = engine.fork();
  engine.load('i', documents(2));
  const query = (round: number) =>
    `FROM i METADATA _id | STATS COUNT(*), COUNT(*) WHERE word == CONCAT("${round}-", _id)`;
  expect([before.query(query(1)).rows, engine.query(query(2)).rows]).toEqual(
    Array(2).fill([[BigInt(count), BigInt(count)]]),
  );
});
