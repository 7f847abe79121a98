/** The whole certified solve of flow games against the LP alone on LEMON and on glpk.js, taking turns. */
import { type FlowGame, type FlowResult, solve } from '#dist/index.js';
import { gridGame } from './grids.js';
import { asDimacs, lpValue, onGlpk, onLemon, plainLp } from './rivals.js';
import { roadCases, roadGame } from './roads.js';
import { solveOverHttp, withServer } from './server.js';
import { type Inputs, median, table } from './tools.js';

const GRID_SIDES = [50, 125, 250, 500];
const PHASES = ['preparing', 'solving', 'decomposing', 'certifying'];
const MOST_EDGES_FOR_GLPK = 80_000;
/** LEMON's input is rounded to whole numbers. */
const SAME_VALUE = 1e-6;

function cases({ roads, only = '' }: Inputs): [string, () => FlowGame][] {
  const onRoads = roads
    ? roadCases(roads).map((road): [string, () => FlowGame] => [
        road.file.replace('_net.tntp', ''),
        () => roadGame(roads, road),
      ])
    : [];
  const grids = GRID_SIDES.map((side): [string, () => FlowGame] => [`Grid ${side} × ${side}`, () => gridGame(side)]);
  return [...onRoads, ...grids].filter(([name]) => name.includes(only));
}

/** Milliseconds by phase, and in all. */
async function solveByPhase(game: FlowGame): Promise<{ result: FlowResult; times: Record<string, number> }> {
  const starts: [string, number][] = [];
  const result = await solve(game, { onProgress: ({ phase }) => starts.push([phase, performance.now()]) });
  const end = performance.now();
  const times = Object.fromEntries(starts.map(([phase, start], i) => [phase, (starts[i + 1]?.[1] ?? end) - start]));
  return { result, times: { ...times, library: 1000 * result.solver.seconds } };
}

async function measure(name: string, make: () => FlowGame): Promise<Record<string, number>> {
  const body = JSON.stringify({ game: make() });
  const { game } = JSON.parse(body) as { game: FlowGame };
  const lp = plainLp(game);
  const dimacs = asDimacs(lp);
  const edges = game.network?.edges.length ?? 0;
  const rounds: Record<string, number>[] = [];
  const values: number[] = [];
  const fixed = await withServer(async (server) => {
    let megabytes = 0;
    for (let round = 0; round < (edges > 500_000 ? 1 : edges > 100_000 ? 3 : 11); round++) {
      const served = await solveOverHttp(server, body);
      megabytes ||= server.megabytes('VmHWM');
      const { result, times } = await solveByPhase(JSON.parse(body).game);
      const lemon = onLemon(lp, dimacs);
      values.push(lpValue(game, result), lpValue(game, served.result), ...(lemon ? [lemon.value] : []));
      const solver = 1000 * served.result.solver.seconds;
      rounds.push({
        ...times,
        solver,
        request: 1000 * served.seconds,
        overhead: 1000 * served.seconds - solver,
        lemon: 1000 * (lemon?.seconds ?? Number.NaN),
      });
    }
    return { edges, megabytes, first: rounds[0].solver };
  });

  // These take minutes on the larger networks, so they run once.
  const plain = edges <= MOST_EDGES_FOR_GLPK ? await onGlpk(lp) : undefined;
  const forced = edges <= MOST_EDGES_FOR_GLPK ? await solve(game, { engine: 'glpk' }) : undefined;
  if (plain && forced) values.push(plain.value, lpValue(game, forced));
  if (!values.every((value) => Math.abs(value - values[0]) <= SAME_VALUE * values[0]))
    throw new Error(`The values differ on ${name}: ${[...new Set(values)]}`);
  const medians = Object.fromEntries(
    Object.keys(rounds[0]).map((key) => [key, median(rounds.map((round) => round[key]))]),
  );
  return {
    ...medians,
    ...fixed,
    plain: 1000 * (plain?.seconds ?? Number.NaN),
    forced: 1000 * (forced?.solver.seconds ?? Number.NaN),
  };
}

export async function flow(inputs: Inputs): Promise<void> {
  const row = table(
    'Flow games over HTTP, in milliseconds',
    'Network',
    'Edges',
    'solver.seconds',
    'LEMON',
    'Ratio',
    'First solve',
    'Whole request',
    'Beyond the solve',
    'Peak MB',
  );
  const measured: [string, Record<string, number>][] = [];
  for (const [name, make] of cases(inputs)) {
    const m = await measure(name, make);
    measured.push([name, m]);
    row(
      name,
      m.edges.toLocaleString('en'),
      m.solver,
      m.lemon,
      m.solver / m.lemon,
      m.first,
      m.request,
      m.overhead,
      m.megabytes,
    );
  }
  const phases = table(
    'The same through the library, in milliseconds',
    'Network',
    ...PHASES,
    'In all',
    'Ratio to LEMON',
    'engine: glpk',
    'Times auto',
    'glpk.js, plain LP',
  );
  for (const [name, m] of measured)
    phases(
      name,
      ...PHASES.map((phase) => m[phase]),
      m.library,
      m.library / m.lemon,
      m.forced,
      m.forced / m.library,
      m.plain,
    );
  if (measured.some(([, m]) => Number.isNaN(m.lemon)))
    console.log('\nLEMON was skipped: dimacs-solver (Debian: liblemon-utils) is not installed.');
  if (!inputs.roads) console.log('\nThe road cases were skipped: no folder was given.');
}

/** Where glpk.js stops being quick, which decides how far `auto` uses it. */
export async function engines(): Promise<void> {
  const row = table('Both engines on small grids, in milliseconds', 'Edges', 'glpk', 'network-simplex');
  for (const side of [8, 16, 23, 28, 36, 50]) {
    const game = gridGame(side);
    const times: number[][] = [[], []];
    for (let round = 0; round < 5; round++) {
      for (const [i, engine] of (['glpk', 'network-simplex'] as const).entries())
        times[i].push(1000 * (await solve(game, { engine })).solver.seconds);
    }
    row(game.network?.edges.length.toLocaleString('en'), ...times.map(median));
  }
}
