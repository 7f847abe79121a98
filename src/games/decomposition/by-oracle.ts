/** Decomposes in a system that is known only through a user's functions. */
import type { RequiredSet } from '../../core/sets/system.js';
import { senseless, within } from '../../model/errors.js';
import { idsOf } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { validate } from '../../model/validate.js';
import { explainingFailures, Run } from '../kind.js';
import { describeStrategy } from '../strategy.js';
import { columnTools } from '../systems/attempts.js';
import { certifyByOracle } from './certify-by-oracle.js';
import { violatedResult, withUnchecked } from './decompose.js';
import { indexMarginals, withinTolerance } from './marginals.js';
import { oracleFamily } from './oracle-families.js';
import type { OracleRequest } from './oracle-schema.js';
import { DecompositionResult } from './schema.js';
import { UserOracles } from './user-oracles.js';

export function decomposeByOracle(request: OracleRequest, run: Run): Promise<DecompositionResult> {
  return explainingFailures(async () => {
    const oracles = new UserOracles(request.system);
    const { ground } = oracles;
    const task = { marginals: indexMarginals(ground, request.marginals), tolerance: request.tolerance };
    const { method, split, needsModel } = oracleFamily(oracles);
    const tools = await columnTools(run, needsModel || task.tolerance ? 'highs' : 'glpk');
    run.report({ phase: 'decomposing' });
    const separate = (x: Float64Array): RequiredSet | undefined => {
      const outcome = split(x, tools);
      return 'violated' in outcome ? outcome.violated : undefined;
    };
    const result = await withinTolerance({ ...task, ground, separate, tools: async () => tools }, async (marginals) => {
      const outcome = split(marginals, tools);
      if ('layout' in outcome) return { feasible: true, method, ...describeStrategy(outcome.layout(), ground.nameOf) };
      const { elements, requirement } = outcome.violated;
      return violatedResult(outcome.violated, { elements: idsOf(ground, elements), requirement }, marginals);
    });

    run.report({ phase: 'certifying' });
    const verdict = certifyByOracle(oracles, task, result, tools);
    if (verdict.exact) return withUnchecked(result, verdict);
    throw senseless(
      'structure-violated',
      '/system',
      `The system lacks the structure that its type claims. ${verdict.faults[0]}`,
    );
  });
}

export async function verifyByOracle(
  { system, marginals, tolerance }: OracleRequest,
  output: unknown,
): Promise<Verdict> {
  const result = within('/result', () => validate(DecompositionResult, output));
  const oracles = new UserOracles(system);
  const task = { marginals: indexMarginals(oracles.ground, marginals), tolerance };
  return certifyByOracle(oracles, task, result, await new Run({}).tools());
}
