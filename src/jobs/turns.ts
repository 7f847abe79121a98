/**
 * Decides which job starts next, without knowing how long any will take.
 *
 * A job first gets a few seconds on a short solver. A workspace has at most two of those: one works through its queue
 * from the front, so that nothing starves, and one takes only what has just arrived, newest first, so that a quick
 * solve passes a backlog. A third is thus always left for other workspaces. Long solvers take whatever waits.
 * Among workspaces, the one with the fewest jobs in the lane goes first, and then the one that was served longest ago.
 * Each process keeps these turns for itself, which makes them fair on any number of machines.
 */
import type { Backlog } from '../store/leases.js';
import type { Lane } from '../store/tables.js';

export const SHORT_SOLVERS = 3;
/** A job that takes longer than this leaves the short lane. */
export const SHORT_MILLISECONDS = 3000;
/** Longer than a turn in the short lane, so that a newcomer still counts as one when that turn ends. */
const NEWCOMER_MILLISECONDS = 5000;
/** A larger input would spend its turn on being read. */
const MOST_SHORT_BYTES = 8 * 2 ** 20;

export interface Seat {
  readonly id: string;
  readonly workspace: string;
  lane: Lane;
  readonly end: 'oldest' | 'newest';
}

export function firstLane(inputBytes: number): Lane {
  return inputBytes > MOST_SHORT_BYTES ? 'long' : 'short';
}

export class Turns {
  private readonly seats = new Set<Seat>();
  private readonly lastTurn = { short: new Map<string, number>(), long: new Map<string, number>() };
  private turn = 0;

  constructor(private readonly longSolvers: number) {}

  /** Nothing if no job may start now. */
  seatNext(backlogs: readonly Backlog[], now = Date.now()): Seat | undefined {
    for (const lane of ['short', 'long'] as const) {
      if (!this.hasRoom(lane)) continue;
      const lastTurn = ({ workspace }: Seat): number => this.lastTurn[lane].get(workspace) ?? 0;
      const held = ({ workspace }: Seat): number => this.seatsIn(lane, workspace).length;
      const [seat] = backlogs
        .flatMap((backlog) => this.seatFor(backlog, lane, now) ?? [])
        .sort((a, b) => held(a) - held(b) || lastTurn(a) - lastTurn(b) || (a.id < b.id ? -1 : 1));
      if (!seat) continue;
      this.seats.add(seat);
      this.lastTurn[lane].set(seat.workspace, ++this.turn);
      return seat;
    }
    return undefined;
  }

  /** For a job whose short turn is over. False if no long solver is free. */
  stayLong(seat: Seat): boolean {
    if (seat.lane === 'short' && this.hasRoom('long')) {
      seat.lane = 'long';
      this.lastTurn.long.set(seat.workspace, ++this.turn);
    }
    return seat.lane === 'long';
  }

  leave(seat: Seat): void {
    this.seats.delete(seat);
  }

  private seatFor(backlog: Backlog, lane: Lane, now: number): Seat | undefined {
    const { workspace } = backlog;
    const at = (end: Seat['end']): Seat => ({ id: backlog[end], workspace, lane, end });
    if (lane === 'long') return at('oldest');
    if (backlog.lane === 'long') return undefined;
    const taken = this.seatsIn(lane, workspace).map(({ end }) => end);
    if (!taken.includes('oldest')) return at('oldest');
    const isNew = now - Date.parse(backlog.lastArrival) < NEWCOMER_MILLISECONDS;
    return isNew && !taken.includes('newest') ? at('newest') : undefined;
  }

  private seatsIn(lane: Lane, workspace?: string): Seat[] {
    return [...this.seats].filter((seat) => seat.lane === lane && (workspace ?? seat.workspace) === seat.workspace);
  }

  private hasRoom(lane: Lane): boolean {
    return this.seatsIn(lane).length < (lane === 'short' ? SHORT_SOLVERS : this.longSolvers);
  }
}
