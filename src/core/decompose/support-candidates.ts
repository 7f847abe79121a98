/**
 * Problem: given marginals that satisfy (⋆), find sets and probabilities that hit each P with probability π(P).
 * Invariant: after steps that total `level`, the remaining marginals satisfy (⋆) for π − level. Each step gives an
 *   admissible support candidate S as much as keeps that true. S is admissible when (S1) its elements have marginal
 *   left, (S2) it meets no tight set twice, and (S3) it meets every non-dominated set that still requires something.
 * Cost: at most n(n + 1)/2 steps (Lemma 6). A step's length takes at most |S| oracle calls, by discrete Newton.
 * Source: Algorithm 1 of Matuschke, arXiv:2311.03346.
 *
 * Tight sets are not listed but discovered: a candidate that allows no step meets one twice, and the rule learns it.
 */
import { NumericalFailure } from '../lp/program.js';
import { type Element, type RequiredSet, sumOver, type ViolationOracle } from '../sets/system.js';
import type { Draw } from '../strategy/stack.js';
import { NOISE } from '../tolerances.js';

/** What is left to do: the marginals ρ̄, and the requirements π̄ = π − level. */
export interface Residual {
  readonly marginals: Float64Array;
  readonly level: number;
}

export interface CandidateRule {
  /** A set with (S1) and (S3) that meets none of the learnt sets twice while they are tight. */
  propose(residual: Residual): Element[];
  learn?(tight: RequiredSet): void;
}

export interface CandidateSystem {
  readonly rule: CandidateRule;
  /** The largest requirement. */
  readonly top: number;
  /** May be left out when the rule's candidates are known never to make a set tight too early. */
  readonly mostViolated?: ViolationOracle;
}

export interface Step extends Draw {
  /** As it was before the step. It changes when the next step is asked for. */
  readonly residual: Residual;
}

function slackOf(set: RequiredSet, { marginals, level }: Residual): number {
  return sumOver(marginals, set.elements) - (set.requirement - level);
}

/** Whether a set is tight, allowing for noise on each of its elements. */
export function isTight(set: RequiredSet, residual: Residual): boolean {
  return slackOf(set, residual) <= NOISE * set.elements.length;
}

/** The steps use at most the marginals; completeMarginals supplies the rest. */
export function* candidateSteps(system: CandidateSystem, start: Residual, poll: () => void): Generator<Step> {
  const marginals = start.marginals.map((marginal) => (marginal > NOISE ? marginal : 0));
  const count = marginals.length;
  let stepsLeft = (count * (count + 1)) / 2 + 1;
  for (let { level } = start; system.top - level > NOISE; ) {
    poll();
    if (stepsLeft-- < 0) throw new NumericalFailure('The steps exceed the bound that holds for admissible candidates.');
    const residual = { marginals, level };
    const step = admissibleStep(system, residual);
    if (step.elements.length === 0) return;
    yield { ...step, residual };
    spend(marginals, step);
    level += step.probability;
  }
}

export function residualAfter(steps: readonly Draw[], start: Residual): Residual {
  const marginals = start.marginals.slice();
  for (const step of steps) spend(marginals, step);
  return { marginals, level: steps.reduce((level, { probability }) => level + probability, start.level) };
}

function spend(marginals: Float64Array, { elements, probability }: Draw): void {
  for (const element of elements)
    marginals[element] = marginals[element] - probability > NOISE ? marginals[element] - probability : 0;
}

function admissibleStep({ rule, top, mostViolated }: CandidateSystem, residual: Residual): Draw {
  const count = residual.marginals.length;
  // Each lesson parts a pair of elements for good.
  for (let lessons = 0; lessons <= count * count; lessons++) {
    const elements = rule.propose(residual);
    const longest = elements.reduce(
      (least, element) => Math.min(least, residual.marginals[element]),
      top - residual.level,
    );
    const { length, limiter } = mostViolated
      ? stepLength(elements, longest, residual, mostViolated)
      : { length: longest };
    if (limiter) rule.learn?.(limiter);
    if (length > NOISE) return { elements, probability: length };
  }
  throw new NumericalFailure('No admissible support candidate was found.');
}

/** The limiter is the set that the step makes tight, if one does. */
function stepLength(
  candidate: readonly Element[],
  longest: number,
  residual: Residual,
  mostViolated: ViolationOracle,
): { length: number; limiter?: RequiredSet } {
  const chosen = new Uint8Array(residual.marginals.length);
  for (const element of candidate) chosen[element] = 1;
  const after = residual.marginals.slice();
  let length = longest;
  let limiter: RequiredSet | undefined;
  for (let fewerThan = Infinity; length > NOISE; ) {
    for (const element of candidate) after[element] = residual.marginals[element] - length;
    const set = mostViolated(after);
    const met = set ? sumOver(chosen, set.elements) : 0;
    // A set that is met once or not at all loses no slack, and then no other set is any worse.
    if (!set || met <= 1 || met >= fewerThan) break;
    const slack = slackOf(set, residual);
    if (slack - (met - 1) * length >= -NOISE) break;
    [length, limiter, fewerThan] = [slack / (met - 1), set, met];
  }
  return { length, limiter };
}
