/**
 * Problem: choose elements so as to maximise the weight of the sets that they hit, less their own weight.
 * Invariant: `climb` only ever improves, one added, dropped or swapped element at a time; `bestHit` is exact.
 * Cost: NP-hard. A climbing step costs the size of the choice times the size of the system.
 * Source: maximum coverage as an integer program.
 */
import { NONE } from '../graph/digraph.js';
import {
  largest,
  OBJECTIVE_SCALE,
  type Program,
  type ProgramSolver,
  type Row,
  type Term,
  type Variable,
} from '../lp/program.js';
import { NOISE } from '../tolerances.js';
import { type Element, sumOver } from './system.js';

export interface HittingProblem {
  /** For each element, the sets that hold it. */
  readonly holders: readonly (readonly number[])[];
  /** At least 0. */
  readonly setWeights: Float64Array;
  readonly elementWeights: Float64Array;
  /** The exact number of elements to choose, if it is fixed. */
  readonly size?: number;
}

export function setsHit({ holders }: Pick<HittingProblem, 'holders'>, choice: readonly Element[]): Set<number> {
  return new Set(choice.flatMap((element) => holders[element]));
}

export function gainOf(problem: HittingProblem, choice: readonly Element[]): number {
  return sumOver(problem.setWeights, setsHit(problem, choice)) - sumOver(problem.elementWeights, choice);
}

/** A choice, in rising order, that no single change improves. A `start` below `size` is filled up greedily. */
export function climb(
  { holders, setWeights, elementWeights, size }: HittingProblem,
  start: readonly Element[],
): Element[] {
  const leastGain = NOISE * (largest(setWeights) + largest(elementWeights.map(Math.abs)));
  const chosen = new Set<Element>();
  const hits = new Int32Array(setWeights.length);
  function toggle(element: Element): void {
    if (element === NONE) return;
    const change = chosen.delete(element) ? -1 : 1;
    if (change > 0) chosen.add(element);
    for (const set of holders[element]) hits[set] += change;
  }
  function gainOfAdding(element: Element): number {
    if (element === NONE) return 0;
    let gain = -elementWeights[element];
    for (const set of holders[element]) if (hits[set] === 0) gain += setWeights[set];
    return gain;
  }
  function bestAddition(): Element {
    let best = NONE;
    let most = size === undefined ? 0 : -Infinity;
    for (let element = 0; element < holders.length; element++) {
      const gain = gainOfAdding(element);
      if (gain > most && !chosen.has(element)) [best, most] = [element, gain];
    }
    return best;
  }

  for (const element of start) toggle(element);
  while (chosen.size < (size ?? 0)) toggle(bestAddition());
  for (let improved = true; improved; ) {
    improved = false;
    for (const dropped of size === undefined ? [...chosen, NONE] : [...chosen]) {
      toggle(dropped);
      const added = bestAddition();
      const better = gainOfAdding(added) > gainOfAdding(dropped) + leastGain;
      toggle(better ? added : dropped);
      improved ||= better;
    }
  }
  return [...chosen].sort((a, b) => a - b);
}

/** The best choice, or nothing if `solve` runs out of time. It is most accurate for gains near `expectedGain`. */
export function bestHit(problem: HittingProblem, expectedGain: number, solve: ProgramSolver): Element[] | undefined {
  const { status, values } = solve(hittingProgram(problem, expectedGain));
  return status === 'optimal' ? [...problem.holders.keys()].filter((element) => values[element] > 0.5) : undefined;
}

function hittingProgram({ holders, setWeights, elementWeights, size }: HittingProblem, expectedGain: number): Program {
  const scale = OBJECTIVE_SCALE / (largest(setWeights) || largest(elementWeights.map(Math.abs)) || 1);
  const variables: Variable[] = Array.from(elementWeights, (weight) => ({
    objective: -scale * weight,
    max: 1,
    integer: true,
  }));
  const termsOfSet = Array.from(setWeights, (): Term[] => []);
  holders.forEach((sets, element) => {
    for (const set of sets) termsOfSet[set].push([element, 1]);
  });
  const rows: Row[] = [];
  termsOfSet.forEach((terms, set) => {
    if (setWeights[set] <= 0) return;
    rows.push({ terms: [...terms, [variables.length, -1]], min: 0 });
    variables.push({ objective: scale * setWeights[set], max: 1 });
  });
  if (size !== undefined) rows.push({ terms: holders.map((_, element) => [element, 1]), min: size, max: size });
  // GLPK prunes within a share of the objective, so a constant brings that near 0.
  variables.push({ objective: -1, min: scale * expectedGain, max: scale * expectedGain });
  return { goal: 'maximise', variables, rows };
}
