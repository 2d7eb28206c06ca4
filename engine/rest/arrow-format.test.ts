import { tableFromIPC } from 'apache-arrow';
import { expect, it } from 'vitest';
import { Engine } from '../index.ts';

async function arrowOf(query: string) {
  const { body } = await new Engine().request({
    method: 'POST',
    path: '/_query?format=arrow',
    body: JSON.stringify({ query }),
  });
  return tableFromIPC(body as Uint8Array);
}

const ONE = '000000000000f03f';
const TWO = '0000000000000040';

it.each([
  ['null', 'null', 'Null', null],
  ['true', 'boolean', 'Bool', true],
  ['-1', 'integer', 'Int32', -1],
  ['9007199254740993', 'long', 'Int64', 9007199254740993n],
  ['18446744073709551615', 'unsigned_long', 'Uint64', 18446744073709551615n],
  ['0.1', 'double', 'Float64', 0.1],
  ['"é😀"', 'keyword', 'Utf8', 'é😀'],
  ['"1.2.3"::version', 'version', 'Utf8', '1.2.3'],
  ['"1969-12-31T23:59:59.999Z"::datetime', 'date', 'Timestamp<MILLISECOND>', -1],
  ['"1.2.3.4"::ip', 'ip', 'Binary', '01020304'],
  ['"::1"::ip', 'ip', 'Binary', '1'.padStart(32, '0')],
  ['"POINT(1 2)"::geo_point', 'geo_point', 'Binary', `0101000000${ONE}${TWO}`],
  ['"LINESTRING(1 2, 2 1)"::geo_shape', 'geo_shape', 'Binary', `010200000002000000${ONE}${TWO}${TWO}${ONE}`],
  ['"MULTIPOINT(1 2)"::cartesian_shape', 'cartesian_shape', 'Binary', `0104000000010000000101000000${ONE}${TWO}`],
])('encodes %s', async (expression, type, arrowType, expected) => {
  const table = await arrowOf(`ROW a = ${expression}`);
  const [field] = table.schema.fields;
  const value = table.getChild('a')?.get(0);
  expect([field.metadata.get('elastic:type'), String(field.type)]).toEqual([type, arrowType]);
  expect(value instanceof Uint8Array ? Buffer.from(value).toString('hex') : value).toBe(expected);
});

it('keeps every nanosecond', async () => {
  const table = await arrowOf('ROW a = "2024-01-01T00:00:00.123456789Z"::date_nanos');
  expect(table.getChild('a')?.data[0].values[0]).toBe(1704067200123456789n);
});

it('makes lists of a column that has a multivalue', async () => {
  const table = await arrowOf(
    'ROW n = [1, 2, 3] | MV_EXPAND n | EVAL a = CASE(n == 1, 7, n == 2, MV_APPEND(n, n)) | SORT n',
  );
  expect([...(table.getChild('a') ?? [])].map((list) => list && [...list])).toEqual([[7], [2, 2], null]);
});

it('has a schema without rows', async () => {
  const table = await arrowOf('ROW a = 1, b = "x" | LIMIT 0');
  expect([table.numRows, table.schema.names]).toEqual([0, ['a', 'b']]);
});
