/** Audits a dated roster: against its frequencies, against an attacker who finds its habits, and beside the optimum. */
import { beatsShuffles, chiSquare, type Measure, repetition } from '../core/dependence.js';
import { EXACT_GAP } from '../core/tolerances.js';
import { drawSets, makeDrawable, planDraws } from '../games/draws.js';
import { Run } from '../games/kind.js';
import { auditGame, type Game, type GameResult, solveGame } from '../games/kinds.js';
import { roundAmount } from '../games/strategy.js';
import type { Audit, AuditBody, KeptShift, Pattern, UserStrategy } from '../model/audit.js';
import { CordonError, malformed } from '../model/errors.js';
import { dateOf, dayOf, WEEKDAY_NAMES, weekdayOf } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { count, quote } from '../model/wording.js';

/** Each case takes a search for the best attack. Rarer ones are pooled, which can only understate the gain. */
const MOST_CASES = 100;
/** How many rosters are drawn from the equilibrium, to see what chance alone gives away. */
const TRIAL_ROSTERS = 9;

type Payoffs = Audit['payoffs'];

/** Numbers values in the order in which they first appear. */
function numbered(values: readonly string[]): { distinct: string[]; sequence: Int32Array } {
  const numbers = new Map<string, number>();
  for (const value of values) numbers.set(value, numbers.get(value) ?? numbers.size);
  return { distinct: [...numbers.keys()], sequence: Int32Array.from(values, (value) => numbers.get(value) as number) };
}

/** For each number, the positions at which it stands, moved on by `lag`. */
function positionsBy(sequence: Int32Array, lag = 0): number[][] {
  const positions: number[][] = [];
  for (const number of sequence) positions[number] ??= [];
  for (let i = lag; i < sequence.length; i++) positions[sequence[i - lag]].push(i);
  return positions;
}

function keyOf(inspect: KeptShift['inspect']): string {
  return JSON.stringify([...new Set(inspect.map(String))].sort());
}

function frequencies(shifts: readonly Pick<KeptShift, 'inspect'>[]): UserStrategy {
  const { distinct, sequence } = numbered(shifts.map(({ inspect }) => keyOf(inspect)));
  return positionsBy(sequence).map(({ length }, set) => ({
    inspect: JSON.parse(distinct[set]),
    probability: length / shifts.length,
  }));
}

/** An error that points into the frequencies is made to point into the roster. */
function auditFrequencies(game: Game, roster: readonly KeptShift[], run: Run): Audit {
  const strategy = frequencies(roster);
  try {
    return auditGame(game, strategy, run);
  } catch (error) {
    const at = error instanceof CordonError && /^\/strategy\/(\d+)\/inspect\/(\d+)$/.exec(error.errors[0]?.pointer);
    if (!at) throw error;
    const id = strategy[Number(at[1])].inspect[Number(at[2])];
    const row = roster.findIndex(({ inspect }) => inspect.map(String).includes(String(id)));
    const pointer = `/roster/${row}/inspect/${roster[row].inspect.map(String).indexOf(String(id))}`;
    throw new CordonError({ ...error.toJSON(), errors: [{ pointer, detail: error.detail }] });
  }
}

/** A date is taken to have as many shifts as the fullest date of its weekday, and at least one. */
function gapsIn(days: readonly number[]): Warning[] {
  const listed = new Map<number, number>();
  for (const day of days) listed.set(day, (listed.get(day) ?? 0) + 1);
  const usual = new Map<number, number>();
  for (const [day, shifts] of listed) usual.set(day % 7, Math.max(usual.get(day % 7) ?? 1, shifts));
  const [first, last] = [Math.min, Math.max].map((extreme) => days.reduce((a, b) => extreme(a, b)));
  let [missing, firstGap] = [0, first];
  for (let day = first; day <= last; day++) {
    if (missing === 0) firstGap = day;
    missing += (usual.get(day % 7) ?? 1) - (listed.get(day) ?? 0);
  }
  const detail = `The roster skips ${count(missing, 'shift')}, the first on ${dateOf(firstGap)}, and the audit does not count them. If an attack is possible then, list them with nothing inspected.`;
  return missing > 0 ? [{ code: 'shifts-missing', detail }] : [];
}

/** By date, and within a date as they are given. */
function inOrder(roster: readonly KeptShift[], warnings: Warning[]): KeptShift[] {
  const days = roster.map(({ date }, i) => {
    const day = dayOf(date);
    if (day === undefined) throw malformed(`/roster/${i}/date`, `${quote(date)} is not a date of the form 2027-01-31.`);
    return day;
  });
  warnings.push(...gapsIn(days));
  const repeats = roster.length - new Set(roster.map(({ date, shift = '' }) => date + shift)).size;
  if (repeats > 0) {
    const detail = `A date and shift is listed again ${count(repeats, 'time')}, and counts as a further shift each time. Put all the sites of one shift in one "inspect".`;
    warnings.push({ code: 'shift-repeated', detail });
  }
  return roster.toSorted((a, b) => Number(a.date > b.date) - Number(a.date < b.date));
}

