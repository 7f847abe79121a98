/**
 * Problem: the problem of hitting.ts, without `size`, where weights lie too far apart for an integer program.
 * Invariant: an element never adds more later than it would now, so the sum of what each would add now bounds a branch.
 * Cost: exponential, so it gives up after a fixed number of branches and returns the best so far.
 * Source: branch and bound on a submodular function (Nemhauser and Wolsey, 1981).
 */
import type { HittingProblem } from './hitting.js';
import type { Element } from './system.js';

const MOST_BRANCHES = 100_000;

/** The best choice that gains more than `toBeat`, in rising order; nothing if it finds none. */
export function searchHits(
  { holders, setWeights, elementWeights }: HittingProblem,
  toBeat: number,
  poll: () => void,
): Element[] | undefined {
  const hits = new Int32Array(setWeights.length);
  let best: Element[] | undefined;
  let most = toBeat;
  let branches = 0;
  function extend(chosen: Element[], gain: number, open: readonly Element[]): void {
    poll();
    if (gain > most) [best, most] = [chosen, gain];
    const useful = open
      .map((element) => ({
        element,
        adds:
          holders[element].reduce((sum, set) => (hits[set] ? sum : sum + setWeights[set]), 0) - elementWeights[element],
      }))
      .filter(({ adds }) => adds > 0)
      .sort((a, b) => a.adds - b.adds);
    for (let next = useful.pop(); next && branches++ < MOST_BRANCHES; next = useful.pop()) {
      if (useful.reduce((sum, { adds }) => sum + adds, gain + next.adds) <= most) return;
      for (const set of holders[next.element]) hits[set]++;
      extend(
        [...chosen, next.element],
        gain + next.adds,
        useful.map(({ element }) => element),
      );
      for (const set of holders[next.element]) hits[set]--;
    }
  }
  extend([], 0, [...holders.keys()]);
  return best?.sort((a, b) => a - b);
}
