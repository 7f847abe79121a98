import { expect, test } from 'vitest';
import { preloadFlags } from '../../src/workers/worker-process.js';

test('a worker gets the preloads of its server, and not the script that started it', () => {
  const flags = ['--inspect', '--import', './a.mjs', '-e', 'serve()', '--require=b.cjs', '--input-type=module'];
  expect(preloadFlags(flags)).toEqual(['--import', './a.mjs', '--require=b.cjs']);
});
