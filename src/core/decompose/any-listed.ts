/**
 * Problem: for listed sets of any structure, a distribution with given marginals that meets every requirement, or a
 *   proof that there is none. With `size`, every draw has that many elements.
 * Invariant: the program minimises the largest shortfall t, starting from the comb, which has the right marginals. If t
 *   stays above 0, the duals are a separator: no subset gains more than `bound`, while the requirements ask for more.
 * Cost: see column-generation.ts.
 * Source: Farkas' lemma on the polytope Z of Matuschke, arXiv:2311.03346.
 */
import { type ColumnTools, generateColumns, type HitRow } from '../sets/column-generation.js';
import { type RequiredSet, sumOver } from '../sets/system.js';
import { comb } from '../strategy/comb.js';
import { coveredLength, type Layout } from '../strategy/layout.js';
import { completeMarginals, drawsOf, stackDraws } from '../strategy/stack.js';
import { ACCEPTED_SHORTFALL, SLIVER, TYPED_ROUNDING } from '../tolerances.js';

export interface Separator {
  readonly setWeights: Float64Array;
  readonly elementWeights: Float64Array;
  readonly bound: number;
}

/** Marginals that add up to `size`, if these do but for rounding; or else the proof that they do not. */
export function sized(marginals: Float64Array, size: number, setCount: number): Float64Array | Separator {
  const excess = sumOver(marginals, marginals.keys()) - size;
  if (Math.abs(excess) <= ACCEPTED_SHORTFALL) return withoutExcess(marginals, excess);
  const elementWeights = marginals.map(() => -Math.sign(excess));
  return { setWeights: new Float64Array(setCount), elementWeights, bound: Math.sign(excess) * size };
}

/** With `size`, the marginals must come from `sized`. */
export function decomposeListed(
  sets: readonly RequiredSet[],
  marginals: Float64Array,
  size: number | undefined,
  tools: ColumnTools,
): { layout: Layout } | { separator: Separator } {
  const start = comb(marginals, size);
  const rows: HitRow[] = [
    ...sets.flatMap(({ requirement }, set): HitRow[] =>
      requirement > 0 ? [{ sets: [[set, 1]], value: 1, min: requirement }] : [],
    ),
    ...Array.from(
      marginals,
      (_, element): HitRow => ({ elements: [[element, 1]], max: coveredLength(start.get(element) ?? []) }),
    ),
  ];
  const program = {
    elementCount: marginals.length,
    sets: sets.map(({ elements }) => elements),
    rows,
    valueCost: 1,
    size,
  };
  // Rounding can leave a sliver in which the comb is one element short.
  const firstSets = drawsOf(start)
    .map(({ elements }) => elements)
    .filter(({ length }) => length === (size ?? length));
  const early = { goodEnough: SLIVER, hopeless: TYPED_ROUNDING };
  const { objective, draws, weights, bestGain } = generateColumns(program, firstSets, tools, early);
  if (objective > ACCEPTED_SHORTFALL) {
    return { separator: { setWeights: weights.setWeights, elementWeights: weights.elementWeights, bound: bestGain } };
  }
  return { layout: size === undefined ? completeMarginals(stackDraws(draws), marginals) : stackDraws(draws, true) };
}

/** Spreads a rounding error over the marginals that are strictly between 0 and 1, where possible. */
function withoutExcess(marginals: Float64Array, excess: number): Float64Array {
  const room = marginals.map((marginal) => marginal * (1 - marginal));
  const total = sumOver(room, room.keys());
  if (total <= 2 * Math.abs(excess)) return excess === 0 ? marginals : marginals.map(Math.round);
  return marginals.map((marginal, element) => marginal - (excess * room[element]) / total);
}
