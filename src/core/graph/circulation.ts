/** A circulation of least cost within arc capacities. */
import type { Digraph, Vertex } from './digraph.js';

export interface CirculationProblem {
  /** Solves faster with its arcs in the scatteredOrder of pricing.ts. */
  readonly graph: Digraph;
  /** Scaled so that a path's cost is of the order of 1. */
  readonly cost: Float64Array;
  /** Above 0, possibly infinite. No cycle of infinite capacity may save LEAST_SAVING. */
  readonly capacity: Float64Array;
  readonly root: Vertex;
  /** The first basis: for each other vertex, an arc that leaves it on a path to the root. */
  readonly arcToRoot: Int32Array;
}

export interface Circulation {
  readonly flow: Float64Array;
  /** 0 at the root. The reduced cost of an arc is cost + potential[tail] − potential[head]. */
  readonly potential: Float64Array;
}
