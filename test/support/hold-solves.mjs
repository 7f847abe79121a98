// Loaded into every process of a server under test. A game named "held until FILE" stops as it starts to solve, and
// goes on once FILE exists. Tests thus decide how long a solve takes, whatever the speed of the machine.
import { subscribe } from 'node:diagnostics_channel';
import { existsSync } from 'node:fs';

const neverSignalled = new Int32Array(new SharedArrayBuffer(4));

subscribe('cordon:progress', ({ name, phase }) => {
  const gate = /^held until (.+)$/.exec(name ?? '')?.[1];
  while (gate && phase === 'solving' && !existsSync(gate)) Atomics.wait(neverSignalled, 0, 0, 10);
});
