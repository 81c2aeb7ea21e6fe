import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // By default one core stays idle, which on a small CI machine is half of them.
    maxWorkers: '100%',
    testTimeout: 120_000 * Number(process.env.RUNS ?? 1),
    hookTimeout: 120_000,
  },
});
