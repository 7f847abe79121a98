/** Decomposes in a system that is known only through a user's functions. */
import { abstractNetworkRule } from '../../core/decompose/abstract-network.js';
import { mixtureDraws } from '../../core/decompose/lattice/extreme-draws.js';
import type { LatticeOracle } from '../../core/decompose/lattice/greedy.js';
import { splitByColumns } from '../../core/decompose/lattice/split-by-columns.js';
import { valueOracle } from '../../core/decompose/supermodular.js';
import type { Tools } from '../../core/lp/program.js';
import { type RequiredSet, violation } from '../../core/sets/system.js';
import type { Layout } from '../../core/strategy/layout.js';
import { completeMarginals, stackDraws } from '../../core/strategy/stack.js';
import { malformed, senseless, within } from '../../model/errors.js';
import { byElement, idsOf, listedGround } from '../../model/ground.js';
import { indexNetworkOf } from '../../model/indexed-network.js';
import type { Verdict } from '../../model/result.js';
import { validate } from '../../model/validate.js';
import { explainingFailures, Run } from '../kind.js';
import { describeStrategy } from '../strategy.js';
import { byCandidates, type Decomposer, latticeFamily, supermodularFamily } from '../systems/family.js';
import { certifyByOracle } from './certify-by-oracle.js';
import { breaksCondition, violatedResult } from './decompose.js';
import type { OracleRequest, OracleSystem } from './oracle-schema.js';
import { DecompositionResult, type Method } from './schema.js';
import { UserOracles } from './user-oracles.js';

type Outcome = { method: Method; layout: Layout } | { violated: RequiredSet };
type Procedure = (marginals: Float64Array, tools: Tools) => Outcome;

export function decomposeByOracle({ system, marginals: given }: OracleRequest, run: Run): Promise<DecompositionResult> {
  return explainingFailures(async () => {
    const { oracles, procedure } = prepare(system);
    const { ground } = oracles;
    const marginals = byElement(ground, given, '/marginals');
    const tools = await run.tools();
    run.report({ phase: 'decomposing' });
    const outcome = procedure(marginals, tools);
    const result: DecompositionResult =
      'violated' in outcome
        ? violatedResult(
            outcome.violated,
            { elements: idsOf(ground, outcome.violated.elements), requirement: outcome.violated.requirement },
            marginals,
          )
        : { feasible: true, method: outcome.method, ...describeStrategy(outcome.layout, ground.nameOf) };

    run.report({ phase: 'certifying' });
    const { exact, faults, unchecked } = certifyByOracle(system, oracles, marginals, result, tools);
    if (exact) return { ...result, unchecked };
    throw senseless(
      'structure-violated',
      '/system',
      `The system lacks the structure that its type claims. ${faults[0]}`,
    );
  });
}

export async function verifyByOracle({ system, marginals }: OracleRequest, output: unknown): Promise<Verdict> {
  const result = within('/result', () => validate(DecompositionResult, output));
  const { oracles } = prepare(system);
  const tools = await new Run({}).tools();
  return certifyByOracle(system, oracles, byElement(oracles.ground, marginals, '/marginals'), result, tools);
}

function prepare(system: OracleSystem): { oracles: UserOracles; procedure: Procedure } {
  for (const [name, value] of Object.entries(system)) {
    const isCallback = ['requirement', 'mostViolated', 'maximum', 'candidate'].includes(name) && value !== undefined;
    if (isCallback && typeof value !== 'function') throw malformed(`/system/${name}`, `"${name}" must be a function.`);
  }
  if (system.type === 'planar-paths') {
    const net = within('/system', () => indexNetworkOf(system));
    const oracles = new UserOracles(listedGround(net.edgeIds));
    return { oracles, procedure: byColumns(oracles.uppermostPaths(system, net)) };
  }
  const oracles = new UserOracles(within('/system', () => listedGround(system.elements)));
  return { oracles, procedure: procedureFor(system, oracles) };
}

function procedureFor(system: Exclude<OracleSystem, { type: 'planar-paths' }>, oracles: UserOracles): Procedure {
  switch (system.type) {
    case 'supermodular-oracle': {
      const mostViolated = valueOracle((set) =>
        oracles.requirement(set, system.requirement(idsOf(oracles.ground, set)), 'requirement'),
      );
      return using(supermodularFamily((x) => oracles.remember(mostViolated(x) as RequiredSet)));
    }
    case 'abstract-network-oracle':
      return using(byCandidates('abstract-network', oracles.violations(system.mostViolated), abstractNetworkRule));
    case 'support-candidates':
      return using(
        byCandidates('support-candidates', oracles.violations(system.mostViolated), () => oracles.rule(system)),
      );
    case 'lattice-oracle': {
      const maximum = oracles.maxima(system);
      return system.mostViolated
        ? using(latticeFamily({ maximum, mostViolated: oracles.violations(system.mostViolated) }))
        : byColumns(maximum);
    }
  }
}

function using({ method, mostViolated, distribute }: Decomposer): Procedure {
  return (marginals, tools) => {
    const worst = mostViolated(marginals);
    const level = Math.max(0, violation(worst, marginals));
    return worst && breaksCondition(level)
      ? { violated: worst }
      : { method, layout: distribute({ marginals, level }, tools) };
  };
}

function byColumns(maximum: LatticeOracle): Procedure {
  return (marginals, tools) => {
    const split = splitByColumns(maximum, marginals, tools);
    if ('violated' in split) return split;
    return {
      method: 'lattice',
      layout: completeMarginals(stackDraws(mixtureDraws(split.mixture, split.level, tools.poll)), marginals),
    };
  };
}
