/** A result, as the map, the table and the strip all need it. */
import type { Game, GameResult } from '../games/kinds.js';
import type { Site } from '../model/strategy.js';
import { call } from './api.js';

export interface Traffic {
  from: string;
  to: string;
  flow: number;
}

export interface PlannedSite extends Site {
  name: string;
  flow?: number;
}

export interface Plan {
  id: string;
  game: Game;
  result: GameResult;
  outcome: string[];
  sites: PlannedSite[];
  /** By edge. In a checkpoint game, the flow is the chance that the attacker passes. */
  traffic: Map<string, Traffic>;
}

function steps(result: GameResult): (Traffic & { edge: string })[] {
  if (result.kind === 'flow-interdiction') return result.attacker.flows;
  if (result.kind !== 'checkpoint') return [];
  const { ids = [], routes: packed = [] } = result.attacker.packedRoutes ?? {};
  const unpack = (path: number[], parity: number): string[] =>
    path.filter((_, i) => i % 2 === parity).map((position) => ids[position]);
  const routes =
    result.attacker.routes ??
    packed.map(({ path, probability }) => ({ nodes: unpack(path, 0), edges: unpack(path, 1), probability }));
  return routes.flatMap(({ nodes, edges, probability }) =>
    edges.map((edge, i) => ({ edge, from: nodes[i], to: nodes[i + 1], flow: probability })),
  );
}

export async function makePlan(id: string, game: Game, result: GameResult): Promise<Plan> {
  const { outcome } = await call<Pick<Plan, 'outcome'>>('GET', `equilibria/${id}/summary`);
  const traffic = new Map<string, Traffic>();
  const [inflow, outflow] = [new Map<string, number>(), new Map<string, number>()];
  for (const { edge, from, to, flow } of steps(result)) {
    traffic.set(edge, { from, to, flow: flow + (traffic.get(edge)?.flow ?? 0) });
    inflow.set(to, flow + (inflow.get(to) ?? 0));
    outflow.set(from, flow + (outflow.get(from) ?? 0));
  }
  const flowAt = ({ id: site, type }: Site): number =>
    type === 'node' ? Math.max(inflow.get(site) ?? 0, outflow.get(site) ?? 0) : (traffic.get(site)?.flow ?? 0);
  const sites = result.defender.sites.map((site) => ({
    ...site,
    name: site.label || site.id,
    flow: traffic.size > 0 ? flowAt(site) : undefined,
  }));
  return { id, game, result, outcome, sites, traffic };
}