interface Knowledge {
  readonly knows: Pattern['knows'];
  /** What can be known, and the positions of the shifts at which it is so. */
  readonly cases: readonly { when: string; positions: number[] }[];
  readonly measures: readonly Measure[];
}

function knowledgeOf(roster: readonly KeptShift[]): { sequence: Int32Array; kinds: Knowledge[] } {
  const { distinct, sequence } = numbered(roster.map(({ inspect }) => keyOf(inspect)));
  const named: string[][] = distinct.map((key) => JSON.parse(key));
  const elements = numbered(named.flat()).sequence.values();
  const sets = named.map((ids) => ids.map(() => elements.next().value as number));
  function byCalendar(knows: Pattern['knows'], whenOf: (shift: KeptShift) => string): Knowledge {
    const known = numbered(roster.map(whenOf));
    const classes = positionsBy(known.sequence);
    const cases = classes.map((positions, i) => ({ when: known.distinct[i], positions }));
    return { knows, cases, measures: [chiSquare(sets, sequence, () => classes)] };
  }
  const previous: Knowledge = {
    knows: 'previous',
    cases: positionsBy(sequence, 1).map((positions, set) => ({ when: named[set].join(', ') || 'nothing', positions })),
    measures: [chiSquare(sets, sequence, (order) => positionsBy(order, 1)), repetition(sets, sequence)],
  };
  const weekday = byCalendar('weekday', ({ date }) => WEEKDAY_NAMES[weekdayOf(date)]);
  return { sequence, kinds: [weekday, byCalendar('shift', ({ shift = '' }) => String(shift)), previous] };
}

function patternOf({ knows, cases }: Knowledge, payoffsAt: (positions: number[]) => Payoffs): Pattern {
  const seen = cases.filter(({ positions }) => positions.length > 0);
  seen.sort((a, b) => b.positions.length - a.positions.length);
  const rare = seen.splice(MOST_CASES).flatMap(({ positions }) => positions);
  if (rare.length > 0) seen.push({ when: 'any rarer case', positions: rare });
  const audited = seen.map(({ when, positions }) => ({ when, times: positions.length, payoffs: payoffsAt(positions) }));
  const total = audited.reduce((sum, { times }) => sum + times, 0);
  const mean = (player: keyof Payoffs): number =>
    roundAmount(audited.reduce((sum, { times, payoffs }) => sum + times * payoffs[player], 0) / total);
  const worst = audited.reduce((a, b) => (b.payoffs.attacker > a.payoffs.attacker ? b : a));
  return { knows, payoffs: { attacker: mean('attacker'), defender: mean('defender') }, worst };
}

function patternsIn(game: Game, roster: readonly KeptShift[], overall: Payoffs, run: Run): Pattern[] {
  const { sequence, kinds } = knowledgeOf(roster);
  const payoffsAt = (positions: number[]): Payoffs =>
    auditGame(game, frequencies(positions.map((position) => roster[position])), run).payoffs;
  return kinds
    .filter(({ measures }) => measures.some((measure) => beatsShuffles(sequence, measure, run.poll)))
    .map((knowledge) => patternOf(knowledge, payoffsAt))
    .filter(({ payoffs }) => payoffs.attacker - overall.attacker > EXACT_GAP * Math.abs(overall.attacker));
}

function besideEquilibrium(game: Game, result: GameResult, length: number, run: Run): Audit['equilibrium'] {
  const drawable = makeDrawable(result.defender.sites);
  const trials = Array.from({ length: TRIAL_ROSTERS }, (_, trial) => {
    const draws = [...drawSets(drawable, planDraws({ seed: `trial ${trial}`, count: length }))];
    return auditGame(game, frequencies(draws), run).payoffs;
  }).sort((a, b) => a.attacker - b.attacker);
  return { payoffs: result.payoffs, exact: result.certificate.exact, drawn: trials[TRIAL_ROSTERS >> 1] };
}

/** `solved` saves solving the game for the comparison. */
export async function auditRequest(
  game: Game,
  { strategy, roster, options = {} }: AuditBody,
  solved?: GameResult,
): Promise<Audit> {
  const run = new Run(options);
  if (strategy && roster) throw malformed('/roster', 'Give "strategy" or "roster", not both.');
  if (strategy) return auditGame(game, strategy, run);
  if (!roster) throw malformed('/strategy', 'There is nothing to audit; add "strategy" or "roster".');
  const audit = auditFrequencies(game, roster, run);
  audit.patterns = patternsIn(game, inOrder(roster, audit.warnings), audit.payoffs, run);
  try {
    const result = solved ?? (await solveGame(game, new Run({ timeLimit: run.secondsLeft / 2 })));
    audit.equilibrium = besideEquilibrium(game, result, roster.length, run);
  } catch (error) {
    if (!(error instanceof CordonError)) throw error;
    audit.warnings.push({ code: 'no-equilibrium', detail: `There is no equilibrium to compare with. ${error.detail}` });
  }
  return audit;
}
