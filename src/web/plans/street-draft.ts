/** A game on a network as a planner thinks of it, with streets in place of their nodes and edges, and back. */
import type { Game } from '../../games/kinds.js';
import { findPart } from '../../model/indexed-network.js';
import { placesOf } from '../../model/places.js';
import { fault } from '../api.js';
import { type Streets, streetNames } from '../map/ground.js';
import { asPercentage, asShare, listInWords } from '../words.js';
import { tooFewTeams } from './plan.js';

export type StreetGame = Extract<Game, { kind: 'checkpoint' | 'flow-interdiction' }>;
export const FIRST_VALUE = '100';
const MOST_NAMED_ENTRIES = 8;

/** A street, a junction or an area. */
export interface Spot {
  name: string;
  nodes: string[];
  value?: string;
}

export interface Rule {
  kind: 'never' | 'always';
  name: string;
  sites: string[];
  /** Empty for every shift. */
  when: string;
}

export interface StreetDraft
  extends Record<'name' | 'teams' | 'budget' | 'detection' | 'attackerValue' | 'defenderValue' | 'timeLimit', string> {
  goal: 'teams' | 'budget' | 'flow';
  entries: Spot[];
  targets: Spot[];
  rules: Rule[];
}

export function isStreetGame(game: Game): game is StreetGame {
  return game.kind === 'checkpoint' || game.kind === 'flow-interdiction';
}

export function wordsFor({ net }: Streets, ids: readonly string[]): string[] {
  return placesOf(
    net,
    ids.map((id) => findPart(net, id)),
  ).map(({ place }) => place);
}

export function nodeNames({ net }: Streets, nodes: readonly string[]): string[] {
  return placesOf(
    net,
    nodes.map((id) => net.edgeCount + (net.nodeIndex.get(id) as number)),
  ).map(({ place }) => place);
}

/**
 * Gathers nodes into the streets that run between them: whole streets first, and then the longest. A street is whole
 * even without the nodes in `besides`, which were taken from it. A node with a label stands alone.
 */
export function spotsOf(
  streets: Streets,
  nodes: readonly string[],
  value?: string,
  besides: readonly (string | number)[] = [],
): Spot[] {
  const { net, byName } = streets;
  const isPlain = (id: string): boolean => !net.network.nodes?.[net.nodeIndex.get(id) ?? -1]?.label;
  const [plain, left, taken] = [new Set(nodes.filter(isPlain)), new Set(nodes), new Set(besides.map(String))];
  const candidates = Array.from(byName, ([name, edges]) => {
    const stretches = edges.map((edge) => [net.nodeIds[net.from[edge]], net.nodeIds[net.to[edge]]]);
    const all = [...new Set(stretches.flat())].filter((id) => !taken.has(id));
    const isWhole = all.length > 1 && all.every((id) => plain.has(id));
    const between = stretches.filter((ends) => ends.every((id) => plain.has(id))).flat();
    return { isWhole, spot: { name, value, nodes: isWhole ? all : [...new Set(between)] } };
  });
  const spots = candidates
    .sort((a, b) => Number(b.isWhole) - Number(a.isWhole) || b.spot.nodes.length - a.spot.nodes.length)
    .map(({ spot }) => spot)
    .filter((spot) => spot.nodes.filter((id) => left.delete(id)).length > 0);
  const rest = [...left];
  return [...spots, ...nodeNames(streets, rest).map((name, i) => ({ name, nodes: [rest[i]], value }))];
}

export function targetsOf(
  streets: Streets,
  game: Pick<Extract<Game, { kind: 'checkpoint' }>, 'targets' | 'sources'>,
): Spot[] {
  const values = [...new Set(game.targets.map(({ value }) => value))].sort((a, b) => b - a);
  return values.flatMap((value) =>
    spotsOf(
      streets,
      game.targets.filter((target) => target.value === value).map(({ node }) => String(node)),
      String(value),
      [...game.sources, ...game.targets.filter((target) => target.value > value).map(({ node }) => node)],
    ),
  );
}

export function entriesOf(streets: Streets, sources: readonly (string | number)[]): Spot[] {
  const nodes = sources.map(String);
  return nodes.length > MOST_NAMED_ENTRIES ? [{ name: 'Entry points', nodes }] : spotsOf(streets, nodes);
}

