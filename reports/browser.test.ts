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
