import { afterAll, beforeAll, describe, it } from 'vitest';
import { formatResult, OUTCOMES } from '../../reports/index.ts';
import { openTarget, type Target } from '../../targets/index.ts';
import { runCase } from '../run-suite.ts';
import { Session } from '../session.ts';
import { readSuite, type SuiteOptions } from '../suite.ts';
import type { CaseOptions } from '../test-file.ts';

export interface SpecOptions extends Omit<SuiteOptions, 'takesBareQueries'>, Omit<CaseOptions, 'record'> {
  /** As `--target` takes it, or one that is open already. The default is the engine. */
  readonly target?: string | Target;
}

/** A node may have to be downloaded first. */
const START_TIMEOUT_MS = 600_000;
/** The first test that reads an index also loads it. */
const TEST_TIMEOUT_MS = 60_000;

/** Declares a vitest test for each test in the .csv-spec and .yml files below the paths. Await it at the top level. */
export async function describeSpecs(paths: string | readonly string[], options: SpecOptions = {}): Promise<void> {
  const { target = 'engine' } = options;
  const suite = await readSuite([paths].flat(), options);
  describe(typeof target === 'string' ? target : target.name, { concurrent: false }, () => {
    let session: Session | undefined;
    beforeAll(async () => {
      session = new Session(typeof target === 'string' ? await openTarget(target) : target);
    }, START_TIMEOUT_MS);
    afterAll(() => (typeof target === 'string' ? session?.target.close() : undefined), START_TIMEOUT_MS);

    for (const file of suite) {
      describe(file.file ?? '', () => {
        for (const test of file.cases) {
          it(test.name, { timeout: TEST_TIMEOUT_MS }, async ({ skip }) => {
            if (!session) throw new Error('the target did not open');
            const result = await runCase(file, test, session, options);
            const outcome = OUTCOMES[result.verdict];
            if (outcome === 'skipped') skip(result.reason);
            if (outcome === 'failed')
              throw new Error(formatResult(result, { primary: { name: 'expected' }, shadow: session.target }));
          });
        }
      });
    }
  });
}
