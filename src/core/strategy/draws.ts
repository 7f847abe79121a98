/**
 * Problem: a uniform point of [0, 1) for each draw, repeatable from a seed and unpredictable without it.
 * Invariant: point i is the first 53 bits of HMAC-SHA-256(key, i in decimal), where the key is the SHA-256 of
 *   "cordon-draws-v1:" and the seed, in UTF-8. Issued rosters depend on this: it must never change.
 * Cost: one HMAC per draw, in any order.
 * Source: HMAC as a pseudorandom function (RFC 2104).
 */
import { createHmac, hash } from 'node:crypto';

export function drawPoints(seed: string): (index: number) => number {
  const key = hash('sha256', `cordon-draws-v1:${seed}`, 'buffer');
  return (index) => {
    const bytes = createHmac('sha256', key).update(String(index)).digest();
    return (bytes.readUInt32BE(0) * 2 ** 21 + (bytes.readUInt32BE(4) >>> 11)) / 2 ** 53;
  };
}
