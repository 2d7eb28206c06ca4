import fc from 'fast-check';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { engineTarget, FileError } from '../../targets/index.ts';
import { mangled, temporaryFolder } from '../../test-support/index.ts';
import { inlineDataset, loadData, readData, writeDatasets } from '../index.ts';

type Files = Record<string, string | Uint8Array>;

async function tableIn(folder: string, query: string, encoding?: string) {
  const [target, notes] = [engineTarget(), [] as string[]];
  await loadData(target, await readData([folder], { encoding, log: (line) => notes.push(line) }));
  const answer = await target.query({ query });
  if (!answer.ok) throw new Error(answer.reason);
  return { columns: answer.columns.map(({ name, type }) => `${name}:${type}`).join(), rows: answer.rows, notes };
}

const table = (files: Files, query = 'FROM t', encoding?: string) => tableIn(temporaryFolder(files), query, encoding);

const CLEAN = 'a,b,c,d\n1,Zoë,1234.5,2024-01-31\n2,"x, ""y""",,2024-02-01\n';
const CLEAN_TABLE = {
  columns: 'a:long,b:keyword,c:double,d:date',
  rows: [
    [1n, 'Zoë', 1234.5, '2024-01-31T00:00:00.000Z'],
    [2n, 'x, "y"', null, '2024-02-01T00:00:00.000Z'],
  ],
};