/** Those of `usual` are left out. */
export function rulesOf(streets: Streets, game: StreetGame, when = '', usual?: StreetGame): Rule[] {
  const { net } = streets;
  return (['never', 'always'] as const).flatMap((kind) => {
    const listed = (of?: StreetGame): string[] =>
      (of as Partial<Record<typeof kind, string[]>> | undefined)?.[kind]?.map(String) ?? [];
    const known = new Set(listed(usual));
    const sites = listed(game).filter((id) => !known.has(id));
    const places = wordsFor(streets, sites);
    const named = sites.map((id, i): Rule => {
      const [street = places[i]] = streetNames(net.network.edges[findPart(net, id)]?.label);
      return { kind, name: street, sites: [id], when };
    });
    if (kind === 'always') return named;
    return [...new Set(named.map(({ name }) => name))].map((name) => ({
      kind,
      name,
      when,
      sites: sites.filter((_, i) => named[i].name === name),
    }));
  });
}

export function withRule(rules: Rule[], rule: Rule): Rule[] {
  const gist = ({ kind, when, sites }: Rule): string => JSON.stringify([kind, when, sites.toSorted()]);
  return rules.some((other) => gist(other) === gist(rule)) ? rules : [...rules, rule];
}

export function emptyDraft(name: string): StreetDraft {
  const numbers = {
    teams: '2',
    budget: '2',
    detection: '100',
    attackerValue: '10',
    defenderValue: '1',
    timeLimit: '30',
  };
  return { name, goal: 'teams', entries: [], targets: [], rules: [], ...numbers };
}

export function draftOf(streets: Streets, game: StreetGame, name: string): StreetDraft {
  const common = { ...emptyDraft(name), entries: entriesOf(streets, game.sources), rules: rulesOf(streets, game) };
  if (game.kind === 'flow-interdiction') {
    const values = { attackerValue: String(game.attackerValue), defenderValue: String(game.defenderValue) };
    return {
      ...common,
      ...values,
      goal: 'flow',
      targets: spotsOf(streets, game.sinks.map(String), FIRST_VALUE, game.sources),
    };
  }
  const goal = game.teams === undefined ? 'budget' : 'teams';
  return {
    ...common,
    goal,
    [goal]: String(game[goal]),
    detection: asPercentage(game.detection ?? 1),
    targets: targetsOf(streets, game),
  };
}

/** The rules for every shift and those for one occasion, as a game lists them. */
export function rulesAt({ rules, goal, teams }: StreetDraft, occasion = ''): Partial<Record<Rule['kind'], string[]>> {
  const holding = rules.filter(({ when }) => when === '' || when === occasion);
  const sites = (kind: Rule['kind']): string[] | undefined => {
    const listed = [...new Set(holding.flatMap((rule) => (rule.kind === kind ? rule.sites : [])))];
    return listed.length > 0 ? listed : undefined;
  };
  const [never, always] = [sites('never'), goal === 'flow' ? undefined : sites('always')];
  const both = holding.find((rule) => rule.kind === 'never' && always?.some((id) => rule.sites.includes(id)));
  if (both) throw fault('always', `${both.name} cannot be both always and never checked. Remove one of the rules.`);
  if (goal === 'teams' && always && always.length > Number(teams)) {
    const names = new Set(holding.filter(({ kind }) => kind === 'always').map(({ name }) => name));
    throw tooFewTeams('always', `Always checking on ${listInWords([...names])}`, always.length, Number(teams));
  }
  return { never, always };
}

/** A street that reaches an entry is a target from its next junction on, so that there is a stretch to guard. */
export function fieldsOf(draft: StreetDraft): { name: string } & Record<string, unknown> {
  const { goal, entries, targets } = draft;
  const sources = new Set(entries.flatMap(({ nodes }) => nodes));
  if (sources.size === 0) throw fault('sources', 'Add at least one entry.');
  if (targets.length === 0) throw fault('targets', `Add at least one ${goal === 'flow' ? 'destination' : 'target'}.`);
  const values = new Map<string, number>();
  for (const { name, nodes, value } of targets) {
    const inner = nodes.filter((node) => !sources.has(node));
    if (inner.length === 0) throw fault('targets', `${name} is an entry too, so no team could stand in between.`);
    for (const node of inner) values.set(node, Math.max(Number(value), values.get(node) ?? 0));
  }
  const isFlow = goal === 'flow';
  return {
    kind: isFlow ? 'flow-interdiction' : 'checkpoint',
    name: draft.name.trim(),
    sources: [...sources],
    sinks: isFlow ? [...values.keys()] : undefined,
    attackerValue: isFlow ? Number(draft.attackerValue) : undefined,
    defenderValue: isFlow ? Number(draft.defenderValue) : undefined,
    targets: isFlow ? undefined : Array.from(values, ([node, value]) => ({ node, value })),
    teams: goal === 'teams' ? Number(draft.teams) : undefined,
    budget: goal === 'budget' ? Number(draft.budget) : undefined,
    detection: isFlow || draft.detection === '100' ? undefined : asShare(draft.detection),
    ...rulesAt(draft),
  };
}
