/**
 * Problem: the uppermost s–t path within allowed edges, in a straight-line drawing with s and t on its outer face.
 *   "Uppermost" is furthest to the left of someone walking from s to t.
 * Invariant: a depth-first search that always turns as far left as it can leaves nothing of use on its left.
 * Cost: O(m) for a path, after sorting the edges around each vertex.
 * Source: Ford and Fulkerson (1956); Matuschke and Peis (2010) for the lattice.
 */
import { NONE, outgoing, reachable, type Vertex } from '../../graph/digraph.js';

export interface Drawing {
  readonly x: readonly number[];
  readonly y: readonly number[];
  readonly from: Int32Array;
  readonly to: Int32Array;
  readonly undirected: Uint8Array;
  readonly source: Vertex;
  readonly sink: Vertex;
}

/** Dart 2e runs along edge e, and dart 2e + 1 against it. */
type Dart = number;

/** The outside counts as two faces: this one is to the left of every path, and another to the right. */
export const TOP_FACE = 0;

export interface Faces extends Pick<Drawing, 'undirected'> {
  readonly faceCount: number;
  /** By dart. */
  readonly leftOf: Int32Array;
}

export type PlanarPaths =
  { uppermost: (allowed: Uint8Array) => Dart[] | undefined; faces: Faces } | { fault: 'crossing' | 'inner-terminal' };

export function planarPaths(drawing: Drawing): PlanarPaths {
  const { x, y, from, to, undirected, source, sink } = drawing;
  const tail = Int32Array.from({ length: 2 * from.length }, (_, dart) => (dart & 1 ? to : from)[dart >> 1]);
  const head = tail.map((_, dart) => tail[dart ^ 1]);
  const graph = { vertexCount: x.length, tail, head };
  const connected = reachable(graph, outgoing(graph), source);
  const leftOf = new Int32Array(tail.length);
  if (!connected[sink]) return { uppermost: () => undefined, faces: { faceCount: 1, leftOf, undirected } };
  const darts = [...tail.keys()].filter((dart) => connected[tail[dart]] && tail[dart] !== head[dart]);

  const angle = Array.from(tail, (start, dart) => Math.atan2(y[head[dart]] - y[start], x[head[dart]] - x[start]));
  // Parallel edges lie side by side, so they come in opposite orders at their two ends.
  const side = (dart: Dart): number => (tail[dart] < head[dart] ? dart : -dart);
  darts.sort((a, b) => angle[b] - angle[a] || side(a) - side(b));
  const { first, arcs } = outgoing(graph, darts);
  const clockwise = new Int32Array(tail.length);
  for (let i = 0; i < arcs.length; i++)
    clockwise[arcs[i]] = arcs[i + 1 < first[tail[arcs[i]] + 1] ? i + 1 : first[tail[arcs[i]]]];

  const faces = traceFaces(darts, clockwise);
  const vertexCount = connected.reduce((sum, flag) => sum + flag, 0);
  if (vertexCount - darts.length / 2 + faces.length !== 2) return { fault: 'crossing' };
  // Each face lies on the left of its darts, so only the outer one has a negative area. Ties are between parallel edges.
  const area = (face: Dart[]): number =>
    face.reduce((sum, d) => sum + x[tail[d]] * y[head[d]] - x[head[d]] * y[tail[d]], 0);
  const outer = faces.reduce((least, face) =>
    (area(face) - area(least) || least.length - face.length) < 0 ? face : least,
  );
  const start = outer.find((dart) => tail[dart] === source);
  if (start === undefined || !outer.some((dart) => tail[dart] === sink)) return { fault: 'inner-terminal' };
  for (const [i, face] of faces.entries()) for (const dart of face) leftOf[dart] = i + 1;
  for (let dart = start; tail[dart] !== sink; dart = clockwise[dart ^ 1]) leftOf[dart] = TOP_FACE;

  function uppermost(allowed: Uint8Array): Dart[] | undefined {
    const seen = new Uint8Array(x.length);
    const path: Dart[] = [];
    const untried = [first[source + 1] - first[source]];
    seen[source] = 1;
    for (let dart = start as Dart; ; ) {
      if (untried[path.length]-- === 0) {
        const back = path.pop() ?? NONE;
        if (back === NONE) return undefined;
        dart = clockwise[back];
      } else if (allowed[dart >> 1] && (!(dart & 1) || undirected[dart >> 1]) && !seen[head[dart]]) {
        const vertex = head[dart];
        seen[vertex] = 1;
        untried[path.push(dart)] = first[vertex + 1] - first[vertex];
        if (vertex === sink) return path;
        dart = clockwise[dart ^ 1];
      } else dart = clockwise[dart];
    }
  }
  return { uppermost, faces: { faceCount: faces.length + 1, leftOf, undirected } };
}

function traceFaces(darts: readonly Dart[], clockwise: Int32Array): Dart[][] {
  const traced = new Uint8Array(clockwise.length);
  const faces: Dart[][] = [];
  for (const start of darts) {
    const face: Dart[] = [];
    for (let dart = start; !traced[dart]; dart = clockwise[dart ^ 1]) {
      traced[dart] = 1;
      face.push(dart);
    }
    if (face.length > 0) faces.push(face);
  }
  return faces;
}
