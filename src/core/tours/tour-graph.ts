/**
 * Problem: the best tour for given weights, where the tours are the paths through a graph of places in time.
 * Invariant: vertices are numbered in order of time, from START to the last one, and every arc lies on some tour.
 * Cost: one pass over the arcs.
 * Source: longest paths in an acyclic graph (Bellman, 1958).
 */
import { type Arc, incoming, type Vertex } from '../graph/digraph.js';

/** What an arc does for the defender. Many arcs, in any group's graph, can make the same move. */
export type Move = number;
export const NO_MOVE: Move = 0;
export const START: Vertex = 0;

export interface TourGraph {
  readonly vertexCount: number;
  /** The arcs into v are firstInto[v] up to, but not including, firstInto[v + 1]. */
  readonly firstInto: Int32Array;
  readonly tail: Int32Array;
  readonly head: Int32Array;
  readonly move: Int32Array;
  /** What people would rather be spared: minutes of travel, or boardings. */
  readonly effort: Float64Array;
}

export type AddArc = (tail: Vertex, head: Vertex, move: Move, effort?: number) => void;

/** `list` names the arcs, each from a lower vertex to a higher one. Of equal tours, that of the earlier arcs is taken. */
export function buildTourGraph(vertexCount: number, list: (add: AddArc) => void): TourGraph {
  let count = 0;
  list(() => count++);
  const all = { vertexCount, tail: new Int32Array(count), head: new Int32Array(count) };
  const [moves, efforts] = [new Int32Array(count), new Float64Array(count)];
  count = 0;
  list((tail, head, move, effort = 0) => {
    all.tail[count] = tail;
    all.head[count] = head;
    moves[count] = move;
    efforts[count++] = effort;
  });
  const { arcs } = incoming(all);
  const [reached, leadsOn] = [new Uint8Array(vertexCount), new Uint8Array(vertexCount)];
  reached[START] = leadsOn[vertexCount - 1] = 1;
  for (const arc of arcs) reached[all.head[arc]] |= reached[all.tail[arc]];
  for (const arc of arcs.toReversed()) leadsOn[all.tail[arc]] |= leadsOn[all.head[arc]];
  const kept = arcs.filter((arc) => reached[all.tail[arc]] && leadsOn[all.head[arc]]);
  const [tail, head, move] = [all.tail, all.head, moves].map((field) => kept.map((arc) => field[arc]));
  const effort = new Float64Array(kept).map((arc) => efforts[arc]);
  return { vertexCount, firstInto: incoming({ vertexCount, tail, head }).first, tail, head, move, effort };
}

/** Follows the arcs by which a pass reached each vertex back from the last one. */
export function traceTour({ tail, vertexCount }: TourGraph, arrivingArc: Int32Array): Arc[] {
  const arcs: Arc[] = [];
  for (let vertex = vertexCount - 1; vertex !== START; vertex = tail[arrivingArc[vertex]])
    arcs.push(arrivingArc[vertex]);
  return arcs.reverse();
}

/** The tour whose moves are worth most, less `effortPrice` for each unit of effort. */
export function bestTour(graph: TourGraph, worth: Float64Array, effortPrice = 0): { arcs: Arc[]; gain: number } {
  const { vertexCount, firstInto, tail, move, effort } = graph;
  const gain = new Float64Array(vertexCount);
  const arrivingArc = new Int32Array(vertexCount);
  for (let vertex = 1; vertex < vertexCount; vertex++) {
    let best = -Infinity;
    for (let arc = firstInto[vertex], end = firstInto[vertex + 1]; arc < end; arc++) {
      const reach = gain[tail[arc]] + worth[move[arc]] - effortPrice * effort[arc];
      if (reach <= best) continue;
      best = reach;
      arrivingArc[vertex] = arc;
    }
    gain[vertex] = best;
  }
  return { arcs: traceTour(graph, arrivingArc), gain: gain[vertexCount - 1] };
}