describe('CSV', () => {
  it.each<[string, Files]>([
    ['clean', { 't.csv': CLEAN }],
    ['with a byte-order mark and CR LF', { 't.csv': `\ufeff${CLEAN.replaceAll('\n', '\r\n')}` }],
    ['with CR alone', { 't.csv': CLEAN.replaceAll('\n', '\r') }],
    ['in UTF-16', { 't.csv': Buffer.from(`\ufeff${CLEAN}`, 'utf16le') }],
    ['in unmarked UTF-16 BE', { 't.csv': Buffer.from(CLEAN, 'utf16le').swap16() }],
    ['gzipped', { 'T.CSV.gz': gzipSync(CLEAN) }],
    ['with a title and empty rows', { 't.csv': `Sales,,,\n\n${CLEAN},,,\n\n` }],
    ['with a header of two rows', { 't.csv': `Who,,What,\n${CLEAN}` }],
    [
      'in full-width digits',
      { 't.csv': CLEAN.replace(/[\d.-]/g, (it) => String.fromCharCode(it.charCodeAt(0) + 0xfee0)) },
    ],
    ['with tabs', { 't.tsv': 'a\tb\tc\td\n1\tZoë\t1234.5\t2024-01-31\n2\tx, "y"\t\t2024-02-01' }],
    ['from a German Excel', { 't.csv': 'sep=;\na;b;c;d;\n1;Zoë;1.234,5;31.01.2024;\n2;"x, ""y""";#N/A;01.02.2024;' }],
    [
      'from an American Excel',
      { 't.csv': 'a, b, c, d\n1, Zoë, "1,234.50", 1/31/2024 12:00 AM\n2, "x, ""y""", , 2/1/2024' },
    ],
  ])('reads a file %s', async (_, files) => {
    expect(await table(files)).toMatchObject(CLEAN_TABLE);
  });

  it('reads a code page only when told which', async () => {
    const files = { 't.csv': Buffer.from(CLEAN, 'latin1') };
    await expect(table(files)).rejects.toThrow(/t\.csv:2: the text is not valid UTF-8.*--encoding/);
    expect(await table(files, 'FROM t', 'windows-1252')).toMatchObject(CLEAN_TABLE);
  });

  it('keeps codes and long numbers exact, and __proto__ a field', async () => {
    expect(
      await table({ 't.csv': '__proto__,big,huge,zip\ntrue,9007199254740993,99999999999999999999,01234' }),
    ).toMatchObject({
      columns: '__proto__:boolean,big:long,huge:keyword,zip:keyword',
      rows: [[true, 9007199254740993n, '99999999999999999999', '01234']],
    });
  });

  it('types a column by all of its rows, over many chunks', async () => {
    const rows = Array.from({ length: 6000 }, (_, at) => `${at},"é\n${'é'.repeat(30)}"\n`).join('');
    const found = await table({ 't.csv': `n,s\n${rows}0.5,x\n` }, 'FROM t | STATS SUM(n), COUNT_DISTINCT(s)');
    expect(found.rows).toEqual([[17_997_000.5, 2n]]);
  });

  it.each([
    ['a,b\n1,x\nmany,y\n3,z', 't.csv:3: "many" is no number like the others, so column a is a keyword'],
    ['a\n1\n2\n2.5\n10²\n3', 't.csv:5: "10²" is no number'],
    ['a\n7\n2024-01-30\n2024-01-31', 't.csv:2: "7" is no date'],
    [
      'a\n2024-01-01T00:00:00Z\n2023-02-29T00:00:00Z\n2024-02-29T00:00:00Z',
      't.csv:3: "2023-02-29T00:00:00Z" is no date',
    ],
    ['a\n$5\n$7.50', 't.csv:2: "$5" is a number with a unit'],
    ['a\n12 kg\n5%', 't.csv:2: "12 kg" is a number with a unit'],
    ['a\n1/31/24\n2/1/24', 't.csv:2: "1/31/24" is a date without its century'],
    ['orderDate,n\n45322,45322\n45336.5,45336', 't.csv:2: "45322" may be a spreadsheet\'s number for a date'],
    ['a,n\nx,1\ny,2\nTotal,3', 't.csv:4: this looks like a row of totals'],
  ])('points out what may not be meant in %j', async (text, note) => {
    expect((await table({ 't.csv': text })).notes).toEqual([expect.stringContaining(note)]);
  });

  it('keeps a header that merely lacks a name', async () => {
    expect(await table({ 't.csv': 'a,,c\nx,y,z\nu,v,w\nq,r,s' })).toMatchObject({
      columns: 'a:keyword,c:keyword,column_2:keyword',
      notes: [],
    });
  });

  it('follows a mapping beside the file', async () => {
    const mapping = '{"mappings":{"properties":{"a":{"type":"keyword"},"d":{"type":"date","format":"dd/MM/yyyy"}}}}';
    expect((await table({ 't.csv': 'a,d,n\n1,01/02/2024,5', 't.mapping.json': mapping })).rows).toEqual([
      ['1', '2024-02-01T00:00:00.000Z', 5n],
    ]);
  });
});

describe('JSON', () => {
  const documents = ['{"n":1,"s":"}\\""}', '{"n":1.1}'];
  it.each<[string, Files]>([
    ['lines', { 't.ndjson': documents.join('\n\n') }],
    [
      'an array',
      {
        't.json': JSON.stringify(
          documents.map((text) => JSON.parse(text)),
          null,
          2,
        ),
      },
    ],
    ['the bulk format', { 'other.jsonl': documents.map((text) => `{"index":{"_index":"t"}}\n${text}\n`).join('') }],
    ['search hits', { 't.json': documents.map((text, at) => `{"_id":"${at}","_source":${text}}`).join('\n') }],
  ])('reads %s, and loses no fraction', async (_, files) => {
    expect((await table(files, 'FROM t | KEEP n, s')).rows).toEqual([
      [1, '}"'],
      [1.1, null],
    ]);
  });

  it('points out dates and numbers that become text', async () => {
    const lines = '{"d":"31.01.2024","n":"1.5","id":"7","v":"1.2","iso":"2024-01-31"}\n{"d":"01.02.2024","v":"beta"}';
    expect((await table({ 't.ndjson': lines })).notes).toEqual([
      expect.stringContaining('t.ndjson:1: "31.01.2024" is a string, so field d is text'),
      expect.stringContaining('t.ndjson:1: "1.5" is a string, so field n is text'),
    ]);
  });

  it('reads strings that cross chunks', async () => {
    const lines = Array.from({ length: 3000 }, (_, n) => JSON.stringify({ n, s: '{"\\'.repeat(50) })).join('\n');
    expect((await table({ 't.ndjson': lines }, 'FROM t | STATS COUNT(*), MIN(LENGTH(s))')).rows).toEqual([
      [3000n, 150],
    ]);
  });
});

