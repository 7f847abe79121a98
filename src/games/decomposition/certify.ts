/** Checks a decomposition's result: a distribution, a violated set, or a separator. */
import type { Tools } from '../../core/lp/program.js';
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Verdict } from '../../model/result.js';
import type { Strategy } from '../../model/strategy.js';
import { quote } from '../../model/wording.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { Findings } from '../proof/findings.js';
import { drawSizes, readPlan } from '../proof/plan.js';
import { provenShortfall, setReader } from '../proof/requirements.js';
import type { IndexedSystem } from '../systems/indexed-system.js';
import type { DecompositionResult } from './schema.js';

export interface DecompositionTask {
  readonly system: IndexedSystem;
  readonly marginals: Float64Array;
  readonly size?: number;
}

type Separator = Extract<DecompositionResult, { separator: unknown }>['separator'];

export function certifyDecomposition(task: DecompositionTask, result: DecompositionResult, tools: Tools): Verdict {
  const findings = new Findings();
  if (result.feasible) return findings.verdict(checkDistribution(task, result, findings, tools));
  if ('separator' in result) checkSeparator(task, result.separator, findings, tools);
  else {
    const sum = setReader(
      task.system,
      findings,
    )(result.violated).reduce((total, element) => total + task.marginals[element], 0);
    if (!(sum < result.violated.requirement))
      findings.fault('The marginals of the set that is named reach its requirement.');
  }
  return findings.verdict(0);
}

/** A balanced system's sets are due all that their marginals allow. */
export function withDueRequirements({ system, marginals }: DecompositionTask): IndexedSystem {
  if (system.form !== 'listed' || system.type !== 'balanced') return system;
  const sets = system.sets.map(({ elements }) => ({
    elements,
    requirement: Math.min(
      1,
      elements.reduce((sum, e) => sum + marginals[e], 0),
    ),
  }));
  return { ...system, sets };
}

function checkDistribution(task: DecompositionTask, strategy: Strategy, findings: Findings, { poll }: Tools): number {
  const { ground } = task.system;
  const plan = readPlan(strategy, ground.find, findings);
  let gap = provenShortfall(withDueRequirements(task), plan, poll);
  findings.atMost(gap, 0, 1, 'The largest shortfall of a set');
  task.marginals.forEach((marginal, element) => {
    const error = Math.abs((plan.get(element)?.probability ?? 0) - marginal);
    if (!(error <= EXACT_GAP))
      findings.fault(`${quote(ground.nameOf(element).id)} is not drawn with its marginal, ${marginal}.`);
    gap = Math.max(gap, error);
  });
  if (task.size !== undefined && Object.values(drawSizes(plan)).some((size) => size !== task.size)) {
    findings.fault(`Some draws do not have ${task.size} elements.`);
  }
  return gap;
}

function checkSeparator(task: DecompositionTask, separator: Separator, findings: Findings, tools: Tools): void {
  const { marginals, size } = task;
  const system = withDueRequirements(task);
  const { setWeights, bound } = separator;
  if (
    system.form !== 'listed' ||
    setWeights.length !== system.sets.length ||
    setWeights.some((weight) => !(weight >= 0))
  ) {
    findings.fault('A separator needs a weight of at least 0 for each listed set.');
    return;
  }
  const prices = new Map(
    Object.entries(separator.elementWeights).map(([id, weight]) => [system.ground.find(id), weight]),
  );
  const priceOf = (element: number): number => prices.get(element) ?? 0;
  const sets = system.sets.map((set, i) => ({ ...set, weight: setWeights[i] }));
  const asked =
    sets.reduce((sum, set) => sum + set.weight * set.requirement, 0) -
    marginals.reduce((sum, marginal, e) => sum + marginal * priceOf(e), 0);
  if (size !== undefined && size > marginals.length) return;
  // An element with a negative price is worth drawing even if it lies in no set.
  const everything = [...marginals.keys()];
  const windfall =
    size === undefined ? everything.reduce((sum, element) => sum + Math.max(0, -priceOf(element)), 0) : 0;
  const stakes =
    size === undefined
      ? { sets, priceOf: (e: number) => Math.max(0, priceOf(e)) }
      : { sets, priceOf, most: size, exactlyAmong: everything };
  const best = windfall + bestInspectionGain(stakes, bound, tools);
  findings.atMost(best, bound, 1, 'The gain of the best draw');
  if (!(asked > Math.max(best, bound))) findings.fault('The separator does not separate.');
}
