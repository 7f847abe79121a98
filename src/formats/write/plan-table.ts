/** A result as rows, one for each site that is inspected and each edge that the attacker uses, in CSV or GeoJSON. */

import type { DecompositionResult } from '../../games/decomposition/schema.js';
import type { GameResult } from '../../games/kinds.js';
import { placedSites } from '../../games/postings.js';
import type { Target } from '../../games/targets/schema.js';
import { refusal } from '../../model/errors.js';
import { indexNetwork } from '../../model/indexed-network.js';
import type { NetworkNode } from '../../model/network.js';
import { networkOf } from '../../model/network.js';
import type { Route } from '../../model/routes.js';
import type { Site } from '../../model/strategy.js';
import type { Point } from '../geometry/crs.js';
import { NetworkMap } from '../geometry/network-map.js';
import { toCsv } from './csv.js';
import { toGeojson } from './geojson.js';

export interface Solved {
  /** The game, or the decomposition request. */
  input: object;
  result: GameResult | DecompositionResult;
  routes: Iterable<Route>;
}

interface PlanRow {
  id: string;
  label?: string;
  place?: string;
  x?: number;
  y?: number;
  type?: Site['type'];
  /** In the attacker's direction of travel, where there is one. */
  from?: string;
  to?: string;
  probability: number;
  intervals: number[][];
  flow?: number;
}

export function sitesOf(result: GameResult | DecompositionResult): Site[] {
  if ('defender' in result) return result.defender.sites;
  if (result.feasible) return result.sites;
  throw refusal(
    409,
    'no-distribution',
    'No distribution has these marginals, so there is no plan. The result says why.',
  );
}

/** In a checkpoint game, an edge's flow is the chance that the attacker uses it. */
function edgeFlows({ result, routes }: Solved): Map<string, { from: string; to: string; flow: number }> {
  if ('kind' in result && result.kind === 'flow-interdiction')
    return new Map(result.attacker.flows.map(({ edge, ...rest }) => [edge, rest]));
  const flows = new Map<string, { from: string; to: string; flow: number }>();
  for (const route of routes) {
    const share = 'flow' in route ? route.flow : route.probability;
    for (const [i, edge] of route.edges.entries())
      flows.set(edge, { from: route.nodes[i], to: route.nodes[i + 1], flow: share + (flows.get(edge)?.flow ?? 0) });
  }
  return flows;
}

function planRows(solved: Solved): PlanRow[] {
  const network = networkOf(solved.input);
  const sites = placedSites(sitesOf(solved.result), network);
  const byNeed = (rows: PlanRow[]): PlanRow[] =>
    rows.sort((a, b) => b.probability - a.probability || (b.flow ?? 0) - (a.flow ?? 0));
  if (!network) return byNeed([...sites]);
  const flows = edgeFlows(solved);
  const onEdges = new Map(sites.filter(({ type }) => type === 'edge').map((site) => [site.id, site]));
  const edges = indexNetwork(network).edgeIds.flatMap((id, i): PlanRow[] => {
    if (!onEdges.has(id) && !flows.has(id)) return [];
    const { label, from, to } = network.edges[i];
    return [
      {
        id,
        label,
        type: 'edge',
        from: String(from),
        to: String(to),
        probability: 0,
        intervals: [],
        flow: 0,
        ...onEdges.get(id),
        ...flows.get(id),
      },
    ];
  });
  return byNeed([...edges, ...sites.filter(({ type }) => type === 'node')]);
}

export function planAsCsv(solved: Solved): string {
  const rows = planRows(solved).map(({ id, label, type, from, to, probability, intervals, flow, place, x, y }) => {
    return [
      id,
      label,
      type,
      from,
      to,
      probability,
      intervals.map(([start, end]) => `[${start}, ${end})`).join(' '),
      flow,
      place,
      x,
      y,
    ];
  });
  return toCsv([['id', 'label', 'type', 'from', 'to', 'probability', 'intervals', 'flow', 'place', 'x', 'y'], ...rows]);
}

/** The targets of a game without a network, which may have positions of their own. */
function positionedTargets({ kind, targets }: { kind?: string; targets?: unknown }): NetworkNode[] {
  return kind === 'targets' ? (targets as Target[]).map(({ id, x, y }) => ({ id, x, y })) : [];
}

/** An edge follows its bends, in the attacker's direction. A row with an end that has no coordinates gets no geometry. */
export function planAsGeojson(solved: Solved): string {
  const network = networkOf(solved.input) ?? { nodes: positionedTargets(solved.input), edges: [] };
  const map = new NetworkMap(network);
  if (map.positions.size === 0)
    throw refusal(
      422,
      'no-coordinates',
      'No node has "x" and "y", so there is no map. Add a node file, or ask for CSV.',
    );
  const { edgeIndex } = indexNetwork(network);
  function pointsOf({ id, type, from }: PlanRow): Point[] | undefined {
    const position = map.positions.get(id);
    if (type !== 'edge') return position && [position];
    const edge = network.edges[edgeIndex.get(id) as number];
    return String(edge.from) === from ? map.lineOf(edge) : map.lineOf(edge)?.reverse();
  }
  return toGeojson(
    map,
    planRows(solved).map((row) => ({ points: pointsOf(row), properties: row })),
  );
}
