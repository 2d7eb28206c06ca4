import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    exclude: ['**/node_modules/**', 'dist/**', 'examples/**', '**/fixtures/**'],
    globalSetup: ['test-support/global-setup.ts'],
    // The default leaves a core free, which on two cores means one file at a time. More than four start too many nodes.
    maxWorkers: Math.min(availableParallelism(), 4),
    testTimeout: 120_000,
    hookTimeout: 600_000,
  },
});
