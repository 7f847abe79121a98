/**
 * Problem: a linear program over all distributions of subsets, whose rows speak of the chance that each element is
 *   drawn, the chance that each listed set is hit, and one more variable t ≥ 0.
 * Invariant: the program restricted to the subsets found so far is feasible. Its duals weigh sets and elements; a
 *   subset whose gain under those weights is above the threshold joins it, and when none is, it is optimal. Subsets
 *   are forgotten only after the objective has fallen, and none joins twice otherwise, so it ends.
 * Cost: one LP a round, and an integer program whenever climbing finds nothing. NP-hard in general.
 * Source: Dantzig and Wolfe (1960).
 */
import {
  NumericalFailure,
  OBJECTIVE_SCALE,
  optimumOf,
  PROBABILITY_SCALE,
  type Row,
  type Term,
  type Tools,
  type Variable,
} from '../lp/program.js';
import type { Draw } from '../strategy/stack.js';
import { NOISE } from '../tolerances.js';
import { bestHit, climb, gainOf, type HittingProblem, setsHit } from './hitting.js';
import { type Element, setsOfElements, sumOver } from './system.js';

const LEAST_GAIN = 1e-10;
const CLIMBS_PER_ROUND = 60;

/** min ≤ Σ sets·Pr[hit] + Σ elements·Pr[drawn] + value·t ≤ max, with coefficients of the order of 1. */
export interface HitRow {
  readonly sets?: readonly Term[];
  readonly elements?: readonly Term[];
  readonly value?: number;
  readonly min?: number;
  readonly max?: number;
}

/** Minimises valueCost·t + Σ elementCosts·Pr[drawn]. */
export interface HitProgram {
  readonly elementCount: number;
  readonly sets: readonly (readonly Element[])[];
  readonly rows: readonly HitRow[];
  readonly valueCost: number;
  readonly elementCosts?: Float64Array;
  readonly size?: number;
}

export interface HitSolution {
  readonly draws: Draw[];
  readonly objective: number;
  /** How the objective changes per unit of each row's bound. */
  readonly duals: Float64Array;
  readonly weights: HittingProblem;
  /** No subset gains more under `weights`. Infinity if that was not needed. */
  readonly bestGain: number;
}

/** Ends early: once the objective is at most `goodEnough`, or is proven to stay above `hopeless`. */
export interface EarlyEnd {
  readonly goodEnough?: number;
  readonly hopeless?: number;
}

interface Column {
  readonly elements: readonly Element[];
  /** By row. */
  readonly coefficients: Float64Array;
}

/** Some distribution over `start` must satisfy the rows. */
export function generateColumns(
  program: HitProgram,
  start: readonly (readonly Element[])[],
  tools: Tools,
  { goodEnough = -Infinity, hopeless = Infinity }: EarlyEnd = {},
): HitSolution {
  const holders = setsOfElements(program.elementCount, program.sets);
  const columns = new Map<string, Column>();
  function admit(elements: readonly Element[]): boolean {
    if (columns.has(elements.join())) return false;
    columns.set(elements.join(), {
      elements,
      coefficients: coefficientsOf(program, elements, setsHit({ holders }, elements)),
    });
    return true;
  }
  for (const elements of start) admit(elements);

  for (let previous = Infinity; ; ) {
    tools.poll();
    const { threshold, ...master } = solveMaster(program, [...columns.values()], tools);
    const weights = { holders, size: program.size, ...weightsOf(program, master.duals) };
    if (master.objective <= goodEnough) return { ...master, weights, bestGain: Infinity };
    if (master.objective < previous - LEAST_GAIN) forgetWorst(columns, weights, 2 * program.rows.length + 20);
    previous = Math.min(previous, master.objective);

    const improves = (elements: readonly Element[]): boolean => gainOf(weights, elements) > threshold + LEAST_GAIN;
    const origins = master.draws.filter((_, i) => i % Math.ceil(master.draws.length / CLIMBS_PER_ROUND) === 0);
    const climbed = [[], ...origins.map(({ elements }) => elements)].map((origin) => climb(weights, origin));
    if (climbed.filter(improves).filter(admit).length > 0) continue;

    const best = bestHit(weights, threshold, tools.solve);
    if (!best) throw new NumericalFailure('glpk.js did not find the best set to inspect.');
    const bestGain = Math.max(threshold, gainOf(weights, best));
    const settled = master.objective - (bestGain - threshold) > hopeless;
    if (settled || !improves(best) || !admit(best)) return { ...master, weights, bestGain };
  }
}

