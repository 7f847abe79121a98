/** Patrols and fare inspection at two sizes each, with a time limit of 30 seconds. */
import { readFileSync } from 'node:fs';
import { type FareInspectionGame, type PatrolGame, readTimetable, solve, type Timetable } from '#dist/index.js';
import { clockTime } from '#dist/model/clock-time.js';
import { find } from './roads.js';
import { type Inputs, isolated, range, seeded, table } from './tools.js';

const TIME_LIMIT = 30;
const GRID_SIDE = 12;

/** Targets on a grid of streets, five minutes a tick. An attack spans from `ticks` to `ticks` + 2 of them. */
function patrolGame(targetCount: number, teams: number, hours: number, ticks: number): PatrolGame {
  const random = seeded(1);
  const edges = range(GRID_SIDE ** 2).flatMap((from) =>
    [from % GRID_SIDE < GRID_SIDE - 1 ? from + 1 : Infinity, from + GRID_SIDE]
      .filter((to) => to < GRID_SIDE ** 2)
      .map((to) => ({ from, to, cost: 1 + 2 * random() })),
  );
  const nodes = new Set<number>();
  while (nodes.size < targetCount) nodes.add(Math.floor(random() * GRID_SIDE ** 2));
  return {
    kind: 'patrol',
    network: { directed: false, edges },
    stepMinutes: 5,
    targets: [...nodes].map((node) => ({
      node,
      value: 10 + 90 * random(),
      minutes: 5 * (ticks - 1 + Math.floor(3 * random())),
    })),
    teams: [{ name: 'car', count: teams, shift: ['06:00', clockTime(3600 * (6 + hours))] }],
  };
}

/** Five lines that share a trunk of ten stations, each every 15 minutes both ways. */
function metro(): Timetable {
  const trips = range(5).flatMap((line) => {
    const branch = (side: string, length: number): string[] => range(length).map((i) => `${side}${i}`);
    const stations = [...branch(`north${line % 3}-`, 6), ...branch('trunk', 10), ...branch(`south${line % 4}-`, 5)];
    const minutes = stations.map((_, i) => 3.5 * i + (i % 2) / 2);
    return range(150).map((run) => {
      const start = 300 + 3 * line + 15 * Math.floor(run / 2);
      const stops = (run % 2 ? stations.toReversed() : stations).map((station, i) => {
        const time = clockTime(60 * (start + minutes[i]));
        return { station, arrive: time, leave: time };
      });
      return { id: `${line}-${run}`, line, stops };
    });
  });
  return { trips };
}

function fareGame(timetable: Timetable, count: number): FareInspectionGame {
  const teams = [
    { name: 'early', count, shift: ['06:00', '14:00'] },
    { name: 'late', count, shift: ['14:00', '22:00'] },
  ];
  return { kind: 'fare-inspection', timetable, fare: 3, fine: 60, checkRate: 0.02, teams };
}

function caltrain(folder = ''): Timetable {
  return readTimetable(readFileSync(find(folder, 'caltrain.zip')), { date: '2018-06-06' }).timetable;
}

const CASES: Record<string, (folder?: string) => PatrolGame | FareInspectionGame> = {
  'Patrol: 20 targets, 3 teams, 49 ticks; attacks of 2 to 4 ticks': () => patrolGame(20, 3, 4, 2),
  'Patrol: 20 targets, 3 teams, 49 ticks; attacks of 6 to 8 ticks': () => patrolGame(20, 3, 4, 6),
  'Patrol: 60 targets, 6 teams, 97 ticks; attacks of 2 to 4 ticks': () => patrolGame(60, 6, 8, 2),
  'Patrol: 60 targets, 6 teams, 97 ticks; attacks of 6 to 8 ticks': () => patrolGame(60, 6, 8, 6),
  'Fares: Caltrain, 1,389 hops, 2 teams': (folder) => fareGame(caltrain(folder), 1),
  'Fares: a metro of 15,000 hops, 2 teams': () => fareGame(metro(), 1),
  'Fares: a metro of 15,000 hops, 12 teams': () => fareGame(metro(), 6),
};

type Measurement = Record<'seconds' | 'cpu' | 'lower' | 'upper', number>;

export async function measure(name: string, folder?: string): Promise<Measurement> {
  const game = CASES[name](folder);
  const before = process.cpuUsage();
  const { certificate, solver } = await solve(game, { timeLimit: TIME_LIMIT });
  return { ...certificate, seconds: solver.seconds, cpu: process.cpuUsage(before).user / 1e6 };
}

export async function tours({ roads, only = '' }: Inputs): Promise<void> {
  const row = table('Tours', 'Game', 'Seconds', 'CPU seconds', 'Lower', 'Upper', 'Gap, %', 'MB');
  for (const name of Object.keys(CASES).filter(
    (known) => known.includes(only) && (roads || !known.includes('Caltrain')),
  )) {
    const { seconds, cpu, lower, upper, megabytes } = await isolated<Measurement>(
      import.meta.url,
      'measure',
      name,
      roads,
    );
    row(name, seconds, cpu, lower, upper, (100 * (upper - lower)) / upper, megabytes);
  }
}
