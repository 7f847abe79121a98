/** Spoils a result in one place at a time, to see whether its check notices. */
import { expect } from 'vitest';
import { verify } from '../../src/index.js';

/** These tell how a result came about or where a site is, and claim nothing about the game. */
const NO_CLAIMS = /^\/(solver|warnings|method|kind)\b|\/(place|x|y)$/;

function* changesOf(value) {
  if (typeof value === 'number')
    yield* new Set([value * 1.001, value * 0.999, value + 0.25, 0].filter((x) => x !== value));
  else if (typeof value === 'string') yield `${value}?`;
  else if (typeof value === 'boolean') yield !value;
  else if (Array.isArray(value)) {
    for (const i of value.keys()) yield value.toSpliced(i, 1);
    if (value.length > 0) yield [...value, value[0]];
  }
}

/** Each is `[pointer, spoilt copy]`. */
export function* plantedFaults(value, pointer = '') {
  if (NO_CLAIMS.test(pointer)) return;
  for (const changed of changesOf(value)) yield [pointer, changed];
  for (const [key, part] of value && typeof value === 'object' ? Object.entries(value) : []) {
    for (const [where, changed] of plantedFaults(part, `${pointer}/${key}`))
      yield [where, Array.isArray(value) ? value.with(Number(key), changed) : { ...value, [key]: changed }];
  }
}

/**
 * Every planted fault must be found, unless `stillTrue(spoilt, pointer)` shows by other means that the result holds
 * as it now stands. Returns how many were found.
 */
export async function expectFaultsCaught(input, result, stillTrue = () => false) {
  expect((await verify(input, result)).faults).toEqual([]);
  let caught = 0;
  for (const [pointer, spoilt] of plantedFaults(result)) {
    const found = await verify(input, spoilt).then(
      ({ faults }) => faults.length > 0,
      (error) => error.code === 'invalid-request' || Promise.reject(error),
    );
    if (found) caught++;
    else expect(stillTrue(spoilt, pointer), `${pointer} in ${JSON.stringify(spoilt)}`).toBe(true);
  }
  return caught;
}
