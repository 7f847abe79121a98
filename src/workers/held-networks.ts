/** The networks that a worker keeps parsed and indexed between tasks, each under the digest of its JSON. */
import { createHash } from 'node:crypto';
import { getHeapStatistics } from 'node:v8';
import { keepIndexed } from '../model/indexed-network.js';
import type { Network } from '../model/network.js';

const HEAP_BYTES_FOR_AN_EDGE = 8000;
const MOST_EDGES = Math.min(200_000, getHeapStatistics().heap_size_limit / HEAP_BYTES_FOR_AN_EDGE);
const MOST_NETWORKS = 8;

/** The last was used last. */
const held = new Map<string, Network>();

export function digestOf(json: Uint8Array): string {
  return createHash('sha256').update(json).digest('hex');
}

/** It stays until the next one comes, however large it is: a game is solved right after it is checked. */
export function hold(digest: string, network: Network): void {
  held.delete(digest);
  makeRoom(network.edges.length);
  held.set(digest, keepIndexed(network));
}

export function makeRoom(edges = 0): void {
  let total = [...held.values()].reduce((sum, network) => sum + network.edges.length, edges);
  for (const [digest, network] of held) {
    if (total <= MOST_EDGES && held.size < MOST_NETWORKS) return;
    held.delete(digest);
    total -= network.edges.length;
  }
}

/** The pool sends a network along with any task that names one which the worker lacks. */
export function heldNetwork(digest: string): Network {
  const network = held.get(digest) as Network;
  hold(digest, network);
  return network;
}

export function digestIfHeld(network: Network): string | undefined {
  return [...held].find(([, other]) => other === network)?.[0];
}

export function heldDigests(): string[] {
  return [...held.keys()];
}
