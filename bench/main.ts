/** npm run bench -- [suite…] [folder with the road networks] [--only text] */

import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { decompositions } from './decompositions.js';
import { fairness } from './fairness.js';
import { files } from './files.js';
import { engines, flow } from './flow.js';
import { games } from './games.js';
import { kills } from './kills.js';
import { load } from './load.js';
import { page } from './page.js';
import { rosters } from './rosters.js';
import type { Inputs } from './tools.js';
import { tours } from './tours.js';

const SUITES: Record<string, (inputs: Inputs) => Promise<void>> = {
  decompositions,
  games,
  tours,
  engines,
  files,
  rosters,
  page,
  load,
  fairness,
  kills,
  flow,
};

const { values, positionals } = parseArgs({ allowPositionals: true, options: { only: { type: 'string' } } });
const named = positionals.filter((word) => Object.hasOwn(SUITES, word));
const inputs = { roads: positionals.find((word) => !named.includes(word)), only: values.only };

console.log(`Node ${process.version} on ${availableParallelism()} cores of ${cpus()[0].model}`);
for (const suite of named.length > 0 ? named : Object.keys(SUITES)) await SUITES[suite](inputs);
