/**
 * The compact marginal LP of flow interdiction, with a potential y per vertex and a price z per arc:
 *
 *     min Σ limit·z   subject to   y[head] − y[tail] ≤ length + z,   y[SOURCE] = 0,   y[SINK] = 1,   z ≥ 0.
 *
 * Its dual sends a flow within the limits from SOURCE to SINK, earning 1 − length(path) per unit.
 * Source: Dahan, Amin and Jaillet (2022); Matuschke, arXiv:2211.04922, for graphs with cycles.
 */
import { type Arc, type Digraph, outgoing } from '../graph/digraph.js';
import { pathTo, shortestPaths } from '../graph/shortest-paths.js';
import { NOISE } from '../tolerances.js';

export const SOURCE = 0;
export const SINK = 1;

export interface MarginalLp {
  /** No arc enters SOURCE or leaves SINK. */
  readonly graph: Digraph;
  readonly length: Float64Array;
  /** At least 0, possibly infinite. */
  readonly limit: Float64Array;
}

/** An optimal pair as an engine leaves it: the flow may have cycles and the potential may leave [0, 1]. */
export interface LpSolution {
  readonly flow: Float64Array;
  readonly potential: Float64Array;
}

/** A path that earns more than noise and on which every limit is above `floor`, if there is one. */
export function profitablePath({ graph, length, limit }: MarginalLp, floor: number): Arc[] | undefined {
  const wide: Arc[] = [];
  for (let arc = 0; arc < limit.length; arc++) if (limit[arc] > floor) wide.push(arc);
  const paths = shortestPaths(graph, length, SOURCE, outgoing(graph, wide));
  return paths.distance[SINK] < 1 - NOISE ? pathTo(graph, paths, SINK) : undefined;
}

/** A path on which the flow could earn without end. Engines require that there is none. */
export function unboundedPath(lp: MarginalLp): Arc[] | undefined {
  return profitablePath(lp, Number.MAX_VALUE);
}
