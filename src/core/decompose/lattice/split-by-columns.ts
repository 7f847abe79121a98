/**
 * Problem: with the lattice oracle alone, find a mixture of extreme points that fits given marginals, or a violated set.
 * Invariant: the LP maximises the total share of the extreme points found so far. Its duals are weights, and the
 *   greedy either finds a point of weight below 1, which joins, or a chain whose packing proves the LP optimal. If
 *   the total is then below 1, a set of that chain is violated. No point joins twice, so it ends.
 * Cost: one LP, from the last basis, and one or two runs of the greedy for each extreme point. The duals jump about and
 *   are mostly 0, so the greedy is first given their running mean. A point that uses a scarce element because it is
 *   free can get only a tiny share, so a surcharge is added, in inverse proportion to each marginal.
 * Source: Theorem 10 of Matuschke, arXiv:2311.03346, with column generation in place of the ellipsoid method, and
 *   the smoothing of Wentges (1997).
 */
import { MODEL_SCALE, type Model, NumericalFailure, optimumOf, type Term, type WithModel } from '../../lp/program.js';
import type { ColumnTools } from '../../sets/column-generation.js';
import { listedOracle, type RequiredSet, sumOver, violation } from '../../sets/system.js';
import type { Draw } from '../../strategy/stack.js';
import { EXACT_GAP, LAST_DIGITS, LP_PRECISION, NOISE, ROUNDING } from '../../tolerances.js';
import { extremeDraws } from './extreme-draws.js';
import { type ExtremePoint, type LatticeOracle, twoPhaseGreedy } from './greedy.js';
import type { Share } from './split-by-faces.js';

const WHOLE = 1 - LP_PRECISION;
/** The share of the running mean that outlasts a round. */
const MEMORY = 0.9;
/** On all the marginals together, as a multiple of the share that is still missing. */
const SURCHARGE = 5;

/** What it means for a mixture to fit: rows that may not pass their limits, perhaps with the help of other variables. */
export interface Room {
  readonly limits: ArrayLike<number>;
  readonly helpers: readonly { readonly max: number; readonly column: readonly Term[] }[];
  columnOf(point: ExtremePoint, level: number): Term[];
  /** Prices by element, under which no point is cheaper than its column is under these prices by row. */
  weightsOf(duals: Float64Array): Float64Array;
  drawsOf(mixture: Share<ExtremePoint>[], level: number, poll: () => void): Iterable<Draw>;
}

export type Split = { draws: Iterable<Draw> } | { violated: RequiredSet };

/** In any lattice: the mixture lies below the marginals. */
export function roomBelow(marginals: Float64Array): Room {
  return {
    limits: marginals,
    helpers: [],
    columnOf: (point) => point.pivots.filter((e) => point.marginals[e] > 0).map((e) => [e, point.marginals[e]]),
    weightsOf: (duals) => duals,
    drawsOf: extremeDraws,
  };
}

/** `tools` must have a model. */
export function splitByColumns(maximum: LatticeOracle, marginals: Float64Array, room: Room, tools: ColumnTools): Split {
  const rows = [...Array.from(room.limits), 1].map((limit) => ({ terms: [], max: limit * MODEL_SCALE }));
  const splitAt = (level: number): Split | undefined =>
    (tools.withModel as WithModel)({ goal: 'maximise', variables: [], rows }, (model) =>
      growMixture(model, maximum, marginals, room, level, tools),
    );
  const split = splitAt(0) ?? splitAt(ROUNDING);
  if (!split) throw new NumericalFailure('No extreme point was found for the last of the probability.');
  return split;
}

/** Nothing if neither a mixture nor a violated set is found. */
function growMixture(
  model: Model,
  maximum: LatticeOracle,
  marginals: Float64Array,
  room: Room,
  level: number,
  tools: ColumnTools,
): Split | undefined {
  for (const { max, column } of room.helpers) model.addVariable({ max: max * MODEL_SCALE }, column);
  const points: ExtremePoint[] = [];
  const seen = new Set<string>();
  const shareRow = room.limits.length;
  let values: Float64Array = new Float64Array(room.helpers.length);
  let duals: Float64Array = new Float64Array(shareRow);
  let weights: Float64Array = new Float64Array(marginals.length);
  let mean = weights;
  let total = 0;
  for (let isSmoothed = true; total < WHOLE; ) {
    tools.poll();
    const prices = isSmoothed
      ? surcharged(mean, marginals, SURCHARGE * (1 - total))
      : surcharged(weights, marginals, 0);
    const point = twoPhaseGreedy(maximum, prices, level);
    const worst = listedOracle(point.unmet ? [point.unmet] : point.packing)(marginals);
    if (worst && violation(worst, marginals) > ROUNDING + LAST_DIGITS) return { violated: worst };
    const column = room.columnOf(point, level);
    const price = column.reduce((sum, [row, amount]) => sum + amount * duals[row], 0);
    if (point.unmet || price >= WHOLE || seen.size === seen.add(column.join()).size) {
      if (!isSmoothed) break;
      isSmoothed = false;
      continue;
    }
    points.push(point);
    model.addVariable({ objective: MODEL_SCALE }, [...column, [shareRow, 1]]);
    const solution = model.solve({ seconds: tools.secondsLeft() });
    tools.poll();
    values = optimumOf(solution).values.map((value) => Math.max(0, value / MODEL_SCALE));
    duals = solution.duals.slice(0, shareRow).map((dual) => Math.max(0, dual / MODEL_SCALE));
    total = sumOver(values.subarray(room.helpers.length), points.keys());
    weights = room.weightsOf(duals);
    mean = mean.map((weight, element) => MEMORY * weight + (1 - MEMORY) * weights[element]);
    isSmoothed = true;
  }
  if (total < WHOLE && (level === 0 || (1 - total > EXACT_GAP && points.length > 0))) return undefined;
  const mixture = points.map((point, i) => ({ point, share: values[room.helpers.length + i] }));
  const used = mixture.filter(({ share }) => share > 0);
  return { draws: room.drawsOf(used, level, tools.poll) };
}

/** An element without a marginal may have any weight: that adds nothing to the weight of the marginals. */
function surcharged(weights: Float64Array, marginals: Float64Array, total: number): Float64Array {
  return marginals.map((marginal, element) =>
    marginal > 0 ? weights[element] + total / marginals.length / Math.max(marginal, NOISE) : Number.MAX_VALUE,
  );
}
