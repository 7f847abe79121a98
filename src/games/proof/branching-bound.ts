/**
 * Problem: the bound of best-inspection.ts, as finely as doubles allow, with no trust in any engine.
 * Invariant: split each set's weight into a part that counts once for each of its drawn elements and a part that always
 *   counts. Every split bounds the gain. An LP only suggests the split; where the bound is too high, an element is
 *   fixed both ways.
 * Cost: one LP for each branch. After a fixed number of them, the open branches keep the bounds that they have.
 * Source: Lagrangian relaxation, with bounds made safe as by Neumaier and Shcherbina (2004).
 */
import { largest, OBJECTIVE_SCALE, type Row, type Term, type Tools, type Variable } from '../../core/lp/program.js';
import type { Stakes } from './best-inspection.js';

const MOST_BRANCHES = 20_000;

type Sets = Stakes['sets'];

/** The bound is at most `enough`, or within `resolution` of the best draw, unless the branches run out. */
export function branchingBound(
  stakes: Stakes,
  candidates: readonly number[],
  enough: number,
  resolution: number,
  tools: Tools,
): number {
  const { priceOf, exactlyAmong } = stakes;
  let sufficient = enough;
  let branches = 0;

  function bound(unhit: Sets, free: readonly number[], room: number, gain: number): number {
    tools.poll();
    if (exactlyAmong && free.length < room) return -Infinity;
    if (!exactlyAmong || room === 0) sufficient = Math.max(sufficient, gain + resolution);
    const stake = sharesOf(unhit, free, (set) => unhit[set].weight);
    const open = free.filter((element, i) => exactlyAmong || stake[i] > priceOf(element));
    if (room === 0 || open.length === 0) return gain;
    const isOpen = new Set(open);
    const sets = unhit
      .map(({ elements, weight }) => ({ elements: elements.filter((element) => isOpen.has(element)), weight }))
      .filter(({ elements }) => elements.length > 0);

    function splitBound(partOf: (set: number) => number): number {
      const gains = sharesOf(sets, open, partOf).map((share, i) => share - priceOf(open[i]));
      const taken = gains.sort((a, b) => b - a).slice(0, room);
      const always = sets.reduce((sum, { weight }, set) => sum + (weight - partOf(set)), gain);
      return taken.reduce((sum, amount) => sum + (exactlyAmong ? amount : Math.max(0, amount)), always);
    }
    const plain = splitBound((set) => sets[set].weight);
    if (plain <= sufficient) return plain;
    const { parts, drawn } = relaxation({ ...stakes, sets, most: room }, open, tools);
    const found = Math.min(
      plain,
      splitBound((set) => parts[set]),
    );
    if (found <= sufficient || branches++ > MOST_BRANCHES) return found;

    // The LP sees heavy elements best, so fixing them first lets it see the light ones.
    const urgency = sharesOf(sets, open, (set) => sets[set].weight).map((share, i) => share * (drawn[i] > 0 ? 2 : 1));
    const element = open[urgency.reduce((best, value, i) => (value > urgency[best] ? i : best), 0)];
    const rest = open.filter((other) => other !== element);
    const missed = sets.filter(({ elements }) => !elements.includes(element));
    const won = sets.reduce((sum, { elements, weight }) => (elements.includes(element) ? sum + weight : sum), 0);
    const withIt = bound(missed, rest, room - 1, gain + (won - priceOf(element)));
    return Math.min(found, Math.max(withIt, bound(sets, rest, room, gain)));
  }
  return bound(stakes.sets, candidates, stakes.most ?? Infinity, 0);
}

/** For each of `elements`, the sum of the parts of its sets. */
function sharesOf(sets: Sets, elements: readonly number[], partOf: (set: number) => number): number[] {
  const shares = new Map<number, number>();
  sets.forEach((set, i) => {
    for (const element of set.elements) shares.set(element, (shares.get(element) ?? 0) + partOf(i));
  });
  return elements.map((element) => shares.get(element) ?? 0);
}

function relaxation(
  { sets, priceOf, most = Infinity, exactlyAmong }: Stakes,
  open: readonly number[],
  { solve }: Tools,
): { parts: number[]; drawn: Float64Array } {
  const scale = OBJECTIVE_SCALE / (largest(sets.map(({ weight }) => weight)) || 1);
  const column = new Map(open.map((element, i) => [element, i]));
  const variables: Variable[] = open.map((element) => ({ objective: scale * priceOf(element), max: 1 }));
  const rows = sets.map(({ elements, weight }): Row => {
    const missed = variables.push({ objective: scale * weight }) - 1;
    return { terms: [[missed, 1], ...elements.map((element): Term => [column.get(element) as number, 1])], min: 1 };
  });
  if (most < Infinity) rows.push({ terms: open.map((_, i) => [i, 1]), min: exactlyAmong ? most : 0, max: most });
  const { duals, values } = solve({ goal: 'minimise', variables, rows });
  return {
    parts: sets.map(({ weight }, set) => Math.min(weight, Math.max(0, duals[set] / scale || 0))),
    drawn: values,
  };
}