describe('data sets', () => {
  const typed = '_id,k:keyword,n:integer,n.long:long\n// a comment\nx, a\\,b ,[2,1],9\ny,,[],9';
  const mapping = '{"properties":{"k":{"type":"keyword"},"n":{"type":"integer","fields":{"long":{"type":"long"}}}}}';

  it("reads Elastic's CSV through a datasets.json", async () => {
    const entry = { data: 'd.csv', mapping: 'm.json', noSubfields: true, typeOverrides: { k: 'text' } };
    expect(
      await table(
        { 'd.csv': typed, 'm.json': mapping, 'datasets.json': JSON.stringify({ t: entry }) },
        'FROM t METADATA _id',
      ),
    ).toMatchObject({
      columns: 'k:text,n:integer,n.long:long,_id:keyword',
      rows: [
        ['a,b', [1, 2], [1n, 2n], 'x'],
        [null, null, null, 'y'],
      ],
    });
  });

  it.each(['k,n\na\\,b,1', 'k;n\na,b;1', '"k","n"\n"a,b","1"'])(
    'tells the kind of the mapped file %j',
    async (text) => {
      const files = { 'd.csv': text, 'm.json': mapping, 'datasets.json': '{"t":{"data":"d.csv","mapping":"m.json"}}' };
      expect((await table(files, 'FROM t | KEEP k, n')).rows).toEqual([['a,b', 1]]);
    },
  );

  it("finds the indices and policies of Elastic's fixtures folder", async () => {
    const files = {
      'data/employees.csv': typed,
      'mapping-default.json': mapping,
      'data/languages.csv': 'k:keyword,name:keyword\na\\,b,found',
      'enrich-policy-languages.json': '{"match":{"indices":"languages","match_field":"k","enrich_fields":["name"]}}',
    };
    const query =
      'FROM employees | ENRICH languages_policy | RENAME name AS first | LOOKUP JOIN languages_lookup ON k | KEEP first, name';
    expect((await table(files, query)).rows).toEqual([
      ['found', 'found'],
      [null, null],
    ]);
  });

  it("reads today's layout of Elastic's checkout, with the indices that its Java source lists", async () => {
    const folder = temporaryFolder({
      'resources/data/employees.csv': 'k:keyword,n:integer\na,1',
      'resources/index/mappings/mapping-default.json': '{"properties":{"k":{"type":"keyword"},"n":{"type":"integer"}}}',
      'resources/index/settings/joined.json': '{"index":{"mode":"lookup"}}',
      'resources/enrich/policy/enrich-policy-a.json':
        '{"match":{"indices":"wide","match_field":"k","enrich_fields":["n"]}}',
      'resources/views/few.esql': 'FROM wide\n| LIMIT 1\n',
      'java/org/elasticsearch/xpack/esql/CsvTestsDataLoader.java': `of(
        new TestDataset("employees", "mapping-default.json", "employees.csv").withIndex("wide")
          .withTypeMapping(Map.of("n", "long")).withSetting("joined.json"));`,
    });
    const { datasets, policies, views } = await readData([join(folder, 'resources')]);
    expect([datasets, policies].map((all) => all.map(({ name }) => name))).toEqual([['wide'], ['a_policy']]);
    expect(await datasets[0].definition()).toMatchObject({
      mappings: { properties: { n: { type: 'long' } } },
      settings: { index: { mode: 'lookup' } },
    });
    expect(views).toEqual([{ name: 'few', query: 'FROM wide\n| LIMIT 1' }]);
  });

  it('writes data sets that read back', async () => {
    const folder = temporaryFolder();
    const mappings = { properties: { n: { type: 'long' } } };
    await writeDatasets(folder, [inlineDataset('t', { mappings }, [{ _id: 'a', n: 2n ** 62n + 1n }])]);
    await writeDatasets(folder, [inlineDataset('u', { mappings }, [])]);
    expect((await tableIn(folder, 'FROM t, u METADATA _id')).rows).toEqual([[2n ** 62n + 1n, 'a']]);
  });
});

