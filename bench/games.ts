/** Checkpoint and targets games at scale. */
import { type CheckpointGame, type Game, type Network, type Progress, solve, type TargetsGame } from '#dist/index.js';
import { manyTeamsCases, roadNetwork } from './roads.js';
import { figure, type Inputs, isolated, pick, type Random, range, seeded, table, timed } from './tools.js';

const TEAMS_TIME_LIMIT = 30;
const SEEDS = [1, 2, 3, 4, 5];

/** Distinct junctions with at least three roads in and out, so that a few teams cannot seal them off. */
function junctions({ edges, nodes = [] }: Network, count: number, random: Random): string[] {
  const zones = new Set(nodes.map(({ id }) => id));
  const degree = new Map<string, number>();
  for (const { from, to } of edges) {
    if (!zones.has(from) && !zones.has(to))
      for (const end of [from, to]) degree.set(String(end), 1 + (degree.get(String(end)) ?? 0));
  }
  const busy = [...degree].filter(([, roads]) => roads >= 6).map(([id]) => id);
  const chosen = new Set<string>();
  while (chosen.size < count) chosen.add(pick(busy, random));
  return [...chosen];
}

function onRoads(network: Network, sourceCount: number, targetCount: number, seed: number): CheckpointGame {
  const random = seeded(seed);
  const ends = junctions(network, sourceCount + targetCount, random);
  const targets = ends.slice(sourceCount).map((node) => ({ node, value: 10 + 90 * random() }));
  return { kind: 'checkpoint', network, sources: ends.slice(0, sourceCount), targets };
}

function manyTargets(spread: number): TargetsGame {
  const random = seeded(1);
  const targets = range(1_000_000).map((i) => ({
    id: `t${i}`,
    defender: { covered: 100 * random(), uncovered: -1 - 99 * random() },
    attacker: { covered: -1 - 99 * random(), uncovered: 100 - spread * random() },
  }));
  return { kind: 'targets', teams: 10_000, targets };
}

/** Each target lies in a post, and the two sides weigh the targets differently. */
function withRules(targetCount: number, seed: number, postCount: number, typeCount: number): TargetsGame {
  const random = seeded(seed);
  const drawTargets = (): TargetsGame['targets'] =>
    range(targetCount).map((id) => ({
      id,
      defender: { covered: 20 * random(), uncovered: -1 - 99 * random() },
      attacker: { covered: -50 * random(), uncovered: 1 + 99 * random() },
    }));
  const targets = drawTargets();
  if (postCount === 0) {
    const attackers = range(typeCount).map((id) => ({ id, probability: 1 / typeCount, targets: drawTargets() }));
    return { kind: 'targets', teams: targetCount / 5, targets, attackers };
  }
  const posts = range(postCount).map((post) => {
    const held = new Set([post % targetCount]);
    for (const size = pick([2, 3, 4], random); held.size < size; ) held.add(Math.floor(random() * targetCount));
    return [...held];
  });
  return { kind: 'targets', teams: [{ name: 'rounds', count: 50, posts }], targets };
}

function makeGame(name: string, roads: string, seed: number): Game {
  if (name.startsWith('posts')) return withRules(1000, seed, 2000, 1);
  if (name.startsWith('types')) return withRules(100, seed, 0, 5);
  if (name.startsWith('targets')) return manyTargets(seed);
  if (name.includes('.tntp')) {
    const { game, streets } = manyTeamsCases(roads)[seed];
    return { ...game, network: roadNetwork(roads, streets) };
  }
  if (name.startsWith('30 teams'))
    return { ...onRoads(roadNetwork(roads, 'ChicagoRegional_net.tntp'), 25, 50, seed), teams: 30 };
  if (name.startsWith('budget'))
    return { ...onRoads(roadNetwork(roads, 'Sydney_net.tntp'), 50, 20, seed), budget: 20_000 };
  return { ...onRoads(roadNetwork(roads, 'ChicagoRegional_net.tntp'), 3, 8, seed), teams: 5 };
}

interface Measurement {
  seconds: number;
  withinOnePercent?: number;
  engine: string;
  sites: number;
  value: number;
  gap: number;
}

export async function measure(name: string, roads: string, seed: number): Promise<Measurement> {
  const game = makeGame(name, roads, seed);
  const start = performance.now();
  let near: number | undefined;
  function onProgress({ lower = 0, upper = Infinity }: Progress): void {
    if (upper - lower <= 0.01 * Math.abs(lower)) near ??= (performance.now() - start) / 1000;
  }
  const [seconds, { certificate, payoffs, solver, defender }] = await timed(() =>
    solve(game, { timeLimit: TEAMS_TIME_LIMIT, onProgress }),
  );
  if (certificate.unchecked) throw new Error(certificate.unchecked.join(' '));
  const gap = certificate.exact ? 0 : certificate.gap / Math.abs(payoffs.defender);
  return {
    seconds,
    withinOnePercent: near ?? (gap <= 0.01 ? seconds : undefined),
    engine: solver.engine,
    sites: defender.sites.length,
    value: -payoffs.defender,
    gap,
  };
}

export async function games({ roads, only = '' }: Inputs): Promise<void> {
  const row = table(
    'Checkpoint and targets games, through the library',
    'Game',
    'Engine',
    'Sites',
    'Value',
    'Gap',
    'Seconds',
    'To 1%',
    'Peak MB',
  );
  const onRoadCases: [string, number][] = [
    ['budget, Sydney, 50 sources, 20 targets', 1],
    ...SEEDS.map((seed): [string, number] => [
      `teams, Chicago regional, 3 sources, 8 targets, 5 teams, seed ${seed}`,
      seed,
    ]),
    ...(roads ? manyTeamsCases(roads) : []).map(({ name }, i): [string, number] => [name, i]),
    ...SEEDS.map((seed): [string, number] => [
      `30 teams, Chicago regional, 25 sources, 50 targets, seed ${seed}`,
      seed,
    ]),
  ];
  const cases: [string, number][] = [
    ...(roads ? onRoadCases : []),
    ...SEEDS.map((seed): [string, number] => [`posts, 1,000 targets, 50 teams, 2,000 posts, seed ${seed}`, seed]),
    ...SEEDS.map((seed): [string, number] => [`types, 100 targets, 20 teams, 5 attackers, seed ${seed}`, seed]),
    ['targets, 1,000,000 of values 1 to 100, 10,000 teams', 99],
    ['targets, 1,000,000 of values 99 to 100, 10,000 teams', 1],
  ];
  for (const [name, seed] of cases.filter(([candidate]) => candidate.includes(only))) {
    const found = await isolated<Measurement>(import.meta.url, 'measure', name, roads, seed);
    const gap = found.gap === 0 ? 'exact' : `${figure(100 * found.gap)}%`;
    row(
      name,
      found.engine,
      found.sites.toLocaleString('en'),
      found.value,
      gap,
      found.seconds,
      found.withinOnePercent,
      found.megabytes,
    );
  }
  if (!roads) console.log('\nThe road cases were skipped: no folder was given.');
}
