/** Reads a plan whose sites are tours for checking, and judges its two bounds. */
import { EXACT_GAP } from '../../core/tolerances.js';
import type { Defender, Verdict } from '../../model/result.js';
import { quote } from '../../model/wording.js';
import type { TeamGroup } from '../tours/schema.js';
import type { Findings } from './findings.js';
import { planCost, readPlan } from './plan.js';

/** The part of the tolerance that each bound, and the gap between them, may use. */
export const SHARE = 1 / 3;

export interface Day {
  readonly probability: number;
  /** Positions in the list of tours. */
  readonly tours: readonly number[];
}

/** The pieces of [0, 1) between interval ends, each with its tours. Confirms that the teams can staff each. */
export function readDays(
  defender: Defender & { tours: readonly { id: string; team: string }[] },
  teams: readonly TeamGroup[],
  findings: Findings,
): Day[] {
  const positions = new Map(defender.tours.map(({ id }, i) => [id, i]));
  if (positions.size < defender.tours.length) findings.fault('Two tours have the same id.');
  const plan = readPlan(defender, (id) => positions.get(id) ?? -1, findings);
  findings.equal(
    defender.expectedCost,
    planCost(plan, () => 1),
    1,
    'The mean number of tours',
  );
  const events = [...plan].flatMap(([tour, { intervals }]) => intervals.flat().map((at) => ({ at, tour })));
  const current = new Set<number>();
  const days: Day[] = [];
  let reach = 0;
  for (const { at, tour } of [...events.sort((a, b) => a.at - b.at), { at: 1, tour: -1 }]) {
    if (at > reach) days.push({ probability: at - reach, tours: [...current] });
    reach = at;
    if (!current.delete(tour)) current.add(tour);
  }
  for (const { name, count } of teams)
    if (days.some(({ tours }) => tours.filter((tour) => defender.tours[tour].team === name).length > count))
      findings.fault(`A draw has more tours of ${quote(name)} than its ${count}.`);
  for (const { id, team } of defender.tours)
    if (!teams.some(({ name }) => name === team)) findings.fault(`Tour ${quote(id)} belongs to no group of teams.`);
  return days;
}

export function verdictOnBounds(
  certificate: Omit<Verdict, 'faults'> & { lower: number; upper: number },
  findings: Findings,
): Verdict {
  const { lower, upper } = certificate;
  findings.atMost(lower, upper, SHARE * upper, 'The lower bound');
  const gap = Math.max(0, upper - lower);
  const exact = gap <= SHARE * EXACT_GAP * upper;
  findings.certificate(certificate, { gap, exact }, upper);
  const verdict = findings.verdict(gap, exact);
  return { ...verdict, exact: verdict.exact && !verdict.unchecked };
}
