// The expected answers are those of Elasticsearch 8.19.21.
import { expect, it } from 'vitest';
import { parse as parseYaml } from 'yaml';
import { bodyText, Engine } from '../../index.ts';

const id = 'a"\\$&é';
const body = [
  ...[{ index: { _id: id } }, { n: 1 }, { index: { _id: id } }, { n: 2 }],
  ...[{ create: { _id: 'b' } }, { n: 'x' }, { delete: { _id: 'c' } }],
]
  .map((line) => `${JSON.stringify(line)}\n`)
  .join('');

async function bulk(parameters, sent = body) {
  return bodyText((await new Engine().request({ method: 'POST', path: `/i/_bulk${parameters}`, body: sent })).body);
}

it.each([
  ['', JSON.parse],
  ['?pretty', JSON.parse],
  ['?format=yaml', parseYaml],
])('answers for each item of POST /_bulk%s', async (parameters, parse) => {
  const written = { _index: 'i', _shards: { successful: 1, failed: 0 }, _primary_term: 1 };
  expect(parse(await bulk(parameters))).toMatchObject({
    errors: true,
    items: [
      { index: { ...written, _id: id, _version: 1, result: 'created', _seq_no: 0, status: 201 } },
      { index: { ...written, _id: id, _version: 2, result: 'updated', _seq_no: 1, status: 200 } },
      { create: { _index: 'i', _id: 'b', status: 400, error: { type: 'document_parsing_exception' } } },
      { delete: { ...written, _id: 'c', _version: 1, result: 'not_found', _seq_no: 2, status: 404 } },
    ],
  });
});

it('filters the items', async () => {
  const refreshed = { index: { _id: id, forced_refresh: true } };
  expect(JSON.parse(await bulk('?refresh=true&filter_path=items.*._id,items.*.forced_refresh'))).toEqual({
    items: [refreshed, refreshed, { create: { _id: 'b' } }, { delete: { _id: 'c', forced_refresh: true } }],
  });
});

it('numbers the items of a long request', async () => {
  const { items } = JSON.parse(await bulk('', '{"index":{}}\n{"n":1}\n'.repeat(1000)));
  expect(items.map(({ index }) => index._seq_no)).toEqual(Array.from({ length: 1000 }, (_, i) => i));
  expect(new Set(items.map(({ index }) => index._id)).size).toBe(1000);
});
