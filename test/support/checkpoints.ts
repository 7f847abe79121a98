/** Checkpoint games, and their values by listing every route and draw in exact fractions. */
import fc from 'fast-check';
import { everyRoute, overlap, powerSet, range, sitesOf } from './brute-force.js';
import { exact, exactMiss, exactOptimum, exactTotal } from './fractions.js';
import { networks } from './networks.js';
import { list, whole } from './property.js';

export const gamesWith = (limit, amount = whole(0, 4), value = whole(0, 9)) =>
  fc.tuple(networks({ amount, mostEdges: 9 }), list(value, 1, 3), limit).map(([network, values, means]) => ({
    kind: 'checkpoint',
    network,
    sources: ['v0', 'v1'],
    targets: values.map((worth, i) => ({ node: `v${5 - i}`, value: worth })),
    ...means,
  }));

/** Targets behind one another, with a few ways into each. Their marginals often have no plan of that many teams. */
export const ringedGames = (value, limit = fc.record({ teams: whole(1, 3) })) =>
  fc.tuple(list(fc.tuple(value, list(whole(0, 2), 1, 3)), 2, 3), limit).map(([rings, means]) => ({
    kind: 'checkpoint',
    network: {
      nodes: range(rings.length + 1).map((i) => ({ id: `v${i}` })),
      edges: rings.flatMap(([, backs], ring) =>
        backs.map((back, i) => ({
          id: `e${ring}${i}`,
          from: `v${Math.max(0, ring - (back >> 1))}`,
          to: `v${ring + 1}`,
        })),
      ),
    },
    sources: ['v0'],
    targets: rings.map(([worth], ring) => ({ node: `v${ring + 1}`, value: worth })),
    ...means,
  }));

export const routesOf = (game) =>
  game.targets.flatMap(({ node, value }) =>
    everyRoute(game.network, game.sources, [node]).map((route) => ({ ...route, value })),
  );

const escaping = ({ detection = 1 }, miss) => exact(1).minus(exact(1).minus(miss).times(detection));

/** What the best route gains against a result's intervals. */
export const conceded = (game, { sites }) =>
  Math.max(
    0,
    ...routesOf(game).map(({ value, meets }) => escaping(game, exactMiss(sites, meets)).times(value).toNumber()),
  );

/** 'infeasible' if no plan meets the rules. */
export function valueByListing(game) {
  const { always = [], never = [] } = game;
  const routes = routesOf(game);
  const matters = (id) => always.includes(id) || routes.some((route) => route.meets.includes(id));
  const sites = sitesOf(game.network).filter(({ id }) => matters(id) && !never.includes(id));
  const idsOf = (draw) => draw.map(({ id }) => id);
  const draws = powerSet(sites).filter(
    (draw) => draw.length <= (game.teams ?? Infinity) && always.every((id) => idsOf(draw).includes(id)),
  );
  const terms = (coefficient) => draws.map((draw, i) => [i + 1, coefficient(draw)]);
  const rows = [
    { terms: terms(() => 1), min: 1, max: 1 },
    { terms: terms((draw) => exactTotal(draw, (site) => site.inspectionCost)), max: game.budget },
    ...routes.map(({ meets, value }) => ({
      terms: [[0, -1], ...terms((draw) => escaping(game, overlap(idsOf(draw), meets) ? 0 : 1).times(value))],
      max: 0,
    })),
  ];
  const optimum = exactOptimum({ goal: 'minimise', variables: [{ objective: 1 }, ...draws.map(() => ({}))], rows });
  return optimum === 'infeasible' ? optimum : optimum.toNumber();
}
