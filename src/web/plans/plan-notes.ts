/** What a planner should know about a plan. The server's warnings name nodes and fields; these name streets. */
import { percent } from '../../model/figures.js';
import { type IndexedNetwork, partId } from '../../model/indexed-network.js';
import type { Warning } from '../../model/schema.js';
import type { Streets } from '../map/ground.js';
import { listInWords } from '../words.js';
import type { SolvedPlan } from './plan.js';
import { teamCount } from './reading.js';
import { isStreetGame, type StreetGame, targetsOf } from './street-draft.js';

const MEND_THE_MAP = 'Look for a gap in the map, or a one-way street that points the wrong way.';
const CUT_OFF = ['unreachable-targets', 'no-route'];
const REWORDED: Record<string, string> = {
  'no-route': `No way leads from the entries to a destination. ${MEND_THE_MAP}`,
  'no-profitable-route': 'Nothing is smuggled: no route pays. Is the smuggler’s gain for a unit too low?',
  'small-part': 'An entry or a target lies on a piece of the map that is not joined to the rest.',
};

/** The nodes that can be reached from the entries through the open edges and nodes alone. */
function reached(net: IndexedNetwork, { sources }: StreetGame, isOpen: (part: number) => boolean): Set<string> {
  const next = net.nodeIds.map((): number[] => []);
  for (const [edge, from] of net.from.entries()) {
    if (!isOpen(edge)) continue;
    next[from].push(net.to[edge]);
    if (net.undirected[edge]) next[net.to[edge]].push(from);
  }
  const isOpenNode = (node: number): boolean => isOpen(net.edgeCount + node);
  const entries = new Set(sources.map((id) => net.nodeIndex.get(String(id)) as number).filter(isOpenNode));
  const nodes = new Set(entries);
  for (const node of nodes)
    if (net.through[node] || entries.has(node)) for (const other of next[node].filter(isOpenNode)) nodes.add(other);
  return new Set(Array.from(nodes, (node) => net.nodeIds[node]));
}

function targetNotes(streets: Streets, game: Extract<StreetGame, { kind: 'checkpoint' }>): string[] {
  const { net } = streets;
  const targets = targetsOf(streets, game);
  const banned = new Set(game.never?.map(String));
  const unchecked = reached(
    net,
    game,
    (part) => net.inspectionCost[part] === Infinity || banned.has(partId(net, part)),
  );
  const reachable = reached(net, game, () => true);
  const open = targets.filter(({ nodes }) => nodes.some((id) => unchecked.has(id))).map(({ name }) => name);
  const cutOff = targets.flatMap(({ name, nodes }) => {
    const missed = nodes.filter((id) => !reachable.has(id)).length;
    return missed === 0 ? [] : missed < nodes.length ? `part of ${name}` : name;
  });
  const remedy = banned.size > 0 ? 'Lift a “Never check on” rule, or move the entries.' : 'Move the entries.';
  return [
    open.length > 0 &&
      `No number of teams can protect ${listInWords(open)}: a way leads there on which no team may stand. ${remedy}`,
    cutOff.length > 0 &&
      `No way leads from the entries to ${listInWords(cutOff)}, so the plan takes that to be safe. ${MEND_THE_MAP}`,
  ].filter((note) => typeof note === 'string');
}

export function notesOn(
  { stored: { game, warnings }, result }: SolvedPlan,
  streets?: Streets,
): Pick<Warning, 'detail'>[] {
  const all = [...warnings, ...result.warnings];
  const own = streets && game.kind === 'checkpoint' ? targetNotes(streets, game) : [];
  const isCutOff = all.some(({ code }) => CUT_OFF.includes(code));
  const said = all.flatMap(({ code, detail }) => {
    if (code === 'not-exact') return [];
    if (code === 'spare-teams' && 'tours' in result.defender) {
      const placed = result.defender.sites.reduce((sum, { probability }) => sum + probability, 0);
      return `Teams have a tour on ${percent(placed / (teamCount(game) || 1))} of their days. No tour was found for the others that would add to the plan.`;
    }
    if (!isStreetGame(game)) return detail;
    if (isCutOff && (code === 'small-part' || (game.kind === 'checkpoint' && CUT_OFF.includes(code)))) return [];
    return REWORDED[code] ?? detail;
  });
  if (game.kind === 'fare-inspection' && !game.rides?.length)
    own.push('No riders were counted, so the revenue serves to compare plans and is no forecast.');
  return [...new Set([...own, ...said])].map((detail) => ({ detail }));
}
