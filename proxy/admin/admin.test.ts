import { copyFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { join } from 'node:path';
import { packagePath } from '../../targets/index.ts';
import { describeWithBrowser, temporaryFolder } from '../../test-support/index.ts';
import { clientOf } from '../test-support/client.ts';
import { proxyOf } from '../test-support/proxy.ts';
import { altering, serveEngine } from '../test-support/servers.ts';

it('serves the summary, the metrics and its health on the admin port alone', async () => {
  const proxy = await proxyOf(await serveEngine());
  await proxy.verdict('ROW a = 1');
  const admin = clientOf(proxy.adminUrl);
  expect(await admin.ok('GET', '/summary')).toEqual({
    match: 1,
    mismatch: 0,
    known: 0,
    undetermined: 0,
    unsupported: 0,
    skipped: 0,
  });
  expect((await admin.call('GET', '/metrics')).text).toContain('esql_parity_comparisons_total{verdict="match"} 1\n');
  expect(await admin.ok('GET', '/health')).toEqual({ status: 'ok', queued: 0 });
  expect((await admin.query('ROW a = 1')).status).toBe(405);
  expect((await proxy.call('GET', '/summary')).json.error.type).toBe('index_not_found_exception');
});

it('counts the wrong answers of the primary apart, and gives the commands for a mismatch', async () => {
  const journal = join(temporaryFolder(), 'journal.ndjson');
  copyFileSync(packagePath('proxy', 'journal', 'fixtures', 'version-1.ndjson'), journal);
  const admin = clientOf((await proxyOf(await serveEngine(), { journal })).adminUrl);
  expect((await admin.call('GET', '/metrics')).text).toContain('esql_parity_wrong_answers_total{side="primary"} 1\n');
  expect((await admin.ok('GET', '/state')).wrong).toContain('gave 1 wrong answer');
  expect((await admin.call('GET', '/report.md')).text).toMatch(
    /\$ npx esql-parity replay .*\n.*\$ npx esql-parity export /,
  );
});

it('asks for the token if it has one, and otherwise answers only to loopback names', async () => {
  const primary = await serveEngine();
  const [open, guarded] = [await proxyOf(primary), await proxyOf(primary, { adminToken: 'sesame' })];
  const status = async (url: string, path: string, headers = {}) =>
    (await clientOf(url, headers).call('GET', path)).status;
  expect(await status(open.adminUrl, '/state', { host: 'elsewhere.example' })).toBe(403);
  for (const path of ['/', '/summary', '/metrics', '/state']) {
    expect(await status(guarded.adminUrl, path)).toBe(401);
    expect(await status(guarded.adminUrl, path, { authorization: 'Bearer sesam' })).toBe(401);
    expect(await status(guarded.adminUrl, path, { authorization: 'Bearer sesame' })).toBe(200);
  }
  expect(await status(guarded.adminUrl, '/health')).toBe(200);
});

describeWithBrowser('the live page', (open) => {
  it('shows mismatches as they come, by shape, with their diffs, and all of it as text', async () => {
    const markup = '<img src=x onerror=alert(1)>';
    const shadow = await altering(await serveEngine(), ({ json }) => void (json.values[0][0] = markup));
    const proxy = await proxyOf(await serveEngine(), { shadow: shadow.url, adminToken: 'sesame' });
    const page = await open(proxy.adminUrl, { httpCredentials: { username: 'anyone', password: 'sesame' } });
    await page.getByRole('heading', { name: 'Nothing compared yet' }).waitFor();

    for (const query of ['ROW a = "x"', 'ROW  a = "y"', 'ROW `<b>` = "z"']) await proxy.verdict(query);
    await proxy.verdict('ROW a = 1', '?format=yaml');
    await page.getByRole('heading', { name: '3 mismatches in 2 query shapes' }).waitFor();
    await page.getByText('the response format yaml cannot be read').waitFor();
    const rows = page.locator('#mismatch details');
    expect(await rows.locator('.count').allTextContents()).toEqual(['2×', '1×']);
    expect(await rows.locator('.shape').allTextContents()).toEqual(['ROW a = ?', 'ROW `<b>` = ?']);

    const [, , third, skipped] = await proxy.records();
    await page.locator('#reasons summary').click();
    await page.locator('#reasons .query').waitFor();
    expect(await page.locator('#reasons .example').textContent()).toMatch(
      new RegExp(`${skipped.id} of ${skipped.time}.*ROW a = 1`),
    );
    await rows.last().locator('summary').click();
    await rows.last().locator('.sides').waitFor();
    expect(await rows.last().locator('td mark').allTextContents()).toEqual(['"z"', `"${markup}"`]);
    expect(await rows.last().locator('.command').allTextContents()).toEqual(
      ['replay', 'export'].map((name) => expect.stringMatching(`^npx esql-parity ${name} .* --id ${third.id}`)),
    );
    expect(await page.locator('img').count()).toBe(0);

    await proxy.verdict('ROW a = "w"');
    await page.getByText('3×').waitFor();
    await rows.first().locator('.query', { hasText: 'ROW a = "w"' }).waitFor();
    expect(await rows.last().getAttribute('open')).not.toBeNull();
    await page.getByRole('searchbox').fill('<B>');
    expect(await rows.locator('.shape').allTextContents()).toEqual(['ROW `<b>` = ?']);
    // A page that outlives its proxy logs failed requests.
    await page.goto('about:blank');
  });
});
