/** Solves the marginal LP, reads the equilibrium off its optimum, and has it certified. */
import { intervalsAlongPotential } from '../../core/decompose/affine.js';
import { positiveIndices } from '../../core/graph/digraph.js';
import { alwaysFullArcs } from '../../core/interdiction/always-full.js';
import { solveWithGlpk } from '../../core/interdiction/glpk-engine.js';
import { SOURCE } from '../../core/interdiction/marginal-lp.js';
import { holdsAtEveryScale, type Optimum, playableOptimum } from '../../core/interdiction/optimum.js';
import { solveWithSimplex } from '../../core/interdiction/simplex-engine.js';
import { roundProbability } from '../../core/strategy/layout.js';
import { CLOSED_GAP } from '../../core/tolerances.js';
import { senseless } from '../../model/errors.js';
import { networkGround } from '../../model/ground.js';
import { type Part, partId } from '../../model/indexed-network.js';
import { smallPartWarnings } from '../../model/parts.js';
import type { EdgeFlow } from '../../model/routes.js';
import { MOST_INLINE_IDS } from '../../model/strategy.js';
import { flowRoutes, inlineRoutes } from '../flow-routes.js';
import { MOST_ARCS_FOR_GLPK, type Run, seal, stoppedShort, uncertified, withFallback } from '../kind.js';
import { arcEnds } from '../route-graph.js';
import { describeDefender, roundAmount } from '../strategy.js';
import { certifyFlow } from './certify.js';
import { idleWarnings, indexFlowGame, isDeterred, type Reduction, reduce } from './reduce.js';
import type { FlowGame, FlowResult } from './schema.js';

type Engine = 'glpk' | 'network-simplex';

export function solveFlowGame(game: FlowGame, run: Run): Promise<FlowResult> {
  const reduction = reduce(indexFlowGame(game));
  const using = (engine: Engine) => (): Promise<FlowResult> => solveWith(engine, reduction, run);
  const isSmall = reduction.lp.limit.length <= MOST_ARCS_FOR_GLPK;
  const triesGlpk = run.engine === 'auto' ? isSmall : run.engine === 'glpk';
  return triesGlpk ? withFallback(using('glpk'), using('network-simplex')) : using('network-simplex')();
}

async function solveWith(engine: Engine, reduction: Reduction, run: Run): Promise<FlowResult> {
  const { lp } = reduction;
  run.report({ phase: 'solving' });
  const solution = engine === 'glpk' ? solveWithGlpk(lp, await run.tools()) : solveWithSimplex(lp, run.poll);
  run.report({ phase: 'decomposing' });
  const optimum = playableOptimum(lp, solution);
  // GLPK neglects limits below about 1e-9 of the volume.
  if (engine === 'glpk' && !holdsAtEveryScale(lp, optimum)) throw uncertified('A small flow was neglected.');
  const result = describeEquilibrium(reduction, optimum, engine);
  seal(result, run, () => certifyFlow(reduction, result));
  if (result.certificate.exact) return result;
  if (engine === 'glpk') throw uncertified('A small gain was neglected.');
  result.warnings.push(stoppedShort('precision', `A player could gain up to ${result.certificate.gap} by deviating.`));
  return result;
}

/** Drops the noise from a price's last digits, unless it is so small that they count. */
function roundPrice(share: number): number {
  const rounded = roundProbability(share);
  return Math.abs(rounded - share) <= CLOSED_GAP * share ? rounded : share;
}

function describeEquilibrium(reduction: Reduction, optimum: Optimum, engine: Engine): FlowResult {
  const { game, net, routes } = reduction;
  const priced = positiveIndices(optimum.price);
  const marginals = new Map<Part, number>();
  const capacityPrices: [string, number][] = [];
  let attackerPayoff = 0;
  for (const arc of priced) {
    const part = routes.elementOf[arc];
    if (isDeterred(reduction, part)) {
      marginals.set(part, optimum.price[arc]);
      continue;
    }
    const price = game.attackerValue * roundPrice(optimum.price[arc]);
    capacityPrices.push([partId(net, part), price]);
    attackerPayoff += price * net.capacity[part];
  }
  const layout = intervalsAlongPotential(routes, optimum.potential, marginals, priced);
  const defender = describeDefender(layout, networkGround(net));
  const { flows, sent, transport } = describeFlow(reduction, optimum.flow);
  if (!Number.isFinite(sent * Math.max(game.attackerValue, game.defenderValue))) {
    throw senseless('out-of-range', '', 'The value of the goods sent is beyond the range of numbers; use other units.');
  }
  const seized = Math.min(sent, defender.expectedCost / game.defenderValue);
  // What arrives pays for the transport and the profit. Unlike sent − seized, this loses no digits.
  const delivered = Math.min(sent, (transport + attackerPayoff) / game.attackerValue);
  // Each edge of the flow brings two ids into some route.
  const listed = 2 * flows.length > MOST_INLINE_IDS ? null : inlineRoutes(flowRoutes(flows, defender.sites));
  return {
    kind: 'flow-interdiction',
    payoffs: { attacker: roundAmount(attackerPayoff), defender: 0 },
    defender,
    attacker: {
      sent: roundAmount(sent),
      delivered: roundAmount(delivered),
      seized: roundAmount(seized),
      flows,
      routes: listed,
    },
    critical: criticalSites(reduction, optimum),
    certificate: { gap: 0, exact: false, capacityPrices: Object.fromEntries(capacityPrices) },
    solver: { engine, seconds: 0 },
    warnings: [...(sent > 0 ? [] : idleWarnings(reduction)), ...smallPartWarnings(net, reduction.terminals)],
  };
}

function describeFlow(
  { net, routes }: Reduction,
  flow: Float64Array,
): { flows: EdgeFlow[]; sent: number; transport: number } {
  const flows: EdgeFlow[] = [];
  let sent = 0;
  let transport = 0;
  for (const arc of positiveIndices(flow)) {
    if (routes.graph.tail[arc] === SOURCE) sent += flow[arc];
    const part = routes.elementOf[arc];
    if (part >= net.edgeCount) continue;
    transport += flow[arc] * net.cost[part];
    const [from, to] = arcEnds(net, routes, arc);
    flows.push({ edge: net.edgeIds[part], from: net.nodeIds[from], to: net.nodeIds[to], flow: flow[arc] });
  }
  return { flows, sent, transport };
}

function criticalSites(reduction: Reduction, optimum: Optimum): string[] {
  const { net, routes, lp } = reduction;
  const parts = new Set(alwaysFullArcs(lp, optimum).map((arc) => routes.elementOf[arc]));
  // A free inspection is part of some equilibrium even where no route passes.
  for (let part = 0; part < net.inspectionCost.length; part++) if (net.inspectionCost[part] === 0) parts.add(part);
  return [...parts]
    .filter((part) => isDeterred(reduction, part))
    .sort((a, b) => a - b)
    .map((part) => partId(net, part));
}
