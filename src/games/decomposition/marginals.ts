/** Marginals as people have them: written as fractions, or rounded so that they must move a little. */
import type { ColumnTools } from '../../core/sets/column-generation.js';
import { type Leeway, nearestMarginals } from '../../core/sets/nearest-marginals.js';
import { type RequiredSet, sumOver, violation } from '../../core/sets/system.js';
import { ACCEPTED_SHORTFALL, LAST_DIGITS, NOISE, ROUNDING } from '../../core/tolerances.js';
import { malformed, pointerTo } from '../../model/errors.js';
import { byElement, type Ground } from '../../model/ground.js';
import type { Warning } from '../../model/schema.js';
import { quote } from '../../model/wording.js';
import { roundAmount } from '../strategy.js';
import type { DecompositionResult } from './schema.js';

/** NaN unless the text is a fraction such as 1/3. */
export function fractionValue(text: string): number {
  const [, above, below] = /^\s*(\d+)\s*[/⁄]\s*(\d+)\s*$/.exec(text) ?? [];
  return Number(above) / Number(below);
}

export function indexMarginals(ground: Ground, given: Record<string, number | string>): Float64Array {
  const entries = Object.entries(given).map(([id, written]) => {
    const value = typeof written === 'number' ? written : fractionValue(written);
    if (value <= 1) return [id, value];
    const detail = `A marginal must be a number, or a fraction such as "1/3" of at most 1, not the text ${quote(String(written))}.`;
    throw malformed(pointerTo('/marginals', id), detail);
  });
  return byElement(ground, Object.fromEntries(entries), '/marginals');
}

/** ROUNDING itself is accepted, though the subtraction may round it up. */
export function breaksCondition(shortfall: number): boolean {
  return shortfall > ROUNDING + LAST_DIGITS;
}

export interface Movable extends Omit<Leeway, 'costs' | 'tolerance'> {
  readonly tolerance?: number;
  readonly ground: Ground;
  /** A violated set, if there is one. */
  separate(x: Float64Array): RequiredSet | undefined;
  tools(): Promise<ColumnTools>;
}

/** Decides on the marginals as they are if they meet (⋆) and `size` or cannot be made to, and else on the nearest that do. */
export async function withinTolerance(
  task: Movable,
  decide: (marginals: Float64Array) => Promise<DecompositionResult>,
): Promise<DecompositionResult> {
  const { marginals, ground, size, tolerance = 0, separate } = task;
  const total = sumOver(marginals, marginals.keys());
  const missesSize = size !== undefined && Math.abs(total - size) > ACCEPTED_SHORTFALL;
  const mustMove = tolerance > 0 && (missesSize || breaksCondition(violation(separate(marginals), marginals)));
  const moved =
    mustMove && nearestMarginals({ ...task, tolerance, costs: ground.costs }, (x) => [separate(x)], await task.tools());
  if (moved) {
    const kept = moved.map((to, e) => (Math.abs(to - marginals[e]) > NOISE / marginals.length ? to : marginals[e]));
    const adjusted = [...kept.keys()]
      .filter((element) => kept[element] !== marginals[element])
      .map((element) => ({ id: ground.nameOf(element).id, from: marginals[element], to: kept[element] }));
    return { ...(await decide(kept)), adjusted };
  }
  const warnings: Warning[] = [];
  if (missesSize) {
    const advice =
      tolerance > 0 ? '' : ' If they are rounded, give fractions, or a "tolerance" by which each may move.';
    const detail = `The marginals add up to ${roundAmount(total)}, but draws of ${size} need them to add up to ${size}.${advice}`;
    warnings.push({ code: 'marginals-miss-size', detail });
  }
  if (mustMove)
    warnings.push({ code: 'tolerance-too-small', detail: `Moving each marginal by ${tolerance} is not enough.` });
  return { ...(await decide(marginals)), ...(warnings.length > 0 && { warnings }) };
}
