/** Checks a patrol game, and turns its ids into numbers and its times into ticks from midnight. */
import { clockTime } from '../../model/clock-time.js';
import { limitExceeded, senseless } from '../../model/errors.js';
import { type IndexedNetwork, indexNetworkOf, type NodeIndex, requireNode } from '../../model/indexed-network.js';
import { count } from '../../model/wording.js';
import { readHours, readShifts, type Span } from '../tours/teams.js';
import type { PatrolGame } from './schema.js';

export const MOST_PLACES = 300;
export const MOST_TICKS = 600;
/** Of moves between places, and of ticks of attacks, each. */
export const MOST_SIZE = 5_000_000;

export interface PatrolRules {
  readonly game: PatrolGame;
  readonly net: IndexedNetwork;
  /** The nodes of the targets and the bases. */
  readonly places: readonly NodeIndex[];
  readonly stepSeconds: number;
  readonly shifts: readonly { count: number; first: number; last: number; base?: number }[];
  /** An attack starts at a tick from `first` to `last`, and is caught up to `span` ticks later. */
  readonly targets: readonly { place: number; value: number; span: number; first: number; last: number }[];
}

export function readPatrol(game: PatrolGame): PatrolRules {
  const net = indexNetworkOf(game);
  const stepSeconds = 60 * game.stepMinutes;
  const positions = new Map<NodeIndex, number>();
  function placeOf(id: string | number, pointer: string): number {
    const node = requireNode(net, id, pointer);
    if (!positions.has(node)) positions.set(node, positions.size);
    return positions.get(node) as number;
  }
  const hours = readShifts(game.teams);
  const day = { start: Math.min(...hours.map(({ start }) => start)), end: Math.max(...hours.map(({ end }) => end)) };
  const openings = game.targets.map(({ open }, i) => (open ? readHours(open, `/targets/${i}/open`) : day));
  const targets = game.targets.map(({ node, value, minutes }, i) => {
    const first = Math.ceil(openings[i].start / stepSeconds);
    const last = Math.floor((openings[i].end - 60 * minutes) / stepSeconds);
    return {
      place: placeOf(node, `/targets/${i}/node`),
      value,
      span: Math.floor(minutes / game.stepMinutes),
      first,
      last,
    };
  });
  const shifts = game.teams.map(({ count: teams, base }, i) => {
    const [first, last] = [hours[i].start, hours[i].end].map((time, side) => {
      if (time % stepSeconds === 0) return time / stepSeconds;
      const near = [Math.floor, Math.ceil].map((round) => clockTime(stepSeconds * round(time / stepSeconds)));
      const detail = `Ticks are ${count(game.stepMinutes, 'minute')} apart from midnight on, and ${clockTime(time)} is none. Take ${near.join(' or ')}, or change "stepMinutes".`;
      throw senseless('invalid-hours', `/teams/${i}/shift/${side}`, detail);
    });
    return { count: teams, first, last, base: base === undefined ? undefined : placeOf(base, `/teams/${i}/base`) };
  });
  checkSize(game, positions.size, hours, [day, ...openings]);
  return { game, net, places: [...positions.keys()], stepSeconds, shifts, targets };
}

/** `spans` are the whole working day, and then each target's opening. */
function checkSize(game: PatrolGame, places: number, shifts: readonly Span[], spans: readonly Span[]): void {
  if (places > MOST_PLACES)
    throw limitExceeded(`The targets and bases are at ${places} places; ${MOST_PLACES} would fit.`, '/targets');
  function sizeAt(step: number): { ticks: number; moves: number; watched: number } {
    const ticksOf = ({ start, end }: Span): number => Math.floor((end - start) / (60 * step)) + 1;
    const lasting = (minutes: number, open: Span): number => Math.min(ticksOf(open), Math.floor(minutes / step) + 1);
    return {
      ticks: spans.reduce((most, span) => Math.max(most, ticksOf(span)), 0),
      moves: places ** 2 * shifts.reduce((sum, shift) => sum + ticksOf(shift), 0),
      watched: game.targets.reduce(
        (sum, { minutes }, i) => sum + ticksOf(spans[1 + i]) * lasting(minutes, spans[1 + i]),
        0,
      ),
    };
  }
  const fits = (step: number): boolean => {
    const { ticks, moves, watched } = sizeAt(step);
    return ticks <= MOST_TICKS && Math.max(moves, watched) <= MOST_SIZE;
  };
  if (fits(game.stepMinutes)) return;
  const { ticks, moves, watched } = sizeAt(game.stepMinutes);
  const limit = MOST_SIZE.toLocaleString('en');
  let cause = `The attacks last ${count(watched, 'tick')} in all, past the limit of ${limit}. Fewer targets`;
  if (moves > MOST_SIZE)
    cause = `Places² × the ticks of all shifts is ${moves.toLocaleString('en')}, past the limit of ${limit}. At most ${count(Math.floor(places * Math.sqrt(MOST_SIZE / moves)), 'place')}`;
  if (ticks > MOST_TICKS)
    cause = `The game spans ${count(ticks, 'tick')}, past the limit of ${MOST_TICKS}. At most ${count((MOST_TICKS - 1) * game.stepMinutes, 'minute')}`;
  const step = [2, 3, 5, 10, 15, 20, 30, 60, 120].find((longer) => longer > game.stepMinutes && fits(longer));
  throw limitExceeded(`${cause} would fit${step ? `, and so would a "stepMinutes" of ${step}` : ''}.`, '/stepMinutes');
}
