/**
 * Problem: the k sites that stop the most value of a mixture of attacks.
 * Invariant: a site that lies on only some of the routes of another is never needed, so few candidates remain.
 * Cost: NP-hard; local search first, and an integer program for the proof.
 * Source: the defender's oracle of Jain et al. (AAMAS 2011).
 */
import { largest, OBJECTIVE_SCALE, type Program, type Term, type WithModel } from '../lp/program.js';
import { climb, type HittingProblem, setsHit } from '../sets/hitting.js';
import type { Element } from '../sets/system.js';
import { LP_PRECISION } from '../tolerances.js';

export interface Threat {
  readonly sites: readonly Element[];
  /** Its probability times its value. */
  readonly weight: number;
}

export interface Defence {
  readonly sites: Element[];
  /** The weight of the threats that get through. */
  readonly loss: number;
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

  /** The best sites found in the time, and a loss that no sites can beat. */
  best(withModel: WithModel, seconds: number): { best?: Defence; leastLoss: number } {
    const { holders, setWeights, size } = this.hitting;
    const scale = OBJECTIVE_SCALE / (largest(setWeights) || 1);
    const rows = Array.from(setWeights, (_, threat) => ({ terms: [[holders.length + threat, 1]] as Term[], min: 1 }));
    holders.forEach((threats, site) => {
      for (const threat of threats) rows[threat].terms.push([site, 1]);
    });
    const program: Program = {
      goal: 'minimise',
      variables: [
        ...holders.map(() => ({ max: 1, integer: true })),
        ...Array.from(setWeights, (weight) => ({ objective: scale * weight })),
      ],
      rows: [...rows, { terms: holders.map((_, site) => [site, 1]), max: size }],
    };
    const { feasible, values, bound } = withModel(program, (model) => model.solve({ seconds, gap: LP_PRECISION }));
    const best = feasible ? this.defence([...holders.keys()].filter((site) => values[site] > 0.5)) : undefined;
    return { best, leastLoss: Math.min(bound / scale, best?.loss ?? 0) };
  }

  private defence(choice: Element[]): Defence {
    const stopped = setsHit(this.hitting, choice);
    return {
      sites: choice.map((i) => this.candidates[i]).sort((a, b) => a - b),
      loss: this.hitting.setWeights.reduce((sum, weight, threat) => (stopped.has(threat) ? sum : sum + weight), 0),
    };
  }
}
