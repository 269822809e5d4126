import { defineConfig } from 'vitest/config';

export default defineConfig({
  oxc: { jsx: { runtime: 'automatic' } },
  test: {
    include: ['test/**/*.test.{ts,tsx}'],
    // Only a guard against a hang: no test measures time.
    testTimeout: 120_000,
    setupFiles: ['test/support/set-up.ts'],
  },
});