it.each<[Files, string]>([
  [{ 't.csv': 'a,b\n"1\n",2\n3,4,5\n6,7' }, 't.csv:4: the row has 3 cells, and the header 2'],
  [{ 't.csv': 'a,b\n1,2\n3,"4\n5,6' }, 't.csv:3: a quote is not closed'],
  [{ 't.csv': 'a,a\n1,2' }, 't.csv:1: the header has the name "a" twice'],
  [{ 't.csv': '1,2\n3,4' }, 't.csv:1: expected a header'],
  [{ 't.csv': 'a,d\nx,01/02/2024' }, 't.csv:2: "01/02/2024" in column d may be'],
  [{ 't.csv': 'a;n\nx;1.234' }, 't.csv:2: "1.234" in column n may be 1.234 or 1234'],
  [{ 't.csv': 'a:integer\n[1,2' }, 't.csv:2: a multivalue lacks its closing ]'],
  [{ 't.csv': 'a:integer\n1\nx' }, 't.csv:3: the index t refuses a document'],
  [{ 't.csv': 'PK\x03\x04' }, 'Excel workbook'],
  [{ 't.csv.gz': gzipSync(CLEAN).subarray(0, 30) }, 'the gzip data is cut short'],
  [{ 't.ndjson': '{"a":1}\n{"a":}' }, 't.ndjson:2: not JSON'],
  [{ 't.json': '[{"a":1},\n{"a":2}' }, 't.json:2: the array is not closed'],
  [{ 't.ndjson': '{"index":{}}\n{}\n{"delete":{"_id":"1"}}' }, 't.ndjson:3: expected an index or create action'],
  [{ 't.csv': CLEAN, 't.json': '{}' }, 'would both be the index t'],
  [{ 'datasets.json': '{"t":{"dta":"x"}}' }, 't: unknown key "dta"'],
  [{ 'datasets.json': '{"t":{"data":"x.csv"}}' }, 'x.csv: no such file'],
  [{ 'datasets.json': '{"*":{}}' }, 'cannot be the name of an index'],
])('refuses %j with its place and cause', async (files, message) => {
  await expect(table(files)).rejects.toThrow(message);
});

it.each([
  ['t.csv', `Title\n${CLEAN}3,x,"1,5",1/2/2024 10:00`],
  ['typed.csv', 'a:keyword,b:integer_range,c:long\n"x\\n\\,",1..2,[1,2]\n'],
  ['t.json', '[{"a":"x\\"",\n"b":{"c":[1.5]}},{"_id":1,"_source":{}}]'],
  ['t.ndjson', '{"index":{"_id":1,"_index":"u"}}\n{"a":1}\n{"create":{}}\n{"a":2}\n'],
])('reads a mangled %s as documents, or refuses it as a file', async (name, sample) => {
  const file = join(temporaryFolder(), name);
  const property = fc.asyncProperty(mangled(sample), async (text) => {
    writeFileSync(file, text);
    try {
      for (const dataset of (await readData([file])).datasets) {
        for await (const batch of dataset.documents())
          for (const { source } of batch) expect(source).toMatch(/^\{[^\n]*\}$/);
      }
    } catch (error) {
      if (!(error instanceof FileError)) throw error;
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
