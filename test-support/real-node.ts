import { afterAll, beforeAll, describe, inject } from 'vitest';
import { DEFAULT_VERSION, openTarget, urlTarget, type Target } from '../targets/index.ts';
import { itLacks } from './lacking.ts';
import { QUICK_JVM } from './node-source.ts';

const NO_NODE = 'needs a real Elasticsearch, and there is neither Docker nor a JDK with Maven';

/**
 * A suite that needs a real Elasticsearch. `node()` gives it, inside tests and hooks. It is the one 8.19.21 node that
 * all test files share, so use index names of your own. Where no node can run, the suite is skipped; in CI it fails.
 */
export function describeWithRealNode(name: string, suite: (node: () => Target) => void): void {
  describeWith(name, suite, async () => {
    const response = await fetch(inject('nodeBroker'));
    if (!response.ok) throw new Error(await response.text());
    return { ...(await urlTarget(await response.json())), kind: 'node' };
  });
}

/** The same with a node of the suite's own, for another release or for tests that change the whole cluster. */
export function describeWithOwnNode(name: string, version: string, suite: (node: () => Target) => void): void {
  describeWith(name, suite, () => startRealNode(version));
}

/** A further node, for use inside one of the suites above. It takes some 10 seconds, and the caller closes it. */
export function startRealNode(version = DEFAULT_VERSION): Promise<Target> {
  return openTarget(`${inject('nodeSource')}:${version}`, { env: QUICK_JVM });
}

function describeWith(name: string, suite: (node: () => Target) => void, open: () => Promise<Target>): void {
  describe(name, () => {
    if (inject('nodeSource') === null) return itLacks(name, NO_NODE);
    let node: Target;
    beforeAll(async () => {
      node = await open();
    });
    afterAll(() => node?.close());
    suite(() => node);
  });
}
