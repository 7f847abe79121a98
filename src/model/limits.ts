/** Bounds on the size of inputs. The server applies them; the library has none. */
import { type CordonError, limitExceeded } from './errors.js';

export interface InputLimits {
  readonly bodyBytes: number;
  readonly edges: number;
  readonly sets: number;
  readonly pairedSets: number;
  readonly nesting: number;
}

/** For files on one's own machine: only what a JavaScript string and the call stack can hold. */
export const NO_LIMITS: InputLimits = {
  bodyBytes: 500 * 2 ** 20,
  edges: Infinity,
  sets: Infinity,
  pairedSets: Infinity,
  nesting: 1000,
};

/** `setting` is the environment variable that holds the limit. */
export function pastLimit(what: string, limit: number, setting: string): CordonError {
  return limitExceeded(`${what} is past the limit of ${limit.toLocaleString('en')} (${setting}).`);
}

export function checkEdgeCount(count: number, limits: InputLimits): void {
  if (count > limits.edges) throw pastLimit('The number of edges', limits.edges, 'MAX_EDGES');
}

/** Every edge may bring two nodes. */
export function checkNodeCount(count: number, limits: InputLimits): void {
  if (count > 2 * limits.edges) throw pastLimit('The number of nodes', 2 * limits.edges, 'twice MAX_EDGES');
}
