/**
 * Problem: the joint tour that covers the most weight, exactly.
 * Invariant: each group sends a whole flow of its teams through its graph, and an item counts for the least of 1 and
 *   its credits. A whole flow in an acyclic graph splits into one path for each team.
 * Cost: an integer program with a variable for each arc; NP-hard.
 * Source: the pricing problem of Jain et al. (AAAI 2010), on a graph of places in time.
 */
import { largest, OBJECTIVE_SCALE, type Row, type Term, type Variable, type WithModel } from '../lp/program.js';
import type { Tour, TourGame } from './game.js';
import { START, type TourGraph, traceTour } from './tour-graph.js';

export interface Pricing {
  readonly weights: Float64Array;
  readonly effortPrice: number;
  readonly seconds: number;
}

/** `bound` is at least the weight that any joint tour covers, less the price of its effort. Nothing if it is cut short. */
export function bestJointTour(
  game: TourGame,
  { weights, effortPrice, seconds }: Pricing,
  withModel: WithModel,
): { tours: Tour[]; bound: number } | undefined {
  const scale = OBJECTIVE_SCALE / (largest(weights) || 1);
  const variables: Variable[] = Array.from(weights, (weight) => ({ objective: scale * weight, max: 1 }));
  const credits: Term[][] = Array.from(weights, (_, item) => [[item, -1]]);
  const rows: Row[] = [];
  const firstVariables = game.groups.map(({ count, graph }) => {
    const first = variables.length;
    const balances: Term[][] = Array.from({ length: graph.vertexCount }, () => []);
    graph.move.forEach((move, arc) => {
      variables.push({ objective: -scale * effortPrice * graph.effort[arc], max: count, integer: true });
      balances[graph.tail[arc]].push([first + arc, 1]);
      balances[graph.head[arc]].push([first + arc, -1]);
      game.credit(move, (item, amount) => credits[item].push([first + arc, amount]));
    });
    balances.slice(0, -1).forEach((terms, vertex) => {
      const supply = vertex === START ? count : 0;
      if (terms.length > 0) rows.push({ terms, min: supply, max: supply });
    });
    return first;
  });
  rows.push(...credits.filter((_, item) => weights[item] > 0).map((terms) => ({ terms, min: 0 })));
  const { status, values, bound } = withModel({ goal: 'maximise', variables, rows }, (model) =>
    model.solve({ seconds }),
  );
  if (status !== 'optimal') return undefined;
  const tours = game.groups.flatMap(({ count, graph }, group) => {
    const flow = values.slice(firstVariables[group], firstVariables[group] + graph.move.length).map(Math.round);
    return Array.from({ length: count }, () => ({ group, arcs: takeTour(graph, flow) }));
  });
  return { tours, bound: bound / scale };
}

function takeTour(graph: TourGraph, flow: Float64Array): number[] {
  const arrivingArc = new Int32Array(graph.vertexCount);
  flow.forEach((amount, arc) => {
    if (amount > 0) arrivingArc[graph.head[arc]] = arc;
  });
  const arcs = traceTour(graph, arrivingArc);
  for (const arc of arcs) flow[arc]--;
  return arcs;
}
