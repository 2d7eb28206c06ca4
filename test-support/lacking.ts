import { it } from 'vitest';

/** Stands in for the tests of a suite that cannot run here. It is skipped with the reason; in CI it fails. */
export function itLacks(suite: string, reason: string): void {
  it(reason, ({ skip }) => {
    if (process.env.CI === 'true') throw new Error(`${suite}: ${reason}`);
    process.stderr.write(`skipped "${suite}": ${reason}\n`);
    skip(reason);
  });
}
