/** Flow games against LEMON's best algorithm, taking turns: solve beside solve, and request beside process. */
import { type FlowGame, solve } from '#dist/index.js';
import { gridGame } from './grids.js';
import { asDimacs, buildLemon, LEMON_ALGORITHMS, lpValue, onLemon, plainLp } from './rivals.js';
import { roadCases, roadGame } from './roads.js';
import { solveOverHttp, withServer } from './server.js';
import { type Inputs, median, table } from './tools.js';

const GRID_SIDES = [50, 125, 250, 500];
/** Beyond this, LEMON's simplex takes minutes and its cost scaling is far ahead. */
const MOST_EDGES_FOR_SIMPLEX = 300_000;
/** Of a grid, where half of the arcs carry flow and glpk.js takes minutes. */
const MOST_EDGES_FOR_GLPK = 10_000;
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

/** Milliseconds, and what else the table shows. */
async function measure(name: string, game: FlowGame, hasLemon: boolean): Promise<Record<string, number>> {
  const lp = plainLp(game);
  const dimacs = Buffer.from(asDimacs(lp));
  const edges = game.network?.edges.length ?? 0;
  const algorithms = hasLemon ? LEMON_ALGORITHMS.slice(edges > MOST_EDGES_FOR_SIMPLEX ? 1 : 0) : [];
  const rounds: Record<string, number>[] = [];
  const values: number[] = [];
  const megabytes = await withServer(async (server) => {
    let peak = 0;
    for (let round = 0; round < (edges > 500_000 ? 1 : edges > 100_000 ? 3 : 11); round++) {
      // One id makes each round's network new to the server.
      const network = {
        ...game.network,
        edges: game.network?.edges.with(0, { ...game.network.edges[0], id: `first-${round}` }),
      };
      const posted = await solveOverHttp(server, JSON.stringify({ game: { ...game, network } }));
      peak ||= server.megabytes('VmHWM');
      const again = await solveOverHttp(server, JSON.stringify({ gameId: posted.gameId, changes: { name: 'Again' } }));
      const times: Record<string, number> = {
        solver: posted.result.solver.seconds,
        request: posted.seconds,
        again: again.seconds,
      };
      for (const { result } of [posted, again]) values.push(lpValue({ ...game, network } as FlowGame, result));
      for (const algorithm of algorithms) {
        const { seconds, wholeSeconds, value } = onLemon(lp, dimacs, algorithm);
        Object.assign(times, { [algorithm]: seconds, [`${algorithm} whole`]: wholeSeconds });
        values.push(value);
      }
      rounds.push(times);
    }
    return peak;
  });

  const forced =
    edges <= MOST_EDGES_FOR_GLPK || !name.startsWith('Grid') ? await solve(game, { engine: 'glpk' }) : undefined;
  if (forced) values.push(lpValue(game, forced));
  if (!values.every((value) => Math.abs(value - values[0]) <= SAME_VALUE * values[0]))
    throw new Error(`The values differ on ${name}: ${[...new Set(values)]}`);
  const medians = Object.keys(rounds[0]).map((key) => [key, 1000 * median(rounds.map((round) => round[key]))]);
  const first = 1000 * rounds[0].request;
  return {
    ...Object.fromEntries(medians),
    edges,
    megabytes,
    first,
    forced: 1000 * (forced?.solver.seconds ?? Number.NaN),
  };
}

export async function flow(inputs: Inputs): Promise<void> {
  const hasLemon = buildLemon();
  const row = table(
    'Flow games over HTTP, in milliseconds',
    ...['Network', 'Edges', 'Solve', ...LEMON_ALGORITHMS, 'Ratio to the best'],
    ...['Request', "LEMON's process", 'Ratio', 'What-if request', 'First request', 'Peak MB', 'engine: glpk'],
  );
  for (const [name, make] of cases(inputs)) {
    const m = await measure(name, make(), hasLemon);
    const [best] = LEMON_ALGORITHMS.filter((algorithm) => algorithm in m).sort((a, b) => m[a] - m[b]);
    const whole = m[`${best} whole`];
    row(
      ...[
        name,
        m.edges.toLocaleString('en'),
        m.solver,
        ...LEMON_ALGORITHMS.map((algorithm) => m[algorithm]),
        m.solver / m[best],
      ],
      ...[m.request, whole, m.request / whole, m.again, m.first, m.megabytes, m.forced],
    );
  }
  if (!hasLemon) console.log('\nLEMON was skipped: it needs g++ and its headers (Debian: liblemon-dev).');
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
