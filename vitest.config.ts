import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    testTimeout: 60_000,
    hookTimeout: 60_000,
    execArgv: ['--import', new URL('test/support/hold-solves.mjs', import.meta.url).href],
    // `npm test` runs the first project, which needs nothing but Node. .ci/run provides for the others.
    projects: [
      {
        extends: true,
        test: { name: 'node', include: ['test/**/*.test.ts'], exclude: ['test/{postgres,browser}/**'] },
      },
      { extends: true, test: { name: 'postgres', include: ['test/postgres/*.test.ts'], fileParallelism: false } },
      { extends: true, test: { name: 'browser', include: ['test/browser/*.test.ts'] } },
    ],
  },
});
