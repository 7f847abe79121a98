/**
 * Problem: a linear program over all distributions of subsets, whose rows speak of the chance that each element is
 *   drawn, the chance that each listed set is hit, and one more variable t ≥ 0.
 * Invariant: the program restricted to the subsets found so far is feasible. Its duals weigh sets and elements; a
 *   subset whose gain under those weights is above the threshold joins it, and when none is, it is optimal. None joins
 *   twice, so it ends. If rounding hides a last gain, the duals prove a little less, and the check reports that gap.
 * Cost: one LP a round, from the last basis, and an exact search whenever climbing finds nothing. NP-hard in general.
 * Source: Dantzig and Wolfe (1960).
 */
import { ExactSimplex } from '../lp/exact-simplex.js';
import {
  MODEL_SCALE,
  type Model,
  NumericalFailure,
  optimumOf,
  type Program,
  type Row,
  type Solution,
  type Term,
  type Tools,
  type WithModel,
} from '../lp/program.js';
import type { Draw } from '../strategy/stack.js';
import { LAST_DIGITS, LP_PRECISION, NOISE } from '../tolerances.js';
import { bestHit, climb, gainOf, type HittingProblem, setsHit } from './hitting.js';
import { searchHits } from './hitting-search.js';
import { type Element, setsOfElements, sumOver } from './system.js';

const CLIMBS_PER_ROUND = 60;
/** Exact arithmetic takes seconds at this size. */
const MOST_EXACT_ROWS = 300;

export interface ColumnTools extends Tools {
  /** Without it the LPs are solved exactly, which is slower, and takes no `size`. */
  readonly withModel?: WithModel;
  /** In place of both: every LP is solved anew by `solve`. */
  readonly startsAnew?: boolean;
  readonly secondsLeft: () => number;
}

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
  /** No subset gains more under `weights`. Infinity if that was not proven. */
  readonly bestGain: number;
}

/** Ends early: once the objective is at most `goodEnough`, or is proven to stay above `hopeless`. */
export interface EarlyEnd {
  readonly goodEnough?: number;
  readonly hopeless?: number;
}

interface Master extends Pick<Model, 'addVariable'> {
  solve(settings: { seconds: number }): Solution;
}

/** Some distribution over `start` must satisfy the rows. */
export function generateColumns(
  program: HitProgram,
  start: readonly (readonly Element[])[],
  tools: ColumnTools,
  early: EarlyEnd = {},
): HitSolution {
  const grow = (master: Master): HitSolution => growMaster(master, program, start, tools, early);
  if (tools.withModel) return tools.withModel(emptyMaster(program), grow);
  if (tools.startsAnew) return grow(masterWithoutBasis(emptyMaster(program), tools));
  if (program.rows.length > MOST_EXACT_ROWS) throw new NumericalFailure('The program is too large to solve exactly.');
  return grow(new ExactSimplex(emptyMaster(program), tools.poll));
}

/** Variable 0 is t, and the last row is the total probability. What that lacks of 1 goes to the empty draw. */
function emptyMaster({ rows, valueCost, size }: HitProgram): Program {
  const scaled = [...rows, { min: size === undefined ? -Infinity : 1, max: 1 }].map(
    ({ value = 0, min = -Infinity, max = Infinity }: HitRow): Row => ({
      terms: value === 0 ? [] : [[0, value]],
      min: min * MODEL_SCALE,
      max: max * MODEL_SCALE,
    }),
  );
  return { goal: 'minimise', variables: [{ objective: MODEL_SCALE * valueCost }], rows: scaled };
}

function masterWithoutBasis(empty: Program, { solve }: Tools): Master {
  const variables = [...empty.variables];
  const rows = empty.rows.map((row) => ({ ...row, terms: [...row.terms] }));
  return {
    addVariable(variable, column = []) {
      for (const [row, coefficient] of column) rows[row].terms.push([variables.length, coefficient]);
      return variables.push(variable) - 1;
    },
    solve: () => solve({ ...empty, variables, rows }),
  };
}

function growMaster(
  master: Master,
  program: HitProgram,
  start: readonly (readonly Element[])[],
  tools: ColumnTools,
  { goodEnough = -Infinity, hopeless = Infinity }: EarlyEnd,
): HitSolution {
  const { rows, elementCosts, size } = program;
  const isExact = !tools.withModel && !tools.startsAnew;
  const holders = setsOfElements(program.elementCount, program.sets);
  const columns = new Map<string, readonly Element[]>();
  function admit(elements: readonly Element[]): boolean {
    if (columns.has(elements.join())) return false;
    columns.set(elements.join(), elements);
    const objective = elementCosts ? MODEL_SCALE * sumOver(elementCosts, elements) : 0;
    const column = columnOf(program, elements, setsHit({ holders }, elements));
    const magnitude = column.reduce((sum, [, value]) => sum + Math.abs(value), objective);
    if (!(magnitude < (isExact ? Infinity : 1 / LAST_DIGITS)))
      throw new NumericalFailure('The numbers of the program lie too far apart.');
    master.addVariable({ objective }, column);
    return true;
  }
  for (const elements of start) admit(elements);

  for (;;) {
    const solution = master.solve({ seconds: tools.secondsLeft() });
    tools.poll();
    const { values } = optimumOf(solution);
    const objective = solution.objective / MODEL_SCALE ** 2;
    const duals = solution.duals.map((dual) => dual / MODEL_SCALE);
    const threshold = -duals[rows.length];
    const draws = Array.from(columns.values(), (elements, i) => ({
      elements,
      probability: values[i + 1] / MODEL_SCALE,
    })).filter(({ probability }) => probability > (isExact ? 0 : NOISE));
    const weights = { holders, size, ...weightsOf(program, duals) };
    const reached = { draws, objective, duals, weights, bestGain: Infinity };
    if (objective <= goodEnough) return reached;

    const toBeat = threshold + (isExact ? 0 : LP_PRECISION);
    const improves = (elements: readonly Element[]): boolean => gainOf(weights, elements) > toBeat;
    const origins = draws.filter((_, i) => i % Math.ceil(draws.length / CLIMBS_PER_ROUND) === 0);
    const climbed = [[], ...origins.map(({ elements }) => elements)].map((origin) => climb(weights, origin));
    if (climbed.filter(improves).filter(admit).length > 0) continue;

    if (isExact) {
      // Raised by their rounding, so that a subset in use cannot seem to gain and hide one that does.
      const elementWeights = weights.elementWeights.map((weight) => weight * (1 + LAST_DIGITS));
      const found = searchHits({ ...weights, elementWeights }, threshold * (1 + LAST_DIGITS), tools.poll);
      if (found && admit(found)) continue;
      return reached;
    }
    const best = bestHit(weights, threshold, tools.solve);
    if (!best) throw new NumericalFailure('glpk.js did not find the best set to inspect.');
    const bestGain = Math.max(threshold, gainOf(weights, best));
    const settled = objective - (bestGain - threshold) > hopeless;
    if (settled || !improves(best) || !admit(best)) return { ...reached, bestGain };
  }
}

function columnOf({ rows }: HitProgram, elements: readonly Element[], hit: ReadonlySet<number>): Term[] {
  const drawn = new Set(elements);
  const terms = rows.map((row, index): Term => {
    let coefficient = 0;
    for (const [set, factor] of row.sets ?? []) if (hit.has(set)) coefficient += factor;
    for (const [element, factor] of row.elements ?? []) if (drawn.has(element)) coefficient += factor;
    return [index, coefficient];
  });
  return [...terms.filter(([, coefficient]) => coefficient !== 0), [rows.length, 1]];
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
