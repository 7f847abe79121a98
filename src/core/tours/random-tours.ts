/**
 * Problem: what teams achieve that wander, as a yardstick for a plan.
 * Invariant: a team starts anywhere that it may, and takes the first moves that are open to it, one of them at random.
 *   Every arc lies on a tour, so it always gets home. The numbers come from a fixed seed, so the estimate repeats.
 * Cost: a fixed number of sampled days.
 * Source: Monte Carlo.
 */
import { type Arc, outgoing } from '../graph/digraph.js';
import { addCover, type TourGame } from './game.js';
import { repeatableNumbers } from './repeatable.js';
import { Router } from './router.js';
import { NO_MOVE, START } from './tour-graph.js';

const DAYS = 2000;

export function lossOfRandomTours(game: TourGame): number {
  const random = repeatableNumbers();
  const wanderers = game.groups.flatMap(({ count, graph }, group) => {
    const { first, arcs } = outgoing(graph);
    const last = graph.vertexCount - 1;
    const choices = Array.from({ length: last }, (_, vertex) => {
      const all = arcs.subarray(first[vertex], first[vertex + 1]);
      const busy = all.filter((arc) => (vertex === START ? graph.head[arc] !== last : graph.move[arc] !== NO_MOVE));
      return busy.length > 0 ? busy : all;
    });
    return Array.from({ length: count }, () => () => {
      const taken: Arc[] = [];
      for (let vertex = START; vertex !== last; vertex = graph.head[taken[taken.length - 1]]) {
        taken.push(choices[vertex][Math.floor(random() * choices[vertex].length)]);
      }
      return { group, arcs: taken };
    });
  });
  const router = new Router(game);
  const cover = new Float64Array(game.itemCount);
  for (let day = 0; day < DAYS; day++) addCover(cover, router.join(wanderers.map((wander) => wander())), 1 / DAYS);
  return game.objective.loss(cover);
}
