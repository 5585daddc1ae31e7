import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'install' ? 'tests/package/install.check.ts' : 'tests/**/*.test.ts'],
    globalSetup: 'tests/support/announce-skips.ts',
    setupFiles: 'tests/support/seed-properties.ts',
    maxWorkers: '100%',
    // Only a guard against hangs: speed is shown in benchmarks/, never by a test.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
}));
