/** Each family of set systems at full size and at a tenth of it. */
import {
  type DecompositionRequest,
  type DeterrenceGame,
  decompose,
  type OracleSet,
  type OracleSystem,
  type SetSystem,
  solve,
} from '#dist/index.js';
import { type Inputs, isolated, pick, type Random, range, seeded, table } from './tools.js';

const MIXED_OPTIMA = 20;

const names = (count: number): string[] => range(count).map((i) => `e${i}`);
const valuesOf = (ids: string[], value: () => number): Record<string, number> =>
  Object.fromEntries(ids.map((id) => [id, value()]));
const sum = (ids: readonly string[], values: Record<string, number>): number =>
  ids.reduce((total, id) => total + values[id], 0);
const parabola = (width: number, height: number): number[][] =>
  range(9).map((i) => [(width * i) / 8, height * (i / 8) ** 2]);

/** The mean of the cheapest marginals under many random costs: inside the polyhedron, with no slack to spare. */
async function tightMarginals(
  system: SetSystem | OracleSystem,
  elements: string[],
  random: Random,
): Promise<Record<string, number>> {
  const marginals = valuesOf(elements, () => 0);
  for (const _ of range(MIXED_OPTIMA)) {
    const game = { kind: 'deterrence', system, inspectionCosts: valuesOf(elements, random) };
    const { defender } = await solve(game as DeterrenceGame);
    for (const { id, probability } of defender.sites) marginals[id] += probability / MIXED_OPTIMA;
  }
  return Object.fromEntries(elements.map((id) => [id, Math.min(1, marginals[id])]));
}

async function withMarginals(system: SetSystem, elements: string[], random: Random): Promise<DecompositionRequest> {
  return { system, marginals: await tightMarginals(system, elements, random) };
}

function supermodular(size: number, random: Random): Promise<DecompositionRequest> {
  const elements = names(size);
  const weights = valuesOf(elements, () => 1 + 9 * random());
  const discounts = valuesOf(elements, () => (0.2 * random()) / size);
  const system: SetSystem = {
    type: 'supermodular',
    elements,
    weights,
    discounts,
    curve: parabola(sum(elements, weights), 1),
  };
  return withMarginals(system, elements, random);
}

/** The simple paths through a complete digraph, whose cycles make the law costly to check, and a few direct ones. */
function abstractNetwork(size: number, random: Random): Promise<DecompositionRequest> {
  function pathsFrom(node: string, unvisited: string[]): string[][] {
    const onward = unvisited.flatMap((next) =>
      pathsFrom(
        next,
        unvisited.filter((other) => other !== next),
      ).map((rest) => [`${node}>${next}`, ...rest]),
    );
    return [[`${node}>t`], ...onward];
  }
  const inner =
    size === 2000
      ? pathsFrom('s', [...'abcdef'])
      : ['abcd', 'efgh', 'ijkl'].flatMap((nodes) => pathsFrom('s', [...nodes]));
  const paths = [...inner, ...names(size - inner.length).map((id) => [id])];
  const elements = [...new Set(paths.flat())];
  const discounts = valuesOf(elements, () => 0.2 * random());
  const sets = paths.map((path) => ({ elements: path, requirement: 1 - sum(path, discounts) }));
  return withMarginals({ type: 'abstract-network', elements, sets }, elements, random);
}

/** With `floor`, the cuts are rooted, and their curve starts there. */
function cuts(size: number, random: Random, floor?: number): Promise<DecompositionRequest> {
  const nodes = range(Math.round(size / 4)).map((i) => `v${i}`);
  const ends = (i: number): string[] =>
    i + 1 < nodes.length ? [nodes[i], nodes[i + 1]] : [pick(nodes, random), pick(nodes, random)];
  const edges = names(size).map((id, i) => {
    const [from, to] = ends(i);
    return { id, from, to };
  });
  const weighed = floor === undefined ? nodes.slice(0, -1) : nodes.slice(1);
  const weights = valuesOf(weighed, () => 1 + random());
  const curve = parabola(sum(weighed, weights), 0.9 - (floor ?? 0)).map(([x, y]) => [x, y + (floor ?? 0)]);
  const fields = { network: { edges }, weights, curve };
  const system: SetSystem =
    floor === undefined
      ? { type: 'cuts', source: nodes[0], sink: nodes[nodes.length - 1], ...fields }
      : { type: 'rooted-cuts', root: nodes[0], ...fields };
  return withMarginals(system, names(size), random);
}

/** A request with functions cannot be sent to another process, so it is made there from this. */
interface Grid {
  side: number;
  byOracle: boolean;
  marginals: Record<string, number>;
}

/** The paths up and to the right across a grid. Each requires the square of the share of the area below it. */
function gridSystem({ side, byOracle }: Omit<Grid, 'marginals'>): { system: OracleSystem; elements: string[] } {
  const nodes = range((side + 1) ** 2).map((i) => ({
    id: String(i),
    x: i % (side + 1),
    y: Math.floor(i / (side + 1)),
  }));
  const edges = nodes.flatMap(({ id, x, y }, i) => [
    ...(y < side ? [{ id: `u${id}`, from: id, to: String(i + side + 1), area: 0 }] : []),
    ...(x < side ? [{ id: `r${id}`, from: id, to: String(i + 1), area: y / side ** 2 }] : []),
  ]);
  const elements = edges.map(({ id }) => id);
  const areas = Object.fromEntries(edges.map(({ id, area }) => [id, area]));
  const requirement = (path: readonly string[]): number => 0.9 * sum(path, areas) ** 2;
  const sink = String(nodes.length - 1);
  if (!byOracle) {
    const network = { nodes, edges: edges.map(({ id, from, to }) => ({ id, from, to })) };
    return { elements, system: { type: 'planar-paths', network, source: '0', sink, requirement } };
  }
  const leaving = Object.fromEntries(nodes.map(({ id }) => [id, edges.filter(({ from }) => from === id)]));
  function maximum(allowed: ReadonlySet<string>): OracleSet | undefined {
    const seen = new Set<string>();
    function onward(node: string): string[] | undefined {
      if (node === sink) return [];
      for (const { id, to } of leaving[node]) {
        const rest = allowed.has(id) && seen.size < seen.add(to).size && onward(to);
        if (rest) return [id, ...rest];
      }
      return undefined;
    }
    const path = onward('0');
    return path && { elements: path, requirement: requirement(path) };
  }
  return { elements, system: { type: 'lattice-oracle', elements, maximum } };
}

