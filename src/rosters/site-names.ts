/** Finds a game's sites by what people write: an id, a label, or the words for a place. */
import type { Game } from '../games/kinds.js';
import { networkGround } from '../model/ground.js';
import { indexNetwork } from '../model/indexed-network.js';
import { networkOf } from '../model/network.js';
import { placesOf } from '../model/places.js';
import { count, quote, quoteAll, suggestion } from '../model/wording.js';

interface Named {
  readonly id: string;
  readonly label?: string;
  readonly place?: string;
}

const NOTHING = /^(?:[-–—/]*|none|nothing|off|n\/a|no (?:inspection|duty))$/i;
/** The likelier a mark is to be part of a name, the later it is tried. */
const SEPARATORS = [/[;|\n]/, /\+/, /,/, /\/|&| and /];

function folded(text: string): string {
  return text.normalize().trim().toLowerCase().replace(/\s+/g, ' ');
}

function sitesIn(game: Game): Named[] {
  const network = networkOf(game);
  if (!network) {
    const targets: readonly object[] = 'targets' in game ? game.targets : [];
    return (targets as Named[]).map(({ id, label }) => ({ id: String(id), label }));
  }
  const net = indexNetwork(network);
  const { nameOf, costs } = networkGround(net);
  const parts = [...costs.keys()].filter((part) => costs[part] < Infinity);
  return placesOf(net, parts).map(({ place }, i) => ({ ...nameOf(parts[i]), place }));
}

export class SiteNames {
  private readonly sites: Named[];
  private readonly ids: Set<string>;
  private readonly byName = new Map<string, Named[]>();

  constructor(game: Game) {
    this.sites = sitesIn(game);
    this.ids = new Set(this.sites.map(({ id }) => id));
    for (const site of this.sites) {
      const { id, label = id, place = label } = site;
      // In a plan, a place lacks the ending that sets it apart from its namesakes outside the plan.
      for (const name of new Set([id, label, place, place.replace(/ \(at .*/, ''), `${label} (${id})`].map(folded)))
        this.byName.get(name)?.push(site) ?? this.byName.set(name, [site]);
    }
  }

  /** The ids of the sites that a cell names, or a sentence on why they cannot be told. */
  read(cell: string, level = 0): string[] | string {
    // Cordon's own CSV has an apostrophe before text that looks like a formula.
    const text = cell.trim().replace(/^'(?=[=+@-])/, '');
    if (this.ids.has(text)) return [text];
    const found = this.byName.get(folded(text));
    if (found?.length === 1) return [found[0].id];
    if (found) {
      const examples = quoteAll(
        found.slice(0, 2).map(({ id, place = id }) => place),
        ' or ',
      );
      return `${quote(text)} could be any of ${count(found.length, 'site')}. Give an id, or a place such as ${examples}.`;
    }
    if (NOTHING.test(text)) return [];
    if (level === SEPARATORS.length) return `No site is called ${quote(text)}.`;
    const parts = text.split(SEPARATORS[level]).map((part) => this.read(part, level + 1));
    return parts.find((part) => typeof part === 'string') ?? parts.flat();
  }

  /** Whether a cell names sites, even if not precisely enough. */
  knows(cell: string): boolean {
    const read = this.read(cell);
    return typeof read === 'string' ? this.byName.has(folded(cell)) : read.length > 0;
  }

  suggestionFor(cell: string): string {
    const names = this.sites.flatMap(({ id, label = id, place = label }) => [place, label, id]);
    return this.knows(cell) ? '' : suggestion(cell, names);
  }
}
