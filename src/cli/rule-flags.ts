/** Adds --always and --never to a game, with sites named as a planner knows them. */
import type { Game } from '../games/kinds.js';
import type { RuledGame } from '../games/site-rules.js';
import { refusal } from '../model/errors.js';
import { findPart, type Part, partId } from '../model/indexed-network.js';
import { folded } from '../model/labels.js';
import { type Network, networkOf } from '../model/network.js';
import { placesOf } from '../model/places.js';
import { count, quote, quoteAll } from '../model/wording.js';
import { Atlas, parsePoints } from '../places/atlas.js';
import { partsByLabel, partsCalled } from '../places/names.js';
import { printable } from './terminal.js';

type Rule = 'always' | 'never';

/** The two directions of a street lie this close. */
const SAME_STRETCH_METRES = 0.01;

/** A name that fits nothing is passed on as an id, for the game's own check to refuse. */
export function withRuleFlags(game: Game, flags: Partial<Record<Rule, string[]>>): Game {
  if (!flags.always && !flags.never) return game;
  const network = networkOf(game);
  const sitesAt = network ? sitesInNetwork(network) : (name: string): string[] => [targetCalled(game, name)];
  const ruled = { ...game } as Game & Record<Rule, string[]>;
  for (const rule of ['always', 'never'] as const) {
    const added = flags[rule]?.flatMap((name) => sitesAt(name, rule));
    if (added) ruled[rule] = [...new Set([...((game as RuledGame)[rule] ?? []).map(String), ...added])];
  }
  return ruled;
}

function targetCalled(game: Game, name: string): string {
  const targets = game.kind === 'targets' && Array.isArray(game.targets) ? game.targets : [];
  if (targets.some(({ id }) => String(id) === name)) return name;
  const called = targets.filter(({ id, label }) => folded(label ?? String(id)) === folded(name));
  return called.length === 1 ? String(called[0].id) : name;
}

/** A street's name is all its stretches, and with "@x,y" the one nearest to that position. */
function sitesInNetwork(network: Network): (place: string, rule: Rule) => string[] {
  const atlas = new Atlas(network);
  const { net } = atlas;
  const labels = partsByLabel(atlas);
  return (place, rule) => {
    if (findPart(net, place) >= 0) return [place];
    const split = place.lastIndexOf('@');
    const near = split >= 0 && parsePoints(place.slice(split + 1)) ? atlas.position(place.slice(split + 1)) : undefined;
    const name = near ? place.slice(0, split).trim() : place;
    let sites: Part[] = name === '' && near ? [...net.from.keys()] : partsCalled(labels, name);
    sites = sites.filter((part) => net.inspectionCost[part] < Infinity);
    if (sites.length === 0) return [place];
    if (near) {
      if (!atlas.isAround(near))
        throw refusal(
          422,
          'unknown-element',
          `${quote(place)} is far from the network; x, or the longitude, comes first.`,
        );
      const metres = sites.map((part) => atlas.metresTo(part, near));
      const least = metres.reduce((a, b) => Math.min(a, b));
      sites = sites.filter((_, i) => metres[i] - least < SAME_STRETCH_METRES);
    }
    const described = placesOf(net, sites).map((site, i) => `${partId(net, sites[i])}: ${site.place}`);
    if (rule === 'always' && sites.length > 1)
      throw refusal(
        422,
        'ambiguous-place',
        `${quote(place)} is ${count(sites.length, 'site')}, and each would use up a team. Give --always one of these ids: ${quoteAll(described)}.`,
      );
    console.error(printable(`${quote(place)} is ${sites.length > 1 ? count(sites.length, 'site') : described[0]}.`));
    return sites.map((part) => partId(net, part));
  };
}
