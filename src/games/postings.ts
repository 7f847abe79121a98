/** What a plan can ask of one team. Rosters are drawn from postings, and know nothing else of a game. */
import { NONE } from '../core/graph/digraph.js';
import { findPart, indexNetwork } from '../model/indexed-network.js';
import { type Network, networkOf } from '../model/network.js';
import { placesOf } from '../model/places.js';
import type { Site } from '../model/strategy.js';

export interface Posting {
  /** Several postings may share it, as when two teams can be sent to one place. */
  readonly site: string;
  /** Where to stand, or the tour in a few words. */
  readonly place: string;
  readonly x?: number;
  readonly y?: number;
  /** It is handed out when the shift's one uniform draw falls in one of these, which are disjoint. */
  readonly intervals: readonly (readonly number[])[];
  /** Only teams of this group take it. */
  readonly group?: string;
  /** In place of the shift's times: seconds on the clock from the midnight that starts its date, also past 24 hours. */
  readonly hours?: { readonly start: number; readonly end: number };
  /** `at` counts as `hours` does, and `text` has no time in it: "board 101 at Tamien". */
  readonly steps?: readonly { readonly at: number; readonly text: string; readonly x?: number; readonly y?: number }[];
}

/** The sites with today's words for their places, which the results of earlier releases lack. */
export function placedSites(sites: readonly Site[], network: Network | undefined): readonly Site[] {
  if (!network || !sites.some(({ type }) => type !== undefined)) return sites;
  const net = indexNetwork(network);
  const parts = sites.map(({ id }) => findPart(net, id));
  if (parts.includes(NONE)) return sites;
  return placesOf(net, parts).map((place, i) => ({ ...sites[i], ...place }));
}

/** One team for each site. */
export function sitePostings(game: object | undefined, sites: readonly Site[]): Posting[] {
  return placedSites(sites, game && networkOf(game)).map(({ id, label, place, x, y, intervals }) => ({
    site: id,
    place: place ?? (label || id),
    x,
    y,
    intervals,
  }));
}
