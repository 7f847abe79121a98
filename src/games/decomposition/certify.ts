/** Checks a decomposition's result: a distribution, a violated set, or a separator. */
import type { Tools } from '../../core/lp/program.js';
import { CLOSED_GAP, EXACT_GAP, LAST_DIGITS, NOISE, ROUNDING } from '../../core/tolerances.js';
import type { Verdict } from '../../model/result.js';
import type { Strategy } from '../../model/strategy.js';
import { quote } from '../../model/wording.js';
import { bestInspectionGain } from '../proof/best-inspection.js';
import { drawSizes } from '../proof/draws.js';
import { Findings } from '../proof/findings.js';
import { readPlan } from '../proof/plan.js';
import { provenShortfall, setReader } from '../proof/requirements.js';
import type { IndexedSystem } from '../systems/indexed-system.js';
import type { DecompositionResult } from './schema.js';

export interface DecompositionTask {
  readonly system: IndexedSystem;
  readonly marginals: Float64Array;
  readonly size?: number;
  readonly tolerance?: number;
}

type Violated = Extract<DecompositionResult, { violated: unknown }>['violated'];
type Separator = Extract<DecompositionResult, { separator: unknown }>['separator'];

export function certifyDecomposition(given: DecompositionTask, result: DecompositionResult, tools: Tools): Verdict {
  const findings = new Findings();
  const task = { ...given, marginals: adjustedMarginals(given, result, findings) };
  if (result.feasible) return findings.verdict(checkDistribution(task, result, findings, tools));
  if ('separator' in result) checkSeparator(task, result.separator, findings, tools);
  else checkViolated(task, result.violated, findings);
  return findings.verdict(0);
}

function adjustedMarginals(
  { system, marginals, tolerance = 0 }: DecompositionTask,
  { feasible, adjusted = [] }: DecompositionResult,
  findings: Findings,
): Float64Array {
  const moved = marginals.slice();
  for (const { id, from, to } of adjusted) {
    const element = system.ground.find(id);
    const isFirst = moved[element] === marginals[element];
    if (
      isFirst &&
      from === marginals[element] &&
      to !== from &&
      Math.abs(to - from) <= tolerance * (1 + EXACT_GAP) + LAST_DIGITS
    )
      moved[element] = to;
    else findings.fault(`The marginal of ${quote(id)} may not move from ${from} to ${to}.`);
  }
  if (adjusted.length > 0) findings.leaveUnchecked('That no smaller moves of the marginals would do.');
  if (tolerance > 0 && !feasible)
    findings.leaveUnchecked('That no other marginals within the tolerance have a distribution.');
  return moved;
}

function checkViolated({ system, marginals }: DecompositionTask, violated: Violated, findings: Findings): void {
  const { elements, requirement } = setReader(system, findings)(violated);
  if (!findings.clean) return;
  const sum = elements.reduce((total, element) => total + marginals[element], 0);
  findings.equal(violated.marginalSum, sum, sum, "The sum of the set's marginals");
  if (!(requirement - sum > ROUNDING - NOISE))
    findings.fault(
      'The marginals of the set that is named reach its requirement, up to the rounding that is forgiven.',
    );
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
  const plan = readPlan(strategy, ground, findings);
  let gap = provenShortfall(withDueRequirements(task), plan, poll);
  findings.atMost(gap, 0, 1, 'The largest shortfall of a set');
  task.marginals.forEach((marginal, element) => {
    const error = Math.abs((plan.get(element)?.probability ?? 0) - marginal);
    if (!(error <= EXACT_GAP))
      findings.fault(`${quote(ground.nameOf(element).id)} is not drawn with its marginal, ${marginal}.`);
    gap = Math.max(gap, error);
  });
  if (task.size !== undefined && Object.values(drawSizes(plan.values())).some((size) => size !== task.size)) {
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
  if ([...prices.keys()].some((element) => element < 0)) findings.fault('The separator weighs an unknown element.');
  const priceOf = (element: number): number => prices.get(element) ?? 0;
  const sets = system.sets.map((set, i) => ({ ...set, weight: setWeights[i] }));
  const asked =
    sets.reduce((sum, set) => sum + set.weight * set.requirement, 0) -
    marginals.reduce((sum, marginal, e) => sum + marginal * priceOf(e), 0);
  // Any multiple of a separator is one too, so errors count beside its own weights.
  const scale = setWeights.reduce((sum, weight) => sum + weight, 0);
  const noise = NOISE * marginals.reduce((sum, marginal, e) => sum + marginal * Math.abs(priceOf(e)), scale);
  const resolution = noise + CLOSED_GAP * scale;
  if (!(asked > bound + resolution)) findings.fault('The separator does not separate.');
  if (!findings.clean || (size !== undefined && size > marginals.length)) return;
  // An element with a negative price is worth drawing even if it lies in no set.
  const everything = [...marginals.keys()];
  const windfall =
    size === undefined ? everything.reduce((sum, element) => sum + Math.max(0, -priceOf(element)), 0) : 0;
  const stakes =
    size === undefined
      ? { sets, priceOf: (e: number) => Math.max(0, priceOf(e)) }
      : { sets, priceOf, most: size, exactlyAmong: everything };
  const best = windfall + bestInspectionGain(stakes, bound - windfall + resolution / 2, tools, resolution / 2);
  if (!(best <= bound + noise + EXACT_GAP * scale && best + resolution / 2 < asked))
    findings.fault(`The gain of the best draw is ${best}, above ${bound}.`);
}
