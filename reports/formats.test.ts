import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../test-support/index.ts';
import { formatTerminalReport, readReports, reportOf, shellCommand, writeReports } from './index.ts';
import { reportJsonSchema } from './json/schema.ts';
import { answer, failing, judged, MARKUP, passing, runOf, skipping, withMarkup } from './test-support/results.ts';

async function written(run) {
  const folder = temporaryFolder();
  await writeReports(run, folder);
  return { folder, read: (name) => readFileSync(join(folder, name), 'utf8') };
}

describe('report.json', () => {
  it('has a published schema', async () => {
    await expect(`${JSON.stringify(reportJsonSchema(), null, 2)}\n`).toMatchFileSnapshot('../docs/report.schema.json');
  });

  it('keeps every value exactly', async () => {
    const columns = answer().columns.with(1, { name: 'x', type: 'double' });
    const primary = { ...answer([2n ** 63n - 1n, [-0, NaN, -Infinity, 1e21]], [null, 1]), columns };
    const { folder } = await written(runOf(judged('t', primary, { ...primary, rows: [] })));
    expect((await readReports([folder])).results[0].primary.rows).toEqual(primary.rows);
  });

  it('of shards are merged', async () => {
    const shards = [await written(runOf(passing('a'), failing('b'))), await written(runOf(passing('c')))];
    const { summary, results } = await readReports(shards.map(({ folder }) => folder));
    expect(summary).toEqual({ match: 2, mismatch: 1, known: 0, undetermined: 0, unsupported: 0, skipped: 0 });
    expect(results.map(({ id }) => id)).toEqual(['a', 'b', 'c']);
  });

  it('is not merged with itself, with one of another target, or with a missing one', async () => {
    const { folder } = await written(runOf(passing('a')));
    const other = await written({ ...runOf(passing('b')), shadow: { name: 'jars', version: '8.16.0' } });
    await expect(readReports([folder, folder])).rejects.toThrow('give each shard once');
    await expect(readReports([folder, other.folder])).rejects.toThrow('is of a run on jars 8.16.0');
    await expect(readReports([folder, temporaryFolder()])).rejects.toThrow(/there is no .*report.json/);
  });
});

describe('report.md', () => {
  it('puts regressions first, and is cut to fit a comment', async () => {
    const accepted = Array.from({ length: 400 }, (_, at) => ({ ...failing(`old${at}`), standing: 'accepted' }));
    const run = runOf(...accepted, { ...failing('fresh'), standing: 'new-failure' });
    const text = (await written({ ...run, baseline: 'baseline.json' })).read('report.md');
    expect(/fresh|old\d/.exec(text)[0]).toBe('fresh');
    expect(text.length).toBeLessThan(65_536);
    expect(text).toMatch(/<\/details>\n\n\d+ more results did not fit/);
  });

  it("keeps users' text inside code", async () => {
    const text = (await written(runOf(withMarkup()))).read('report.md');
    expect(text).toContain('<img src=x');
    expect(text.replace(/^(`{4,})text\n[^]*?\n\1$/gm, '').replace(/<code>[^<\n]*<\/code>/g, '')).not.toMatch(
      /img|@team/,
    );
  });
});

describe('logs', () => {
  it('get one annotation for each regression, at its line', async () => {
    const text = (await written(runOf(passing('a'), skipping('b'), failing('c: 1,2')))).read('annotations.txt');
    expect(text).toMatch(
      /^::error file=\S*specs\/a.csv-spec,line=7,title=mismatch%3A c%3A 1%2C2::\[value\] x: "a" against "b"%0AFROM.*\n$/,
    );
  });

  it("get no command and no control character from users' text", async () => {
    const annotations = (await written(runOf(withMarkup()))).read('annotations.txt');
    const terminal = formatTerminalReport(reportOf(runOf(withMarkup())));
    expect((annotations + terminal).match(/^\s*::\w+/gm)).toEqual(['::error']);
    expect((annotations + terminal).replaceAll('\n', '')).not.toMatch(/##\[|[\p{Cc}\u202e]/u);
  });

  it('show the place, the query and the differing cell', () => {
    expect(formatTerminalReport(reportOf(runOf(failing('t'))))).toMatch(
      /^MISMATCH specs\/a.csv-spec:7 t\n│ FROM t [^]*│ expected\n[^]*»"a"[^]*│ engine \(8.19.21\)\n[^]*»"b"/,
    );
  });

  it('give commands that a shell splits into the same words', () => {
    const words = ['', 'a b', "it's", '$(x) `y` \\ *', 'a=b', MARKUP.replace('\u0000', '')];
    const output = execFileSync('bash', ['-c', shellCommand(['printf', '%s\\0', ...words])], { encoding: 'utf8' });
    expect(output.split('\0').slice(0, -1)).toEqual(words);
  });
});
