import { describe, expect, it } from 'vitest';
import { Engine } from '../engine/index.ts';
import { formatResult, summarize } from '../reports/index.ts';
import { DEFAULT_VERSION, openTarget, type Target } from '../targets/index.ts';
import { describeWithOwnNode } from '../test-support/index.ts';
import { ownSuite, readSuite, runSuite } from './index.ts';

const TIMEOUT_MS = 600_000;

async function expectToPass(target: Target, leastPassed: number) {
  const run = await runSuite(await readSuite([ownSuite()]), target, { disposable: true });
  const failures = run.results.filter(({ verdict }) => verdict === 'mismatch');
  expect(failures.map((result) => formatResult(result, run)).join('\n\n')).toBe('');
  const { match, known } = summarize(run.results);
  expect(match + known).toBeGreaterThan(leastPassed);
  return run.results;
}

describe('csv-spec/ on the engine', { timeout: TIMEOUT_MS }, () => {
  it('passes in the dialect of 9.x', async () => expectToPass(await openTarget('engine:9'), 2300));

  // Over HTTP nothing says what a query leaves open, so this finds the expectations that hold for one plan only.
  it('passes over HTTP, judged as any other server is', async ({ onTestFinished }) => {
    const server = await new Engine().listen({ port: 0 });
    const target = await openTarget(server.url);
    onTestFinished(() => target.close().finally(() => server.close()));
    await expectToPass(target, 2050);
  });
});

// The YAML tests empty the node that they run on.
describeWithOwnNode('csv-spec/ on Elasticsearch', DEFAULT_VERSION, (node) => {
  it('passes, and what it cannot run is marked as unconfirmed', { timeout: TIMEOUT_MS }, async () => {
    const unmet = (await expectToPass(node(), 2000)).filter(({ verdict }) => verdict === 'unsupported');
    expect(unmet.filter(({ isUnconfirmed }) => !isUnconfirmed).map(({ id }) => id)).toEqual([]);
  });
});
