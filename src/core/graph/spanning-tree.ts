/**
 * Problem: keep a rooted tree under the operation "cut off a subtree and hang it elsewhere by any of its vertices".
 * Invariant: `next` runs through the vertices in preorder and back to the root, so the subtree of v is the stretch
 *   from v to last[v], of size[v] vertices.
 * Cost: a move takes time in the length of the tree paths involved, not in the size of the subtree.
 * Source: the extended threaded index of Barr, Glover and Klingman (1979).
 */
import { type Arc, NONE, type Vertex } from './digraph.js';

/** A path up the tree: vertices[0] to vertices[length − 1]. */
export interface Branch {
  readonly vertices: Int32Array;
  length: number;
}

export class SpanningTree {
  readonly parent: Int32Array;
  readonly parentArc: Int32Array;
  readonly next: Int32Array;
  readonly last: Int32Array;
  readonly size: Int32Array;
  readonly previous: Int32Array;
  readonly first: Branch;
  readonly second: Branch;

  /** Takes over both arrays. Vertices other than the root whose parent is NONE are not in the tree. */
  constructor(root: Vertex, parent: Int32Array, parentArc: Int32Array) {
    const count = parent.length;
    this.parent = parent;
    this.parentArc = parentArc;
    this.next = new Int32Array(count);
    this.previous = new Int32Array(count);
    this.last = new Int32Array(count).fill(NONE);
    this.size = new Int32Array(count).fill(1);
    this.first = { vertices: new Int32Array(count), length: 0 };
    this.second = { vertices: new Int32Array(count), length: 0 };
    const order = preorder(root, parent);
    for (let i = order.length - 1; i >= 0; i--) {
      const vertex = order[i];
      this.link(vertex, i + 1 < order.length ? order[i + 1] : root);
      this.last[vertex] = order[i + this.size[vertex] - 1];
      if (i > 0) this.size[parent[vertex]] += this.size[vertex];
    }
  }

  /** Fills `first` and `second` with the paths from two vertices up to, but without, their lowest common ancestor. */
  traceCycle(one: Vertex, other: Vertex): void {
    const { parent, size } = this;
    const { vertices: firstPath } = this.first;
    const { vertices: secondPath } = this.second;
    let firstLength = 0;
    let secondLength = 0;
    for (let u = one, v = other; u !== v; ) {
      if (size[u] < size[v]) {
        firstPath[firstLength++] = u;
        u = parent[u];
      } else {
        secondPath[secondLength++] = v;
        v = parent[v];
      }
    }
    this.first.length = firstLength;
    this.second.length = secondLength;
  }

  /** After traceCycle: cuts above the vertex at `topPosition` of a branch, and hangs the branch's start from `anchor`. */
  move(branch: Branch, topPosition: number, anchor: Vertex, arc: Arc): void {
    const { parent, size, last, next, previous } = this;
    const { vertices: losing, length: losingLength } = branch;
    const { vertices: gaining, length: gainingLength } = branch === this.first ? this.second : this.first;
    const hook = losing[0];
    const top = losing[topPosition];
    const moved = size[top];
    for (let i = topPosition + 1; i < losingLength; i++) size[losing[i]] -= moved;
    for (let i = 0; i < gainingLength; i++) size[gaining[i]] += moved;

    this.replaceLast(parent[top], last[top], previous[top]);
    this.link(previous[top], next[last[top]]);

    const end = this.reroot(top, hook);
    parent[hook] = anchor;
    this.parentArc[hook] = arc;
    this.link(end, next[anchor]);
    this.link(anchor, hook);
    this.replaceLast(anchor, anchor, end);
  }

  /** Turns a detached subtree over so that `hook` is its root, and returns its last vertex. */
  private reroot(top: Vertex, hook: Vertex): Vertex {
    const { parent, parentArc, size, last, next, previous } = this;
    const total = size[top];
    // Each vertex on the way up is appended with its old stretch, less the stretch of the child we came from.
    let child = hook;
    let end = last[hook];
    let beforeChild = previous[hook];
    let afterChild = next[end];
    let childSize = size[hook];
    let childArc = parentArc[hook];
    for (let vertex = parent[hook]; child !== top; ) {
      const above = parent[vertex];
      const beforeVertex = previous[vertex];
      this.link(end, vertex);
      end = beforeChild;
      if (last[vertex] !== last[child]) {
        this.link(end, afterChild);
        end = last[vertex];
        afterChild = next[end];
      }
      const vertexSize = size[vertex];
      const vertexArc = parentArc[vertex];
      parent[vertex] = child;
      parentArc[vertex] = childArc;
      size[vertex] = total - childSize;
      beforeChild = beforeVertex;
      childSize = vertexSize;
      childArc = vertexArc;
      child = vertex;
      vertex = above;
    }
    size[hook] = total;
    for (let vertex = top; vertex !== hook; vertex = parent[vertex]) last[vertex] = end;
    last[hook] = end;
    return end;
  }

  private replaceLast(from: Vertex, old: Vertex, replacement: Vertex): void {
    const { parent, last } = this;
    for (let v = from; v !== NONE && last[v] === old; v = parent[v]) last[v] = replacement;
  }

  private link(before: Vertex, after: Vertex): void {
    this.next[before] = after;
    this.previous[after] = before;
  }
}

/** The vertices of the tree given by `parent`, each before its descendants and each subtree in one stretch. */
function preorder(root: Vertex, parent: Int32Array): Int32Array {
  const firstChild = new Int32Array(parent.length).fill(NONE);
  const sibling = new Int32Array(parent.length);
  let count = 1;
  for (let vertex = 0; vertex < parent.length; vertex++) {
    if (parent[vertex] === NONE) continue;
    sibling[vertex] = firstChild[parent[vertex]];
    firstChild[parent[vertex]] = vertex;
    count++;
  }
  const order = new Int32Array(count);
  const pending = [root];
  for (let i = 0; i < count; i++) {
    order[i] = pending.pop() as Vertex;
    for (let child = firstChild[order[i]]; child !== NONE; child = sibling[child]) pending.push(child);
  }
  return order;
}
