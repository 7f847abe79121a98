/**
 * Problem: with the lattice oracle alone, find a mixture of extreme points below given marginals, or a violated set.
 * Invariant: the LP maximises the total share of the extreme points found so far. Its duals are weights, and the
 *   greedy either finds a point of weight below 1, which joins, or a chain whose packing proves the LP optimal. If
 *   the total is then below 1, a set of that chain is violated. No point joins twice, so it ends.
 * Cost: one LP and one greedy for each extreme point.
 * Source: Theorem 10 of Matuschke, arXiv:2311.03346, with column generation in place of the ellipsoid method.
 */
import {
  NumericalFailure,
  OBJECTIVE_SCALE,
  optimumOf,
  PROBABILITY_SCALE,
  type Term,
  type Tools,
} from '../../lp/program.js';
import { listedOracle, type RequiredSet, sumOver, violation } from '../../sets/system.js';
import { EXACT_GAP, LP_PRECISION, ROUNDING } from '../../tolerances.js';
import { type Share, shareOf } from './extreme-draws.js';
import { type ExtremePoint, type LatticeOracle, twoPhaseGreedy } from './greedy.js';

const WHOLE = 1 - LP_PRECISION;

export type Split = { mixture: Share[]; level: number } | { violated: RequiredSet };

export function splitByColumns(maximum: LatticeOracle, marginals: Float64Array, tools: Tools, level = 0): Split {
  const points: ExtremePoint[] = [];
  const seen = new Set<string>();
  let weights: Float64Array = marginals.map((marginal) => 1 - marginal);
  for (let shares: Float64Array = new Float64Array(); ; ) {
    tools.poll();
    const point = twoPhaseGreedy(maximum, weights, level);
    const worst = listedOracle(point.unmet ? [point.unmet] : point.packing)(marginals);
    if (worst && violation(worst, marginals) > ROUNDING) return { violated: worst };
    const weight = sumOver(
      point.marginals.map((amount, element) => amount * weights[element]),
      point.pivots,
    );
    const isNew = seen.size < seen.add(point.marginals.join()).size && !point.unmet;
    if (isNew && (points.length === 0 || weight < WHOLE)) {
      points.push(point);
      ({ shares, weights } = packPoints(points, marginals, tools));
      if (sumOver(shares, shares.keys()) < WHOLE) continue;
    } else if (level === 0) return splitByColumns(maximum, marginals, tools, ROUNDING);
    const lacking = 1 - sumOver(shares, shares.keys());
    if (lacking > EXACT_GAP && points.length > 0)
      throw new NumericalFailure(`No extreme point was found for the last ${lacking} of the probability.`);
    return { mixture: points.flatMap((member, i) => (shares[i] > 0 ? [shareOf(member, shares[i])] : [])), level };
  }
}

function packPoints(
  points: readonly ExtremePoint[],
  marginals: Float64Array,
  { solve }: Tools,
): { shares: Float64Array; weights: Float64Array } {
  const rows = Array.from(marginals, (marginal, element) => ({
    terms: points.flatMap((point, i): Term[] => (point.marginals[element] > 0 ? [[i, point.marginals[element]]] : [])),
    max: marginal * PROBABILITY_SCALE,
  }));
  rows.push({ terms: points.map((_, i) => [i, 1]), max: PROBABILITY_SCALE });
  const { values, duals } = optimumOf(
    solve({ goal: 'maximise', variables: points.map(() => ({ objective: OBJECTIVE_SCALE })), rows }),
  );
  return {
    shares: values.map((value) => value / PROBABILITY_SCALE),
    weights: duals.slice(0, marginals.length).map((dual) => Math.max(0, dual / OBJECTIVE_SCALE)),
  };
}
