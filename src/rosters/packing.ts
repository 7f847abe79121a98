/** The stored form of a roster's duties. What they share is kept once, so that a page of a year is quick to read. */
import type { Duty, Period, Roster } from '../model/roster.js';

type Task = Omit<Duty, keyof Period | 'team'>;

export interface PackedDuties {
  readonly periods: Period[];
  readonly times: Period[];
  readonly teams: string[];
  readonly tasks: Task[];
  /** Positions in the three lists above. */
  readonly duties: [time: number, team: number, task: number][];
}

class Dictionary<T> {
  readonly values: T[] = [];
  private readonly positions = new Map<string, number>();

  positionOf(value: T): number {
    const key = JSON.stringify(value);
    if (!this.positions.has(key)) this.positions.set(key, this.values.push(value) - 1);
    return this.positions.get(key) as number;
  }
}

export function packDuties({ periods, duties }: Pick<Roster, 'periods' | 'duties'>): PackedDuties {
  const [times, teams, tasks] = [new Dictionary<Period>(), new Dictionary<string>(), new Dictionary<Task>()];
  return {
    periods,
    times: times.values,
    teams: teams.values,
    tasks: tasks.values,
    duties: duties.map(({ date, shift, start, end, team, ...task }) => [
      times.positionOf({ date, shift, start, end }),
      teams.positionOf(team),
      tasks.positionOf(task),
    ]),
  };
}

/** All duties, or those of one team, from the `first` of them on. */
export function* unpackDuties(packed: PackedDuties, only?: string, first = 0): Generator<Duty> {
  const { times, teams, tasks, duties } = packed;
  for (const [time, team, task] of duties.filter(([, team]) => (only ?? teams[team]) === teams[team]).slice(first)) {
    const { date, shift, start, end } = times[time];
    yield { date, shift, team: teams[team], start, end, ...tasks[task] };
  }
}
