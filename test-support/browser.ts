import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { itLacks } from './lacking.ts';

const NO_BROWSER = 'needs Chromium or Chrome on the PATH';

const executablePath = ['google-chrome', 'chromium', 'chromium-browser']
  .flatMap((name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name)))
  .find(existsSync);

type Open = (url: string, options?: BrowserContextOptions) => Promise<Page>;

/**
 * A suite that needs a browser. `open` gives a page for the current test, which fails if the page's script throws,
 * logs an error or opens a dialog. Without a browser the suite is skipped; in CI it fails.
 */
export function describeWithBrowser(name: string, suite: (open: Open) => void): void {
  describe(name, () => {
    if (executablePath === undefined) return itLacks(name, NO_BROWSER);
    let browser: Browser;
    beforeAll(async () => {
      const { chromium } = await import('playwright-core');
      browser = await chromium.launch({ executablePath });
    });
    afterAll(() => browser?.close());
    suite((url, options) => openPage(browser, url, options));
  });
}

async function openPage(browser: Browser, url: string, options?: BrowserContextOptions): Promise<Page> {
  const page = await browser.newPage(options);
  const faults: string[] = [];
  page.on('pageerror', (error) => faults.push(error.message));
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('dialog', (dialog) => (faults.push(`dialog: ${dialog.message()}`), dialog.dismiss()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}
