/** The marks that a game and its result put on the map. */
import type { Game, GameResult } from '../../games/kinds.js';
import { percent } from '../../model/figures.js';
import { findPart } from '../../model/indexed-network.js';
import type { Site } from '../../model/strategy.js';
import { type Ground, locator, type Point, type StreetGround } from '../map/ground.js';
import type { Mark } from '../map/marks.js';
import { siteName } from './reading.js';
import { draftOf, isStreetGame, type StreetDraft } from './street-draft.js';
import type { Tour } from './tours.js';

/** Lines are drawn in this many widths. */
const WIDTHS = 8;

function middleOf(line: Point[]): Point {
  const [a, b] = [line[(line.length - 1) >> 1], line[line.length >> 1]];
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

/** The line of an edge, or the one point of a node. */
export function shapeOf({ lines, places, streets: { net } }: StreetGround, id: string): Point[] {
  const part = findPart(net, id);
  return part < net.edgeCount ? (lines[part]?.points ?? []) : [places[part - net.edgeCount].at];
}

export function draftMarks(
  ground: StreetGround,
  { entries, targets, rules }: Pick<StreetDraft, 'entries' | 'targets' | 'rules'>,
): Mark[] {
  const { net, byName } = ground.streets;
  const locate = locator(ground);
  const targetMarks = targets.map(({ name, nodes }): Mark => {
    const own = new Set(nodes);
    const edges =
      byName.get(name)?.filter((edge) => own.has(net.nodeIds[net.from[edge]]) && own.has(net.nodeIds[net.to[edge]])) ??
      [];
    const lines = edges.map((edge) => ground.lines[edge].points);
    return { kind: 'target', lines, points: lines.length > 0 ? [] : locate(nodes), title: name, weight: 1 };
  });
  const ruleMarks = rules.map(({ kind, name, sites, when }): Mark => {
    const lines = sites.map((id) => shapeOf(ground, id));
    return { kind, lines, points: kind === 'always' ? lines.map(middleOf) : [], title: name, text: when };
  });
  return [
    ...entries.map(({ nodes, name }): Mark => ({ kind: 'entry', points: locate(nodes), title: name })),
    ...targetMarks,
    ...ruleMarks,
  ];
}

export function gameMarks(ground: Ground, game: Game): Mark[] {
  if (game.kind === 'patrol')
    return [{ kind: 'target', points: locator(ground)(game.targets.map(({ node }) => node)) }];
  if (!ground.streets || !isStreetGame(game)) return [];
  const draft = draftOf(ground.streets, game, '');
  return draftMarks(ground as StreetGround, { ...draft, rules: draft.rules.filter(({ kind }) => kind === 'never') });
}

/** Where a site is drawn, if it can be. */
export function siteFinder(ground: Ground): (site: Pick<Site, 'id' | 'type' | 'x' | 'y'>) => Point[] {
  const locate = locator(ground);
  const { streets } = ground;
  return ({ id, type, x, y }) => {
    if (x !== undefined && y !== undefined && streets?.isSurveyed !== false) return [ground.project([x, y])];
    const edge = type === 'node' ? undefined : streets?.net.edgeIndex.get(id);
    return edge === undefined ? locate([id]) : [middleOf(ground.lines[edge].points)];
  };
}

/** The targets and the teams, without the far-off entries. */
export function frameOf(marks: readonly Mark[]): Point[] {
  const central = marks.filter(({ kind }) => ['target', 'post', 'duty'].includes(kind));
  return central.flatMap(({ points = [], lines = [] }) => [...points, ...lines.flat()]);
}

function byWidth(kind: Mark['kind'], loads: Map<string, number>, lineOf: (key: string) => Point[]): Mark[] {
  const most = [...loads.values()].reduce((a, b) => Math.max(a, b), 0);
  const marks = Array.from({ length: WIDTHS }, (_, i) => ({
    kind,
    weight: (0.8 * i) / WIDTHS,
    lines: [] as Point[][],
  }));
  for (const [key, load] of loads) if (load > 0) marks[Math.ceil(WIDTHS * (load / most)) - 1].lines.push(lineOf(key));
  return marks;
}

function traffic(result: GameResult): [edge: string, load: number][] {
  if (result.kind === 'flow-interdiction') return result.attacker.flows.map(({ edge, flow }) => [edge, flow]);
  if (result.kind !== 'checkpoint') return [];
  const { ids = [], routes: packed = [] } = result.attacker.packedRoutes ?? {};
  const routes =
    result.attacker.routes ??
    packed.map(({ path, probability }) => ({ probability, edges: path.filter((_, i) => i % 2).map((at) => ids[at]) }));
  return routes.flatMap(({ edges, probability }) => edges.map((edge): [string, number] => [edge, probability]));
}

function summed(pairs: [string, number][]): Map<string, number> {
  const sums = new Map<string, number>();
  for (const [key, load] of pairs) sums.set(key, load + (sums.get(key) ?? 0));
  return sums;
}

export function resultMarks(ground: Ground, result: GameResult, tours: Tour[]): Mark[] {
  if ('tours' in result.defender) {
    const locate = locator(ground);
    const hops = tours.flatMap(({ spans, probability }) =>
      spans.flatMap(({ places }) =>
        places.slice(1).map((to, i): [string, number] => [JSON.stringify([places[i], to].sort()), probability]),
      ),
    );
    return byWidth('ridden', summed(hops), (hop) => locate(JSON.parse(hop)));
  }
  const find = siteFinder(ground);
  return [
    ...byWidth('route', summed(traffic(result)), (edge) => shapeOf(ground as StreetGround, edge)),
    ...result.defender.sites.map((site): Mark => {
      const text = percent(site.probability);
      return {
        kind: 'post',
        points: find(site),
        weight: site.probability,
        text,
        title: `${siteName(site)}: ${text} of shifts`,
      };
    }),
  ];
}
