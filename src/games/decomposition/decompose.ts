/** Marginals to a distribution, or to a proof that there is none. */
import { decomposeListed, type Separator, sized } from '../../core/decompose/any-listed.js';
import { nestedLayout } from '../../core/decompose/nested-groups.js';
import { type RequiredSet, sumOver, violation } from '../../core/sets/system.js';
import type { Layout } from '../../core/strategy/layout.js';
import { senseless, within } from '../../model/errors.js';
import { type Ground, idsOf } from '../../model/ground.js';
import type { Verdict } from '../../model/result.js';
import { certified, explainingFailures, type Run } from '../kind.js';
import { describeStrategy } from '../strategy.js';
import { columnTools } from '../systems/attempts.js';
import { type Family, type PreparedSystem, prepareSystem } from '../systems/family.js';
import { indexSystem, type ListedSystem } from '../systems/indexed-system.js';
import type { NamedSet } from '../systems/schema.js';
import { certifyDecomposition, type DecompositionTask, withDueRequirements } from './certify.js';
import { breaksCondition, indexMarginals, withinTolerance } from './marginals.js';
import type { DecompositionRequest, DecompositionResult, Method } from './schema.js';

export function checkDecomposition({
  system,
  marginals,
  size,
  tolerance,
}: DecompositionRequest): PreparedSystem & DecompositionTask {
  const prepared = prepareSystem(system);
  if (size !== undefined && prepared.system.form !== 'listed') {
    throw senseless(
      'size-needs-listed-sets',
      '/size',
      '"size" works with listed sets only. List the sets in an "explicit" system, or leave "size" out.',
    );
  }
  return { ...prepared, marginals: indexMarginals(prepared.system.ground, marginals), size, tolerance };
}

export function decomposeRequest(request: DecompositionRequest, run: Run): Promise<DecompositionResult> {
  return explainingFailures(async () => {
    run.report({ phase: 'preparing' });
    const task = checkDecomposition(request);
    run.report({ phase: 'decomposing' });
    const result = await withinTolerance(
      { ...task, ground: task.system.ground, separate: task.mostViolated, tools: () => columnTools(run, 'highs') },
      (marginals) => decide({ ...task, marginals }, run),
    );
    run.report({ phase: 'certifying' });
    return withUnchecked(result, certified(certifyDecomposition(task, result, await run.tools())));
  });
}

export async function verifyDecomposition(
  request: DecompositionRequest,
  result: DecompositionResult,
  run: Run,
): Promise<Verdict> {
  const system = within('/system', () => indexSystem(request.system));
  const marginals = indexMarginals(system.ground, request.marginals);
  return certifyDecomposition({ ...request, system, marginals }, result, await run.tools());
}

export function violatedResult(set: RequiredSet, named: NamedSet, marginals: Float64Array): DecompositionResult {
  return { feasible: false, violated: { ...named, marginalSum: sumOver(marginals, set.elements) } };
}

export function withUnchecked(result: DecompositionResult, { unchecked }: Verdict): DecompositionResult {
  return unchecked ? { ...result, unchecked } : result;
}

async function decide(task: PreparedSystem & DecompositionTask, run: Run): Promise<DecompositionResult> {
  const { system, family, marginals, size } = task;
  const { ground } = system;
  const worst = task.mostViolated(marginals);
  const level = Math.max(0, violation(worst, marginals));
  if (worst && breaksCondition(level)) return violatedResult(worst, task.nameSet(worst), marginals);
  const distribution = (method: Method, layout: Layout): DecompositionResult => ({
    feasible: true,
    method,
    ...describeStrategy(layout, ground.nameOf),
  });
  const isStructured = family && size === undefined;
  const byFamily = async ({ method, distribute }: Family): Promise<DecompositionResult> =>
    distribution(method, distribute({ marginals, level }, await columnTools(run, 'glpk')));
  if (isStructured && family.method !== 'balanced') return byFamily(family);

  const { sets } = withDueRequirements(task) as ListedSystem;
  const fitted = size === undefined ? marginals : sized(marginals, size, sets.length);
  if ('bound' in fitted) return separatedResult(fitted, ground);
  const members = sets.map(({ elements }) => elements);
  const nested = nestedLayout(members, fitted, size !== undefined, run.poll);
  if (nested) return distribution(isStructured ? family.method : 'nested-groups', nested);
  if (isStructured) return byFamily(family);
  const outcome = decomposeListed(sets, fitted, size, await columnTools(run, 'highs'));
  return 'layout' in outcome
    ? distribution('column-generation', outcome.layout)
    : separatedResult(outcome.separator, ground);
}

function separatedResult({ setWeights, elementWeights, bound }: Separator, ground: Ground): DecompositionResult {
  const weighted = idsOf(ground, elementWeights.keys()).map((id, element) => [id, elementWeights[element]]);
  return {
    feasible: false,
    separator: { setWeights: [...setWeights], elementWeights: Object.fromEntries(weighted), bound },
  };
}
