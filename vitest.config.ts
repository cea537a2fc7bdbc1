import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

const LONG = 'test/**/*.long.test.ts';
const shared = {
  setupFiles: ['test/support/cryptography.ts', 'test/support/equality.ts'],
  testTimeout: 120_000,
  hookTimeout: 120_000,
};

export default defineConfig({
  test: {
    globalSetup: 'test/support/fresh-build.ts',
    // The default leaves a core free, which on two cores runs one file at a time.
    maxWorkers: availableParallelism(),
    projects: [
      { test: { name: 'quick', include: ['test/**/*.test.ts'], exclude: [LONG], ...shared } },
      { test: { name: 'long', include: [LONG], ...shared } },
    ],
  },
});
