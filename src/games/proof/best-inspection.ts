/**
 * Problem: bound what any one draw can gain: the weight of the sets that it hits, less the price of its elements.
 * Invariant: counting a set once for each of its drawn elements can only overstate the gain. Where that bound is not
 *   enough, an integer program finds the least weight that a draw must miss or pay. Where that is too coarse,
 *   branching-bound.ts takes over.
 * Cost: linear, or else NP-hard.
 * Source: the union bound.
 */
import { optimumOf, type Row, type Term, type Tools, type Variable } from '../../core/lp/program.js';
import { LP_PRECISION } from '../../core/tolerances.js';
import { branchingBound } from './branching-bound.js';

export interface Stakes {
  readonly sets: readonly { readonly elements: readonly number[]; readonly weight: number }[];
  readonly priceOf: (element: number) => number;
  /** The most elements in a draw. */
  readonly most?: number;
  /** With `most`: all the elements, of which a draw has exactly that many. */
  readonly exactlyAmong?: readonly number[];
}

/** Stops at the quick bound if that is at most `enough`. `resolution` is the error that the caller can bear. */
export function bestInspectionGain(stakes: Stakes, enough: number, tools: Tools, resolution = Infinity): number {
  const { priceOf, most = Infinity, exactlyAmong } = stakes;
  const sets = stakes.sets.filter(({ weight, elements }) => weight > 0 && elements.length > 0);
  const atStake = new Map<number, number>(exactlyAmong?.map((element) => [element, 0]));
  for (const { elements, weight } of sets)
    for (const element of elements) atStake.set(element, (atStake.get(element) ?? 0) + weight);
  const gains = Array.from(atStake, ([element, weight]) => weight - priceOf(element)).sort((a, b) => b - a);
  const whole = sets.reduce((sum, { weight }) => sum + weight, 0);
  const quick = gains.slice(0, most).reduce((sum, gain) => sum + (exactlyAmong ? gain : Math.max(0, gain)), 0);
  if (quick <= enough || gains.length === 0) return quick;

  const candidates =
    exactlyAmong ??
    distinctCandidates(
      [...atStake].filter(([e, weight]) => weight > priceOf(e)).map(([e]) => e),
      sets,
      priceOf,
    );
  const heaviest = candidates.reduce((most, element) => Math.max(most, Math.abs(priceOf(element))), whole);
  if (resolution < LP_PRECISION * heaviest)
    return branchingBound({ ...stakes, sets }, candidates, enough, resolution, tools);
  const column = new Map(candidates.map((element, i) => [element, i]));
  const scale = 1000 / (whole || 1);
  const variables: Variable[] = candidates.map((element) => ({
    objective: scale * priceOf(element),
    max: 1,
    integer: true,
  }));
  const rows: Row[] = sets.map(({ elements, weight }) => {
    const missed = variables.push({ objective: scale * weight }) - 1;
    return {
      terms: [[missed, 1], ...elements.flatMap((e): Term[] => (column.has(e) ? [[column.get(e) as number, 1]] : []))],
      min: 1,
    };
  });
  if (most < Infinity) rows.push({ terms: candidates.map((_, i) => [i, 1]), min: exactlyAmong ? most : 0, max: most });
  // A constant that brings the optimum near 0, where the solver's relative tolerance is finest.
  variables.push({ objective: 1, min: scale * (enough - whole), max: scale * (enough - whole) });
  return enough - optimumOf(tools.solve({ goal: 'minimise', variables, rows })).objective / scale;
}

/** Of the elements that lie in just the same sets, the cheapest will do. */
function distinctCandidates(elements: readonly number[], sets: Stakes['sets'], priceOf: Stakes['priceOf']): number[] {
  const memberships = new Map(elements.map((element): [number, number[]] => [element, []]));
  sets.forEach((set, i) => {
    for (const element of set.elements) memberships.get(element)?.push(i);
  });
  const dearestFirst = [...memberships].sort(([a], [b]) => priceOf(b) - priceOf(a));
  return [...new Map(dearestFirst.map(([element, within]) => [within.join(), element])).values()];
}