function coefficientsOf({ rows }: HitProgram, elements: readonly Element[], hit: ReadonlySet<number>): Float64Array {
  const drawn = new Set(elements);
  return Float64Array.from(rows, (row) => {
    let coefficient = 0;
    for (const [set, factor] of row.sets ?? []) if (hit.has(set)) coefficient += factor;
    for (const [element, factor] of row.elements ?? []) if (drawn.has(element)) coefficient += factor;
    return coefficient;
  });
}

function solveMaster(
  { rows, valueCost, elementCosts }: HitProgram,
  columns: readonly Column[],
  tools: Tools,
): Pick<HitSolution, 'draws' | 'objective' | 'duals'> & { threshold: number } {
  const variables: Variable[] = columns.map(({ elements }) => ({
    objective: elementCosts ? OBJECTIVE_SCALE * sumOver(elementCosts, elements) : 0,
  }));
  const t = variables.push({ objective: OBJECTIVE_SCALE * valueCost }) - 1;
  const scaled = rows.map(({ value = 0, min = -Infinity, max = Infinity }, row): Row => {
    const terms: Term[] = [[t, value]];
    columns.forEach(({ coefficients }, column) => {
      if (coefficients[row] !== 0) terms.push([column, coefficients[row]]);
    });
    return { terms, min: min * PROBABILITY_SCALE, max: max * PROBABILITY_SCALE };
  });
  scaled.push({ terms: columns.map((_, column) => [column, 1]), min: PROBABILITY_SCALE, max: PROBABILITY_SCALE });
  const { values, duals, objective } = optimumOf(tools.solve({ goal: 'minimise', variables, rows: scaled }));
  const draws = columns.map(({ elements }, column) => ({ elements, probability: values[column] / PROBABILITY_SCALE }));
  return {
    draws: draws.filter(({ probability }) => probability > NOISE),
    objective: objective / PROBABILITY_SCALE / OBJECTIVE_SCALE,
    duals: duals.slice(0, rows.length).map((dual) => dual / OBJECTIVE_SCALE),
    threshold: -duals[rows.length] / OBJECTIVE_SCALE,
  };
}

function weightsOf(program: HitProgram, duals: Float64Array): Pick<HittingProblem, 'setWeights' | 'elementWeights'> {
  const setWeights = new Float64Array(program.sets.length);
  const elementWeights = program.elementCosts?.slice() ?? new Float64Array(program.elementCount);
  program.rows.forEach(({ sets = [], elements = [] }, row) => {
    for (const [set, factor] of sets) setWeights[set] += Math.max(0, duals[row] * factor);
    for (const [element, factor] of elements) elementWeights[element] -= duals[row] * factor;
  });
  return { setWeights, elementWeights };
}

/** Each LP starts from nothing, so it pays to keep it small. Columns in use have the highest gain, and stay. */
function forgetWorst(columns: Map<string, Column>, weights: HittingProblem, kept: number): void {
  const ranked = Array.from(columns, ([key, { elements }]) => ({ key, gain: gainOf(weights, elements) }));
  ranked.sort((a, b) => b.gain - a.gain);
  for (const { key, gain } of ranked.slice(kept)) if (gain < ranked[kept - 1].gain - 1e-6) columns.delete(key);
}
