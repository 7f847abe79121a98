/** Refuses a listed system that lacks the structure that its type claims, naming the sets that show it. */
import { conservationViolation } from '../../core/decompose/conservation-law.js';
import { latticeViolation } from '../../core/decompose/lattice/listed.js';
import { supermodularityViolation } from '../../core/decompose/supermodular.js';
import type { Violation } from '../../core/sets/system.js';
import { CordonError, senseless } from '../../model/errors.js';
import { idsOf } from '../../model/ground.js';
import { quoteAll } from '../../model/wording.js';
import type { ListedSystem } from './indexed-system.js';

const MOST_TABLE_ELEMENTS = 24;

/** Each takes the names of the sets, and of the elements, of the violation. */
const EXPLANATIONS: Record<Violation['rule'], (sets: string[], elements: string) => string> = {
  supermodular: ([p, q, union, common]) =>
    `The requirements are not supermodular: ${p} and ${q} together require more than their union, ${union}, and their intersection, ${common}.`,
  crossing: ([p, q], e) =>
    `This is no abstract network: ${p} and ${q} share ${e}, but no set lies within the first up to there and the second from there on.`,
  conservation: ([p, q, one, other], e) =>
    `The weak conservation law fails: ${p} and ${q} together require more than ${one} and ${other}, their best crossings at ${e}.`,
  order: ([p, q]) => `The order has a cycle: ${p} and ${q} each lie below the other.`,
  monotone: ([p, q]) => `The requirements are not monotone: ${p} lies below ${q} but requires more.`,
  consecutive: ([p, q, r], e) =>
    `The lattice is not consecutive: ${q} lies between ${p} and ${r}, but lacks their common element ${e}.`,
  join: ([p, q]) => `This is no lattice: ${p} and ${q} have no single least set above both.`,
  meet: ([p, q]) => `This is no lattice: ${p} and ${q} have no single greatest set below both.`,
  'lattice-supermodular': ([p, q, join, meet]) =>
    `The requirements are not supermodular: ${p} and ${q} together require more than their join, ${join}, and their meet, ${meet}.`,
  submodular: ([p, q, join, meet], e) =>
    `The lattice is not submodular: the join, ${join}, and the meet, ${meet}, hold ${e} more often than ${p} and ${q} do.`,
  balanced: (sets, elements) =>
    `The system is not balanced, and the perfect decomposition failed: the elements ${elements} form an odd special cycle with ${sets.slice(0, 9).join(', ')}${sets.length > 9 ? ' and more' : ''}.`,
};

/** Its pointers are relative to the system. */
export function structureViolated({ ground, sets }: ListedSystem, violation: Violation): CordonError {
  const names = violation.sets.map((set) => `set ${set} {${quoteAll(idsOf(ground, sets[set].elements))}}`);
  const explanation = EXPLANATIONS[violation.rule](names, quoteAll(idsOf(ground, violation.elements ?? [])));
  const detail = `${explanation} Correct the sets, or use the type "explicit", which takes any structure.`;
  const errors = violation.sets.map((set, i) => ({
    pointer: `/sets/${set}`,
    detail: `This is ${names[i]}, which requires ${sets[set].requirement}.`,
  }));
  return new CordonError({ status: 422, code: 'structure-violated', detail, errors });
}

/** Balance is not checked in advance: that is impractical, and the decomposition finds a violation if one matters. */
export function checkStructure(system: ListedSystem): void {
  const { type, sets, order } = system;
  const elementCount = system.ground.costs.length;
  let violation: Violation | undefined;
  if (type === 'abstract-network') violation = conservationViolation(elementCount, sets);
  if (type === 'lattice') violation = latticeViolation({ elementCount, sets, order });
  if (type === 'supermodular') violation = supermodularityViolation(sets, subsetPositions(system));
  if (violation) throw structureViolated(system, violation);
}

function subsetPositions({ ground, sets }: ListedSystem): Int32Array {
  const elements = [...ground.costs.keys()];
  const incomplete = (cause: string, pointer = '/sets'): CordonError =>
    senseless(
      'structure-violated',
      pointer,
      `"sets" must list each subset of the elements once, the empty one too, but ${cause}.`,
    );
  if (elements.length > MOST_TABLE_ELEMENTS)
    throw incomplete(`${elements.length} elements have too many; use "weights" and "curve"`);
  const positionOf = new Int32Array(2 ** elements.length).fill(-1);
  sets.forEach((set, position) => {
    const mask = set.elements.reduce((bits, element) => bits | (1 << element), 0);
    if (positionOf[mask] >= 0)
      throw incomplete(`sets ${positionOf[mask]} and ${position} are the same`, `/sets/${position}`);
    positionOf[mask] = position;
  });
  const missing = positionOf.indexOf(-1);
  if (missing < 0) return positionOf;
  throw incomplete(
    `{${quoteAll(
      idsOf(
        ground,
        elements.filter((element) => (missing >> element) & 1),
      ),
    )}} is missing`,
  );
}
