/**
 * Problem: the k sites that stop the most value of a mixture of attacks.
 * Invariant: a site that lies on only some of the routes of another is never needed, so few candidates remain.
 * Cost: see sets/hitting.ts.
 * Source: the defender's oracle of Jain et al. (AAMAS 2011).
 */
import type { ProgramSolver } from '../lp/program.js';
import { bestHit, climb, gainOf, type HittingProblem } from '../sets/hitting.js';
import type { Element } from '../sets/system.js';

export interface Threat {
  readonly sites: readonly Element[];
  /** Its probability times its value. */
  readonly weight: number;
}

export interface Defence {
  readonly sites: Element[];
  readonly stopped: number;
}

export class DefenceSearch {
  private readonly candidates: Element[] = [];
  private readonly hitting: HittingProblem;

  /** `rank` orders sites that are equally good, the lowest first; a rank of Infinity rules a site out. */
  constructor(threats: readonly Threat[], teams: number, rank: (site: Element) => number) {
    const onRoutes = new Map<Element, number[]>();
    threats.forEach(({ sites }, threat) => {
      for (const site of sites) {
        if (rank(site) === Infinity) continue;
        if (!onRoutes.has(site)) onRoutes.set(site, []);
        onRoutes.get(site)?.push(threat);
      }
    });
    const holders: number[][] = [];
    const keptOn = threats.map((): Set<number>[] => []);
    for (const [site, routes] of [...onRoutes].sort(
      ([a, one], [b, other]) => other.length - one.length || rank(a) - rank(b),
    )) {
      if (keptOn[routes[0]].some((kept) => routes.every((route) => kept.has(route)))) continue;
      const kept = new Set(routes);
      for (const route of routes) keptOn[route].push(kept);
      this.candidates.push(site);
      holders.push(routes);
    }
    this.hitting = {
      holders,
      setWeights: Float64Array.from(threats, ({ weight }) => weight),
      elementWeights: new Float64Array(holders.length),
      size: Math.min(teams, holders.length),
    };
  }

  /** Local optima: one from nothing, and one from each of `starts`. */
  climb(starts: readonly (readonly Element[])[]): Defence[] {
    const position = new Map(this.candidates.map((site, i) => [site, i]));
    return [[], ...starts].map((start) =>
      this.defence(
        climb(
          this.hitting,
          start.flatMap((site) => position.get(site) ?? []),
        ),
      ),
    );
  }

  /** Nothing if `solve` runs out of time. */
  best(expected: number, solve: ProgramSolver): Defence | undefined {
    const choice = bestHit(this.hitting, expected, solve);
    return choice && this.defence(choice);
  }

  private defence(choice: Element[]): Defence {
    return {
      sites: choice.map((i) => this.candidates[i]).sort((a, b) => a - b),
      stopped: gainOf(this.hitting, choice),
    };
  }
}
