/** Each family of set systems at full size and at a tenth of it. */
import { type DecompositionRequest, decompose, type SetSystem, solve } from '#dist/index.js';
import { type Inputs, isolated, pick, type Random, range, seeded, table, timed } from './tools.js';

const MIXED_OPTIMA = 20;

const names = (count: number): string[] => range(count).map((i) => `e${i}`);
const valuesOf = (ids: string[], value: () => number): Record<string, number> =>
  Object.fromEntries(ids.map((id) => [id, value()]));
const sum = (ids: readonly string[], values: Record<string, number>): number =>
  ids.reduce((total, id) => total + values[id], 0);
const parabola = (width: number, height: number): number[][] =>
  range(9).map((i) => [(width * i) / 8, height * (i / 8) ** 2]);

/** The mean of the cheapest marginals under many random costs: inside the polyhedron, with no slack to spare. */
async function withMarginals(system: SetSystem, elements: string[], random: Random): Promise<DecompositionRequest> {
  const marginals = valuesOf(elements, () => 0);
  for (const _ of range(MIXED_OPTIMA)) {
    const { defender } = await solve({ kind: 'deterrence', system, inspectionCosts: valuesOf(elements, random) });
    for (const { id, probability } of defender.sites) marginals[id] += probability / MIXED_OPTIMA;
  }
  return { system, marginals: Object.fromEntries(elements.map((id) => [id, Math.min(1, marginals[id])])) };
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

function cuts(size: number, random: Random): Promise<DecompositionRequest> {
  const nodes = range(Math.round(size / 4)).map((i) => `v${i}`);
  const ends = (i: number): string[] =>
    i + 1 < nodes.length ? [nodes[i], nodes[i + 1]] : [pick(nodes, random), pick(nodes, random)];
  const edges = names(size).map((id, i) => {
    const [from, to] = ends(i);
    return { id, from, to };
  });
  const weights = valuesOf(nodes.slice(0, -1), () => 1 + random());
  const curve = parabola(sum(nodes.slice(0, -1), weights), 0.9);
  const system: SetSystem = {
    type: 'cuts',
    network: { edges },
    source: nodes[0],
    sink: nodes[nodes.length - 1],
    weights,
    curve,
  };
  return withMarginals(system, names(size), random);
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

type Maker = (size: number, random: Random) => DecompositionRequest | Promise<DecompositionRequest>;

const CASES: Record<string, [size: number, make: Maker]> = {
  'supermodular, 1,000 elements': [1000, supermodular],
  'abstract network, 2,000 paths': [2000, abstractNetwork],
  's–t cuts, 500 edges': [500, cuts],
  'balanced, 300 elements, 600 sets': [300, balanced],
  'explicit, 30 elements, 100 sets, at 85%': [30, explicit(0.85)],
  'explicit, 30 elements, 100 sets, at 90%': [30, explicit(0.9)],
  'explicit, 30 elements, 100 sets, at 100%': [30, explicit(1)],
};

interface Measurement {
  seconds: number;
  answer: string;
}

export async function measure(request: DecompositionRequest): Promise<Measurement> {
  const [seconds, result] = await timed(() => decompose(request));
  return {
    seconds,
    answer: result.feasible ? `${result.supportSize.toLocaleString('en')} sets` : Object.keys(result)[1],
  };
}

export async function decompositions({ only = '' }: Inputs): Promise<void> {
  const row = table(
    'Decompositions, with the check of their structure and of their result',
    'System',
    'Answer',
    'Seconds',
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
