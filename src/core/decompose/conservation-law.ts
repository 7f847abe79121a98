/**
 * Problem: check that listed paths form an abstract network with weak conservation of requirements: where P and Q
 *   share e, some path P×Q lies within P up to e and Q from e on, and π(P×Q) + π(Q×P) ≥ π(P) + π(Q).
 * Invariant: the path of largest requirement is the best choice for P×Q, and depends only on the prefix and the suffix.
 * Cost: one comparison for each two paths at each shared element, and one trie search for each prefix with each suffix.
 * Source: Hoffman (1974); law (C′) in Matuschke, arXiv:2311.03346.
 */
import { NONE } from '../graph/digraph.js';
import { type Element, type RequiredSet, setsOfElements, type Violation } from '../sets/system.js';
import { LAW_TOLERANCE } from '../tolerances.js';

interface TrieNode {
  readonly element: Element;
  readonly children: TrieNode[];
  /** The largest requirement of a path through this node. */
  readonly ceiling: number;
  path: number;
}

export function conservationViolation(elementCount: number, paths: readonly RequiredSet[]): Violation | undefined {
  const bestWithin = pathFinder(elementCount, paths);
  const holders = setsOfElements(
    elementCount,
    paths.map(({ elements }) => elements),
  );
  for (const [shared, through] of holders.entries()) {
    const cut = (side: (elements: readonly Element[], at: number) => Element[]): Classes =>
      classify(through.map((path) => side(paths[path].elements, paths[path].elements.indexOf(shared))));
    const prefixes = cut((elements, at) => elements.slice(0, at + 1));
    const suffixes = cut((elements, at) => elements.slice(at));
    // 0 stands for "not searched yet".
    const known = new Int32Array(prefixes.distinct.length * suffixes.distinct.length);
    const cross = (i: number, j: number): number => {
      const [prefix, suffix] = [prefixes.classOf[i], suffixes.classOf[j]];
      const cell = prefix * suffixes.distinct.length + suffix;
      known[cell] ||= 2 + bestWithin(prefixes.distinct[prefix], suffixes.distinct[suffix]);
      return known[cell] - 2;
    };
    for (let i = 0; i < through.length; i++) {
      for (let j = 0; j < i; j++) {
        const one = cross(j, i);
        const other = cross(i, j);
        if (one === NONE) return { rule: 'crossing', sets: [through[j], through[i]], elements: [shared] };
        if (other === NONE) return { rule: 'crossing', sets: [through[i], through[j]], elements: [shared] };
        const loss =
          paths[through[i]].requirement +
          paths[through[j]].requirement -
          paths[one].requirement -
          paths[other].requirement;
        if (loss > LAW_TOLERANCE)
          return { rule: 'conservation', sets: [through[j], through[i], one, other], elements: [shared] };
      }
    }
  }
  return undefined;
}

interface Classes {
  distinct: Element[][];
  classOf: number[];
}

function classify(pieces: Element[][]): Classes {
  const positions = new Map<string, number>();
  const distinct: Element[][] = [];
  const classOf = pieces.map((piece) => {
    const key = piece.sort((a, b) => a - b).join();
    if (!positions.has(key)) positions.set(key, distinct.push(piece) - 1);
    return positions.get(key) as number;
  });
  return { distinct, classOf };
}

/** Returns a search for the path of largest requirement within two lists of elements; NONE if there is none. */
function pathFinder(elementCount: number, paths: readonly RequiredSet[]): (...lists: Element[][]) => number {
  const root: TrieNode = { element: NONE, children: [], ceiling: Infinity, path: NONE };
  // In order of falling requirement, so that the first path to reach a node sets its ceiling.
  for (const path of [...paths.keys()].sort((a, b) => paths[b].requirement - paths[a].requirement)) {
    let node = root;
    for (const element of paths[path].elements) {
      let child = node.children.find((candidate) => candidate.element === element);
      if (!child) {
        child = { element, children: [], ceiling: paths[path].requirement, path: NONE };
        node.children.push(child);
      }
      node = child;
    }
    if (node.path === NONE) node.path = path;
  }

  const allowedIn = new Int32Array(elementCount);
  let search = 0;
  return (...lists) => {
    search++;
    for (const list of lists) for (const element of list) allowedIn[element] = search;
    let best = NONE;
    let most = -Infinity;
    const pending = [root];
    for (let node = pending.pop(); node; node = pending.pop()) {
      if (node.ceiling <= most) continue;
      if (node.path !== NONE && paths[node.path].requirement > most)
        [best, most] = [node.path, paths[node.path].requirement];
      for (const child of node.children) if (allowedIn[child.element] === search) pending.push(child);
    }
    return best;
  };
}
