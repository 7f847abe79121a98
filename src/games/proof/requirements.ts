/** Proves how well a strategy meets the requirements of a set system, without listing sets that are not listed. */
import type { Line } from '../../core/sets/curve.js';
import type { RequiredSet } from '../../core/sets/system.js';
import { NOISE } from '../../core/tolerances.js';
import { quoteAll } from '../../model/wording.js';
import type { IndexedSystem, NetworkCutSystem } from '../systems/indexed-system.js';
import type { NamedSet } from '../systems/schema.js';
import { provenCoverage } from './coverage-sweep.js';
import type { Findings } from './findings.js';
import { routeParts } from './network-flow.js';
import { hitChance, type Plan } from './plan.js';
import { shortfallProver } from './shared-coverage.js';

/** An upper bound on max(0, requirement − chance of being hit) over all sets. */
export function provenShortfall(system: IndexedSystem, plan: Plan, poll: () => void): number {
  const rising = (lines: readonly Line[]): Line[] => lines.toSorted((a, b) => a.slope - b.slope);
  const worst = (shortfalls: readonly number[]): number => shortfalls.reduce((most, value) => Math.max(most, value), 0);
  switch (system.form) {
    case 'listed':
      return worst(system.sets.map(({ elements, requirement }) => requirement - hitChance(plan, elements)));
    case 'paths': {
      const coverage = provenCoverage(system.net, system.terminals.sources, plan, system.discounts);
      return worst(Array.from(system.terminals.sinks, (sink) => 1 - coverage[sink]));
    }
    case 'curve': {
      const { weights, discounts } = system;
      const prove = shortfallProver(
        Array.from(weights, (_, element) => plan.get(element)?.intervals ?? []),
        poll,
      );
      return worst(
        rising(system.lines).map(
          ({ slope, intercept }) =>
            intercept + prove(weights.map((weight, e) => Math.max(0, slope * weight - discounts[e]))),
        ),
      );
    }
    case 'cuts': {
      const { weights, source, sink } = system;
      const prove = shortfallProver(linkedToSink(system, plan), poll);
      const demandsAt = (slope: number): Float64Array =>
        weights.map((weight, node) => (node === sink ? 0 : Math.max(0, slope * weight)));
      return worst(
        rising(system.lines).flatMap(({ slope, intercept }) => {
          const demands = demandsAt(slope);
          if (source !== undefined) {
            // The source is in every X: a demand that no share can meet keeps it in the worst subset.
            const sourceDemand = 2;
            return intercept + slope * weights[source] - sourceDemand + prove(demands.with(source, sourceDemand));
          }
          if (intercept <= 0) return intercept + prove(demands);
          // The empty set is not owed the intercept, so each node takes a turn at demanding it.
          return Array.from(demands, (demand, node) =>
            node === sink ? 0 : prove(demands.with(node, demand + intercept)),
          );
        }),
      );
    }
  }
}

/** For each node, when the drawn edges lead from it to the sink. Every X that holds the node is then hit. */
function linkedToSink({ net, sink }: NetworkCutSystem, plan: Plan): number[][][] {
  const { from, to, undirected, edgeCount } = net;
  const changes = new Map<number, number[]>([[1, []]]);
  for (const [edge, { intervals }] of plan) {
    for (const end of edge < edgeCount ? intervals.flat() : []) {
      if (!changes.has(end)) changes.set(end, []);
      changes.get(end)?.push(edge);
    }
  }
  const drawnInto = net.nodeIds.map((): number[] => []);
  function toggle(edge: number, node: number): void {
    const at = drawnInto[node].indexOf(edge);
    if (at < 0) drawnInto[node].push(edge);
    else drawnInto[node].splice(at, 1);
  }
  const linked = net.nodeIds.map((): number[][] => []);
  let start = 0;
  for (const end of Float64Array.from(changes.keys()).sort()) {
    const reached = end > start ? [sink] : [];
    for (const node of reached) {
      for (const edge of drawnInto[node]) {
        const far = to[edge] === node ? from[edge] : to[edge];
        const latest = linked[far].at(-1);
        if (far === sink || latest?.[1] === end) continue;
        if (latest?.[1] === start) latest[1] = end;
        else linked[far].push([start, end]);
        reached.push(far);
      }
    }
    for (const edge of changes.get(end) ?? []) {
      toggle(edge, to[edge]);
      if (undirected[edge] && from[edge] !== to[edge]) toggle(edge, from[edge]);
    }
    start = end;
  }
  return linked;
}

/** Returns a reader that confirms that a named set is one of the system's, and gives the requirement that it has there. */
export function setReader(system: IndexedSystem, findings: Findings): (set: NamedSet) => RequiredSet {
  const keyOf = (elements: Iterable<number>): string => Int32Array.from(elements).sort().join();
  const curveAt = (lines: readonly Line[], x: number): number =>
    Math.max(...lines.map(({ slope, intercept }) => slope * x + intercept));
  const total = (values: Float64Array, at: Iterable<number>): number => [...at].reduce((sum, i) => sum + values[i], 0);
  const listed = new Map<string, number[]>();
  for (const { elements, requirement } of system.form === 'listed' ? system.sets : []) {
    listed.set(keyOf(elements), [...(listed.get(keyOf(elements)) ?? []), requirement]);
  }
  // A steep piece of a curve is the difference of two large numbers.
  const noise =
    NOISE * Math.max(1, ...('lines' in system ? system.lines : []).map(({ intercept }) => Math.abs(intercept)));

  /** NaN for a set that the system does not have. */
  function requirementOf({ route, side = [], requirement }: NamedSet, elements: number[]): number {
    switch (system.form) {
      case 'listed':
        return listed.get(keyOf(elements))?.find((own) => Math.abs(own - requirement) <= noise) ?? Number.NaN;
      case 'curve':
        return curveAt(system.lines, total(system.weights, elements)) - total(system.discounts, elements);
      case 'paths': {
        const parts = route && routeParts(system.net, system.terminals, route);
        const sites = parts?.filter((part) => system.ground.costs[part] < Infinity);
        return parts && sites && keyOf(sites) === keyOf(elements) ? 1 - total(system.discounts, parts) : Number.NaN;
      }
      case 'cuts': {
        const { from, to, undirected, nodeIndex } = system.net;
        const inside = new Set(side.map((id) => nodeIndex.get(id) ?? -1));
        const leaving = [...from.keys()].filter(
          (e) => inside.has(from[e]) !== inside.has(to[e]) && (undirected[e] || inside.has(from[e])),
        );
        const hasStart = system.source === undefined ? inside.size > 0 : inside.has(system.source);
        const isCut = hasStart && !inside.has(-1) && !inside.has(system.sink) && keyOf(leaving) === keyOf(elements);
        return isCut ? curveAt(system.lines, total(system.weights, inside)) : Number.NaN;
      }
    }
  }

  return (set) => {
    const elements = set.elements.map(system.ground.find);
    const requirement = requirementOf(set, elements);
    const isWellFormed =
      [elements, set.side ?? []].every((list) => new Set<unknown>(list).size === list.length) &&
      (!set.route || system.form === 'paths') &&
      (!set.side || system.form === 'cuts');
    if (isWellFormed && Math.abs(set.requirement - requirement) <= noise) return { elements, requirement };
    findings.fault(`{${quoteAll(set.elements)}} is not a set of the system that requires ${set.requirement}.`);
    return { elements: [], requirement: 0 };
  };
}
