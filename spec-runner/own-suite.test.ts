import { describe, expect, it } from 'vitest';
import { formatResult, summarize } from '../reports/index.ts';
import { DEFAULT_VERSION, openTarget, type Target } from '../targets/index.ts';
import { describeWithOwnNode } from '../test-support/index.ts';
import { ownSuite, readSuite, runSuite } from './index.ts';

const TIMEOUT_MS = 600_000;

async function expectToPass(target: Target, leastShare: number) {
  const run = await runSuite(await readSuite([ownSuite()]), target);
  const failures = run.results.filter(({ verdict }) => verdict === 'mismatch');
  expect(failures.map((result) => formatResult(result, run)).join('\n\n')).toBe('');
  const { match, known } = summarize(run.results);
  expect((match + known) / run.results.length).toBeGreaterThan(leastShare);
}

describe('csv-spec/ on the engine', () => {
  it.each(['engine', 'engine:9'])(
    'passes on %s',
    async (name) => expectToPass(await openTarget(name), 0.9),
    TIMEOUT_MS,
  );
});

// The YAML tests empty the node that they run on.
describeWithOwnNode('csv-spec/ on Elasticsearch', DEFAULT_VERSION, (node) => {
  it('passes', () => expectToPass(node(), 0.8), TIMEOUT_MS);
});
