/**
 * Problem: a maximum flow and a minimum cut, for capacities that may be fractional or infinite and may be raised later.
 * Invariant: a vertex's level is at most its distance from the source in the residual graph, and never falls. Paths
 *   descend one level at a time from the sink, so they are shortest. A dead end raises its own level, and now and then
 *   a search sets all levels exactly. An augmentation leaves exactly 0 on its narrowest arc, so rounding adds no work.
 * Cost: O(n²m) at worst, and far less on road networks.
 * Source: the shortest augmenting path algorithm of Ahuja and Orlin (1991).
 */
import { type Adjacency, type Arc, type Digraph, outgoing, type Vertex } from './digraph.js';

export class MaxFlow {
  /** Residual arc 2a runs along arc a, and 2a + 1 against it. */
  private readonly room: Float64Array;
  private readonly end: Int32Array;
  private readonly leaving: Adjacency;
  /** Steps from the source; 0 where it cannot be reached, and 1 at the source. */
  private readonly level: Int32Array;
  private readonly queue: Int32Array;

  constructor(
    { vertexCount, tail, head }: Digraph,
    capacity: ArrayLike<number>,
    private readonly source: Vertex,
    private readonly sink: Vertex,
  ) {
    const start = new Int32Array(2 * tail.length);
    this.end = new Int32Array(2 * tail.length);
    this.room = new Float64Array(2 * tail.length);
    for (let arc = 0; arc < tail.length; arc++) {
      start[2 * arc] = this.end[2 * arc + 1] = tail[arc];
      start[2 * arc + 1] = this.end[2 * arc] = head[arc];
      this.room[2 * arc] = capacity[arc];
    }
    this.leaving = outgoing({ vertexCount, tail: start, head: this.end });
    this.level = new Int32Array(vertexCount);
    this.queue = new Int32Array(vertexCount);
  }

  raiseCapacity(arc: Arc, amount: number): void {
    this.room[2 * arc] += amount;
  }

  /** Returns how much more was sent. After Infinity, the flow and the cut mean nothing. */
  augment(poll: () => void = () => {}): number {
    let sent = 0;
    while (sent < Infinity && this.findLevels()) {
      poll();
      sent += this.sendAlongLevels();
    }
    return sent;
  }

  flowOn(arc: Arc): number {
    return this.room[2 * arc + 1];
  }

  /** After `augment`: whether a vertex lies on the source's side of the minimum cut nearest to the source. */
  onSourceSide(vertex: Vertex): boolean {
    return this.level[vertex] > 0;
  }

  private findLevels(): boolean {
    const { level, queue, room, end, sink } = this;
    const { first, arcs } = this.leaving;
    level.fill(0);
    level[this.source] = 1;
    queue[0] = this.source;
    for (let next = 0, count = 1; next < count; next++) {
      const vertex = queue[next];
      if (vertex === sink) continue;
      for (let i = first[vertex]; i < first[vertex + 1]; i++) {
        const far = end[arcs[i]];
        if (level[far] > 0 || room[arcs[i]] <= 0) continue;
        level[far] = level[vertex] + 1;
        queue[count++] = far;
      }
    }
    return level[sink] > 0;
  }

  /** Searches from the sink backwards, where every vertex has a way to the source and dead ends are few. */
  private sendAlongLevels(): number {
    const { level, room, end, source, sink } = this;
    const { first, arcs } = this.leaving;
    const cursor = first.slice();
    const path = this.queue;
    let depth = 0;
    let sent = 0;
    let raisesLeft = 16 + (level.length >> 1);
    for (let vertex = sink; ; vertex = depth === 0 ? sink : end[path[depth - 1] ^ 1]) {
      if (vertex === source) {
        let narrowest = 0;
        for (let i = 1; i < depth; i++) if (room[path[i]] < room[path[narrowest]]) narrowest = i;
        const amount = room[path[narrowest]];
        if (amount === Infinity) return Infinity;
        for (let i = 0; i < depth; i++) {
          room[path[i]] -= amount;
          room[path[i] ^ 1] += amount;
        }
        sent += amount;
        depth = narrowest;
        continue;
      }
      let i = cursor[vertex];
      const wanted = level[vertex] - 1;
      while (i < first[vertex + 1] && (level[end[arcs[i]]] !== wanted || room[arcs[i] ^ 1] <= 0)) i++;
      cursor[vertex] = i;
      if (i < first[vertex + 1]) {
        path[depth++] = arcs[i] ^ 1;
        continue;
      }
      this.raiseLevel(vertex);
      cursor[vertex] = first[vertex];
      if (level[sink] === 0 || raisesLeft-- === 0) return sent;
      if (depth > 0) depth--;
    }
  }

  private raiseLevel(vertex: Vertex): void {
    const { level, room, end } = this;
    const { first, arcs } = this.leaving;
    let lowest = level.length;
    for (let i = first[vertex]; i < first[vertex + 1]; i++) {
      const near = level[end[arcs[i]]];
      if (near > 0 && near < lowest && room[arcs[i] ^ 1] > 0 && end[arcs[i]] !== this.sink) lowest = near;
    }
    level[vertex] = lowest < level.length ? lowest + 1 : 0;
  }
}
