/** The attacker's routes in a result: listed when they are few, and packed when they are many. */
import type { Attack } from '../../core/checkpoint/problem.js';
import { IdIndex } from '../../model/id-index.js';
import type { CheckpointRoute } from '../../model/routes.js';
import type { Site } from '../../model/strategy.js';
import { detector, inlineRoutes } from '../flow-routes.js';
import { routeAlong } from '../route-graph.js';
import type { CheckpointReduction } from './reduce.js';
import type { CheckpointResult, PackedRoutes } from './schema.js';

export function describeAttacker(
  { net, routes }: CheckpointReduction,
  attacks: readonly Attack[],
  sites: readonly Site[],
): CheckpointResult['attacker'] {
  const positions = new IdIndex(attacks.length);
  const packed = attacks.map(({ arcs, probability }) => {
    const { nodes, edges } = routeAlong(net, routes, arcs);
    const path = [nodes[0], ...edges.flatMap((edge, i) => [edge, nodes[i + 1]])].map((id) => positions.add(id));
    return { probability: Math.min(1, probability), path };
  });
  const packedRoutes = { ids: positions.ids, routes: packed };
  const listed = inlineRoutes(unpack(packedRoutes, sites));
  return listed ? { routes: listed } : { routes: null, packedRoutes };
}

export function routesOf({ attacker, defender }: CheckpointResult): Iterable<CheckpointRoute> {
  return attacker.routes ?? (attacker.packedRoutes ? unpack(attacker.packedRoutes, defender.sites) : []);
}

function* unpack({ ids, routes }: PackedRoutes, sites: readonly Site[]): Generator<CheckpointRoute> {
  const detection = detector(sites);
  for (const { path, probability } of routes) {
    const [nodes, edges] = [0, 1].map((parity) =>
      path.filter((_, i) => i % 2 === parity).map((position) => ids[position]),
    );
    yield { nodes, edges, probability, detection: detection({ nodes, edges }) };
  }
}
