/**
 * Set systems with requirements, in the notation of Matuschke, "Decomposing Probability Marginals Beyond Affine
 * Requirements" (arXiv:2311.03346): marginals ρ, a requirement π for each set P, and (⋆): ρ(P) ≥ π(P) for every P.
 */

export type Element = number;

export interface RequiredSet {
  readonly elements: readonly Element[];
  readonly requirement: number;
  /** What makes it a set of the system, where its elements do not show that: a path's arcs, a cut's vertices. */
  readonly origin?: readonly number[];
}

export interface WeightedSet extends RequiredSet {
  readonly weight: number;
}

/** The set that maximises π(P) − x(P), for x ≥ 0. Nothing if the system has no sets. */
export type ViolationOracle = (x: Float64Array) => RequiredSet | undefined;

/** Marginals of least cost that satisfy (⋆), and the dual packing of sets that proves it. */
export interface Cover {
  readonly marginals: Float64Array;
  readonly packing: WeightedSet[];
}

/** A few sets that show that a system lacks the structure claimed for it. */
export interface Violation {
  readonly rule:
    | ('supermodular' | 'balanced')
    | ('crossing' | 'conservation')
    | ('order' | 'monotone' | 'consecutive' | 'join' | 'meet' | 'lattice-supermodular' | 'submodular');
  /** Positions in the list of sets. */
  readonly sets: number[];
  readonly elements?: Element[];
}

export function sumOver(values: ArrayLike<number>, elements: Iterable<Element>): number {
  let sum = 0;
  for (const element of elements) sum += values[element];
  return sum;
}

export function keyOf({ elements, requirement }: RequiredSet): string {
  return `${elements} ${requirement}`;
}

export function violation(set: RequiredSet | undefined, x: Float64Array): number {
  return set ? set.requirement - sumOver(x, set.elements) : -Infinity;
}

export function listedOracle(sets: readonly RequiredSet[]): ViolationOracle {
  return (x) => {
    let worst: RequiredSet | undefined;
    let most = -Infinity;
    for (const set of sets) {
      const { elements } = set;
      let missing = set.requirement;
      for (let i = 0; i < elements.length && missing > most; i++) missing -= x[elements[i]];
      if (missing > most) [worst, most] = [set, missing];
    }
    return worst;
  };
}

/** For each element, the positions of the sets that hold it. */
export function setsOfElements(elementCount: number, sets: readonly (readonly Element[])[]): number[][] {
  const holders = Array.from({ length: elementCount }, (): number[] => []);
  sets.forEach((elements, position) => {
    for (const element of elements) holders[element].push(position);
  });
  return holders;
}
