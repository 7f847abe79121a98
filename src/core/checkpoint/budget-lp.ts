/**
 * Problem: the marginal LP of the checkpoint game within a budget, on GLPK:
 *     min V   subject to   y[head] − y[tail] ≤ ρ,   atStake(t)·y[t] + V ≥ value(t),   cost·ρ ≤ budget,   y[SOURCE] = 0.
 * Invariant: the duals of the arcs' and targets' rows are a flow, whose paths are the attacker's routes.
 * Cost: one LP of m rows.
 * Source: the compact formulation of Tsai, Yin, Kwak, Kempe, Kiekintveld and Tambe (AAAI 2010).
 */
import { SOURCE } from '../interdiction/marginal-lp.js';
import {
  largest,
  OBJECTIVE_SCALE,
  PROBABILITY_SCALE,
  type ProgramSolver,
  type Row,
  type Term,
  type Variable,
} from '../lp/program.js';
import { NOISE } from '../tolerances.js';
import { attacksOfFlow, type CheckpointProblem, type MarginalOptimum } from './problem.js';

/** Returns nothing when GLPK stops short of the optimum, or that is mere noise, or asks more than certain detection. */
export function solveByProgram(
  problem: CheckpointProblem,
  budget: number,
  solve: ProgramSolver,
): MarginalOptimum | undefined {
  const { graph, elementOf, costs, targets } = problem;
  const topValue = targets[0].value || 1;
  const costUnit = Math.min(budget, largest(costs)) || 1;
  const variables: Variable[] = Array.from({ length: graph.vertexCount }, () => ({ min: -Infinity }));
  variables[SOURCE] = { max: 0 };
  const share = variables.push({ objective: OBJECTIVE_SCALE }) - 1;
  const spending: Term[] = [];
  const rows = Array.from(graph.tail, (tail, arc): Row => {
    const terms: Term[] = [
      [tail, 1],
      [graph.head[arc], -1],
    ];
    const cost = costs[elementOf[arc]];
    if (cost < Infinity) {
      const marginal = variables.push({}) - 1;
      terms.push([marginal, 1]);
      spending.push([marginal, budget > 0 ? cost / costUnit : Math.sign(cost)]);
    }
    return { terms, min: 0 };
  });
  for (const { vertex, value, atStake } of targets) {
    rows.push(
      value > 0
        ? {
            terms: [
              [vertex, 1],
              [share, topValue / atStake],
            ],
            min: PROBABILITY_SCALE * (value / atStake),
          }
        : { terms: [] },
    );
  }
  rows.push({ terms: spending, max: (budget / costUnit) * PROBABILITY_SCALE });

  const { status, values, duals } = solve({ goal: 'minimise', variables, rows });
  if (status !== 'optimal') return undefined;
  const value = Math.max(0, values[share] / PROBABILITY_SCALE) * topValue;
  if (value < targets[0].assured || (value > 0 && value < NOISE * topValue)) return undefined;
  const potential = values.slice(0, graph.vertexCount).map((y) => Math.min(1, Math.max(0, y / PROBABILITY_SCALE)));
  const flow = duals.slice(0, -1).map((dual) => (dual > NOISE ? dual : 0));
  const attacks = value > 0 ? attacksOfFlow(problem, flow) : [];
  // With no budget its row holds signs, not costs, and any price that is high enough will do.
  const unit =
    budget > 0 ? costUnit : costs.reduce((least, cost) => (cost > 0 ? Math.min(least, cost) : least), Infinity);
  return {
    value,
    potential,
    attacks,
    budgetPrice: (Math.max(0, -duals[rows.length - 1]) / OBJECTIVE_SCALE) * (topValue / unit),
  };
}