function grid(byOracle: boolean): (size: number, random: Random) => Promise<Grid> {
  return async (size, random) => {
    const side = Math.round(Math.sqrt(size / 2 + 0.25) - 0.5);
    const { system, elements } = gridSystem({ side, byOracle: false });
    return { side, byOracle, marginals: await tightMarginals(system, elements, random) };
  };
}

/** A tenth of the candidates are drawn. They are grouped by region and district, and by trade and grade. */
function committee(size: number, random: Random): DecompositionRequest {
  const elements = names(size);
  const votes = valuesOf(elements, () => 1 + 9 * random());
  const allVotes = sum(elements, votes);
  const marginals = Object.fromEntries(elements.map((id) => [id, ((size / 10) * votes[id]) / allVotes]));
  const sets = range(2).flatMap(() => {
    const places = valuesOf(elements, random);
    return [size / 100, size / 10].flatMap((count) =>
      range(count).map((group) => {
        const members = elements.filter((id) => Math.floor(places[id] * count) === group);
        return { elements: members, requirement: Math.min(1, sum(members, marginals)) };
      }),
    );
  });
  return { system: { type: 'explicit', elements, sets }, marginals, size: size / 10 };
}

/** Paths that run towards the root of a random tree, which is a totally unimodular system. */
function balanced(size: number, random: Random): DecompositionRequest {
  const elements = names(size);
  const parent = range(size).map((i) => Math.max(i > 0 ? 0 : -1, i - 1 - Math.floor(6 * random())));
  const sets = range(2 * size).map(() => {
    const path = [Math.floor(size * random())];
    for (let left = 1 + 12 * random(); left > 0 && parent[path[path.length - 1]] >= 0; left--)
      path.push(parent[path[path.length - 1]]);
    return { elements: path.map((i) => elements[i]) };
  });
  return { system: { type: 'balanced', elements, sets }, marginals: valuesOf(elements, () => 0.3 * random()) };
}

/** Random sets that require `share` of what their marginals could give them at most. */
function explicit(share: number): (size: number, random: Random) => DecompositionRequest {
  return (size, random) => {
    const elements = names(size);
    const marginals = valuesOf(elements, () => 0.05 + 0.3 * random());
    const sets = range(Math.round((size * 10) / 3)).map(() => {
      const members = [...new Set(range(2 + Math.floor(5 * random())).map(() => pick(elements, random)))];
      return { elements: members, requirement: share * Math.min(1, sum(members, marginals)) };
    });
    return { system: { type: 'explicit', elements, sets }, marginals };
  };
}

type Maker = (size: number, random: Random) => DecompositionRequest | Promise<DecompositionRequest | Grid>;

const CASES: Record<string, [size: number, make: Maker]> = {
  'supermodular, 1,000 elements': [1000, supermodular],
  'abstract network, 2,000 paths': [2000, abstractNetwork],
  's–t cuts, 500 edges': [500, cuts],
  's–t cuts, 5,000 edges': [5000, cuts],
  'rooted cuts from 0, 500 edges': [500, (size, random) => cuts(size, random, 0)],
  'rooted cuts from 0.2, 500 edges': [500, (size, random) => cuts(size, random, 0.2)],
  'planar paths, 1,984 edges': [2000, grid(false)],
  'lattice oracle, 420 elements': [420, grid(true)],
  'lattice oracle, 1,984 elements': [2000, grid(true)],
  'committee, 500 of 5,000 candidates': [5000, committee],
  'balanced, 300 elements, 600 sets': [300, balanced],
  'explicit, 30 elements, 100 sets, at 85%': [30, explicit(0.85)],
  'explicit, 30 elements, 100 sets, at 90%': [30, explicit(0.9)],
  'explicit, 30 elements, 100 sets, at 100%': [30, explicit(1)],
};

interface Measurement {
  seconds: number;
  answer: string;
}

export async function measure(given: DecompositionRequest | Grid): Promise<Measurement> {
  const request = 'side' in given ? { system: gridSystem(given).system, marginals: given.marginals } : given;
  const before = process.cpuUsage();
  const result = await decompose(request);
  const { user, system } = process.cpuUsage(before);
  return {
    seconds: (user + system) / 1e6,
    answer: result.feasible ? `${result.supportSize.toLocaleString('en')} sets` : Object.keys(result)[1],
  };
}

export async function decompositions({ only = '' }: Inputs): Promise<void> {
  const row = table(
    'Decompositions, with the check of their structure and of their result',
    'System',
    'Answer',
    'CPU seconds',
    'At a tenth',
    'Growth',
    'Peak MB',
  );
  for (const name of Object.keys(CASES).filter((candidate) => candidate.includes(only))) {
    const [size, make] = CASES[name];
    const tenth = await isolated<Measurement>(import.meta.url, 'measure', await make(size / 10, seeded(size)));
    const full = await isolated<Measurement>(import.meta.url, 'measure', await make(size, seeded(size)));
    row(name, full.answer, full.seconds, tenth.seconds, full.seconds / tenth.seconds, full.megabytes);
  }
}
