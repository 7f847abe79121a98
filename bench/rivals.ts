/** The LP alone, stated plainly as a flow problem, on LEMON. For networks of one-way edges. */
import { spawnSync } from 'node:child_process';
import type { FlowGame, FlowResult } from '#dist/index.js';
import { indexNetworkOf, requireTerminals } from '#dist/model/indexed-network.js';

const DRIVER = 'build/lemon';
/** LEMON takes whole numbers. */
const COST_UNITS = 1e6;
const FLOW_UNITS = 1e3;

interface PlainArc {
  from: number;
  to: number;
  limit: number;
  cost: number;
}

/** The last two vertices are a source before all sources and a sink behind all sinks. */
export interface PlainLp {
  vertexCount: number;
  arcs: PlainArc[];
  /** More than can be sent. */
  volume: number;
  attackerValue: number;
}

export interface Solved {
  seconds: number;
  value: number;
}

export function plainLp(game: FlowGame): PlainLp {
  const net = indexNetworkOf(game);
  const { sources, sinks } = requireTerminals(net, game);
  const all = Array.from(net.from, (from, edge): PlainArc => {
    return {
      from,
      to: net.to[edge],
      limit: Math.min(net.capacity[edge], net.inspectionCost[edge] / game.defenderValue),
      cost: net.cost[edge],
    };
  });
  const arcs = all.filter(
    ({ from, to }) => (net.through[from] || sources.has(from)) && (net.through[to] || sinks.has(to)),
  );
  const volume = Math.ceil(arcs.reduce((sum, { from, limit }) => (sources.has(from) ? sum + limit : sum), 1));
  const source = net.nodeIds.length;
  for (const to of sources) arcs.push({ from: source, to, limit: volume, cost: 0 });
  for (const from of sinks) arcs.push({ from, to: source + 1, limit: volume, cost: 0 });
  return { vertexCount: source + 2, arcs, volume, attackerValue: game.attackerValue };
}

export function lpValue(game: FlowGame, { attacker }: FlowResult): number {
  const { cost, edgeIndex } = indexNetworkOf(game);
  return attacker.flows.reduce(
    (value, { edge, flow }) => value - (flow * cost[edgeIndex.get(edge) as number]) / game.attackerValue,
    attacker.sent,
  );
}

/** The whole volume must be sent, and an arc around the network costs the goods' value. */
export function asDimacs({ vertexCount, arcs, volume, attackerValue }: PlainLp): string {
  const bypass = { from: vertexCount - 2, to: vertexCount - 1, limit: volume, cost: attackerValue };
  const lines = [...arcs, bypass].map(
    ({ from, to, limit, cost }) =>
      `a ${from + 1} ${to + 1} 0 ${Math.round(limit * FLOW_UNITS)} ${Math.round(cost * COST_UNITS)}`,
  );
  const supply = volume * FLOW_UNITS;
  return `p min ${vertexCount} ${lines.length}\nn ${vertexCount - 1} ${supply}\nn ${vertexCount} ${-supply}\n${lines.join('\n')}\n`;
}

export const LEMON_ALGORITHMS = ['NetworkSimplex', 'CostScaling'] as const;

/** Compiles the driver. False without g++ and Debian's liblemon-dev. */
export function buildLemon(): boolean {
  return spawnSync('g++', ['-O3', '-w', '-o', DRIVER, 'bench/lemon.cc']).status === 0;
}

/** `seconds` is the solve alone, and `wholeSeconds` the process, which also reads the problem. */
export function onLemon(lp: PlainLp, dimacs: Buffer, algorithm: string): Solved & { wholeSeconds: number } {
  const start = performance.now();
  const { stdout, status } = spawnSync(DRIVER, [algorithm], { input: dimacs });
  const wholeSeconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`LEMON's ${algorithm} failed.`);
  const [seconds, cost] = String(stdout).split(' ').map(Number);
  return { seconds, wholeSeconds, value: lp.volume - cost / COST_UNITS / FLOW_UNITS / lp.attackerValue };
}
