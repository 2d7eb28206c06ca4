import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, it } from 'vitest';
import { describeWithBrowser, temporaryFolder } from '../test-support/index.ts';
import { writeReports } from './index.ts';
import { answer, failing, judged, passing, runOf, skipping, withMarkup } from './test-support/results.ts';

describeWithBrowser('reports in Chromium', (open) => {
  async function pageOf(run, options) {
    const folder = temporaryFolder();
    await writeReports(run, folder);
    const page = await open(pathToFileURL(join(folder, 'report.html')).href, options);
    return { page, folder, names: () => page.locator('#results .name').allTextContents() };
  }

  it('show markup in names, queries, values and warnings as text, and load nothing', async () => {
    const { page } = await pageOf(runOf(withMarkup()));
    for (const part of ['.name', '.place', '.query', 'thead', 'td mark', '.warnings', '.command']) {
      expect(await page.locator(`#changes ${part}`).first().textContent()).toContain('<img src=x onerror=alert(1)>');
    }
    expect(await page.locator('img, [src], [href]').count()).toBe(0);
  });

  it('mark the differing cells, and tell null, the empty string and a list of one apart', async () => {
    const expected = answer([1n, null], [2n, ['a']], [3n, 'null'], [4n, 'same']);
    const { page } = await pageOf(runOf(judged('t', expected, answer([1n, ''], [2n, 'a'], [3n, null], [4n, 'same']))));
    const marked = await page.locator('#changes td mark').allTextContents();
    expect(marked).toEqual(['null', '["a"]', '"null"', '""', '"a"', 'null']);
  });

  it('put the changes since the baseline first', async () => {
    const run = runOf({ ...failing('old'), standing: 'accepted' }, { ...passing('mended'), standing: 'fixed' });
    const { page } = await pageOf({ ...run, baseline: 'baseline.json' });
    expect(await page.locator('h1').textContent()).toBe('1 change since the baseline');
    expect(await page.locator('main section').first().locator('.name').allTextContents()).toEqual(['mended']);
  });

  it('filter by verdict and by a bar of the chart', async () => {
    const { page, names } = await pageOf(runOf(passing('a'), failing('b'), skipping('c')));
    await page.getByLabel('Filter by verdict').selectOption('skipped');
    expect(await names()).toEqual(['c']);
    await page.getByLabel('MAX: 1 failed').click();
    expect(await names()).toEqual(['b']);
    await page.getByRole('button', { name: 'Clear' }).click();
    expect(await names()).toEqual(['b', 'c', 'a']);
  });

  it('build one screenful of 10,000 results, and find any of them by keyboard', async () => {
    const sample = passing('');
    const results = Array.from({ length: 10_000 }, (_, at) => ({ ...sample, id: `t${at}`, name: `t${at}` }));
    const { page, names } = await pageOf(runOf(...results));
    expect(await names()).toHaveLength(100);
    await page.keyboard.type('/t9876');
    expect(await names()).toEqual(['t9876']);
    for (const key of ['Escape', 'j', 'Enter']) await page.keyboard.press(key);
    expect(await page.locator('#results [open] .query').textContent()).toBe('FROM t');
  });

  it('show where long values differ, and what cannot be seen', async () => {
    const [long, list] = ['x'.repeat(900), Array.from({ length: 200 }, (_, at) => `v${at}`)];
    const pairs = [
      [`${long}a${long}`, `${long}b${long}`],
      [list, list.with(150, 'odd')],
      ['a', 'a '],
      ['a b', 'a\u00a0b'],
      ['\u00e9', 'e\u0301'],
    ];
    const [expected, actual] = [0, 1].map((side) => answer(...pairs.map((pair, at) => [BigInt(at), pair[side]])));
    const { page } = await pageOf(runOf(judged('t', expected, actual)));
    const marked = await page.locator('#changes section').last().locator('td mark').allTextContents();
    expect(marked.slice(0, 4)).toEqual([
      expect.stringMatching(/^…x{20}b/),
      expect.stringContaining('"odd"'),
      '"a␣"',
      '"a\\u00a0b"',
    ]);
    expect(await page.locator('#changes .differences').textContent()).toMatch(/xa.*xb[^]*U\+00E9 against U\+0065/);
  });

  it("keep the marked cell of a wide table on a phone's screen, under its cause", async () => {
    const columns = Array.from({ length: 60 }, (_, at) => ({ name: `column_${at}`, type: 'keyword' }));
    const wide = (at, value) => ({ ...answer(columns.map(() => 'w'.repeat(70)).with(at, value)), columns });
    const results = [2, 55].map((at) =>
      judged(`t${at}`, wide(at, 'a'), wide(at, 'b'), `FROM t | EVAL column_${at} = ${at > 2 ? 'TRIM' : 'LTRIM'}(s)`),
    );
    const { page } = await pageOf({ ...runOf(...results), command: 'diff' }, { viewport: { width: 375, height: 700 } });
    for (const cause of await page.locator('.cause').all()) {
      await cause.locator('summary').click();
      const { x, width } = await cause.locator('td mark').last().boundingBox();
      expect([x > 0, x + width < 375]).toEqual([true, true]);
    }
    expect(
      await page.evaluate('[document.querySelectorAll(".cause").length, document.documentElement.scrollWidth]'),
    ).toEqual([2, 375]);
  });

  it('find the text of an error, and move from the first row that a filter leaves', async () => {
    const broken = judged('broken', answer(), {
      ok: false,
      status: 400,
      type: 'an_exception',
      reason: 'Unknown "fish"',
    });
    const { page, names } = await pageOf(runOf(failing('a'), broken, skipping('k1'), skipping('k2')));
    await page.getByRole('searchbox').fill('unknown "fish"');
    expect(await names()).toEqual(['broken']);
    await page.getByRole('button', { name: '2 skipped', exact: true }).click();
    await page.getByLabel('Filter by verdict').focus();
    const visited = [];
    for (const key of 'jjjk') {
      await page.keyboard.press(key);
      visited.push(await page.locator(':focus .name').textContent());
    }
    expect(visited).toEqual(['k1', 'k2', 'k2', 'k1']);
  });

  it('copy a query, a command and a link that opens its result', async () => {
    const query = 'FROM t\n|\tKEEP id, x // "\u202e"';
    const run = runOf(judged('a & b#1', answer(), answer([1n, 'a']), query), failing('other'));
    const { page, names } = await pageOf(run, { permissions: ['clipboard-read', 'clipboard-write'] });
    const copied = async (name) => {
      await page.getByRole('button', { name }).first().click();
      return page.evaluate('navigator.clipboard.readText()');
    };
    expect([await copied('Copy the query'), await copied('Copy the command')]).toEqual([
      query,
      "npx esql-parity run --filter 'a & b#1'",
    ]);
    await page.goto(await copied('Copy link'));
    await page.locator('#results [open] .query').waitFor();
    expect(await names()).toEqual(['a & b#1']);
  });

  it('follow the colour scheme', async () => {
    const { page } = await pageOf(runOf(failing('t')));
    const brightness = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      return Number(/\d+/.exec(await page.evaluate('getComputedStyle(document.body).backgroundColor'))[0]);
    };
    expect(await brightness('light')).toBeGreaterThan(200);
    expect(await brightness('dark')).toBeLessThan(50);
  });

  it('parse junit.xml, with markup in it', async () => {
    const { page, folder } = await pageOf(runOf(passing('a'), skipping('b'), withMarkup()));
    const parsed = await page.evaluate(
      (text) => {
        const xml = new DOMParser().parseFromString(text, 'application/xml');
        return {
          elements: [...xml.querySelectorAll('*')].map(({ tagName }) => tagName).join(' '),
          totals: ['tests', 'failures'].map((name) => xml.documentElement.getAttribute(name)),
          failure: xml.querySelector('failure')?.textContent,
        };
      },
      readFileSync(join(folder, 'junit.xml'), 'utf8'),
    );
    expect(parsed).toEqual({
      elements: 'testsuites testsuite testcase testcase skipped testsuite testcase failure',
      totals: ['3', '1'],
      failure: expect.stringContaining('<img src=x onerror=alert(1)>]]> &'),
    });
  });
});
