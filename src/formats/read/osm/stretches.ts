/** Ways between their junctions. They are kept as numbers, since a list for each would be most of the memory. */
export class Stretches {
  /** By stretch: where its first and its last node stand in `visited`. */
  private readonly firsts: number[] = [];
  private readonly lasts: number[] = [];

  constructor(
    private readonly visited: readonly number[],
    private readonly coordinates: readonly number[],
  ) {}

  get count(): number {
    return this.firsts.length;
  }

  /** Whether the way is whole. Where an extract lacks a node, it stops, and goes on after it. */
  addWay(start: number, end: number, visits: Uint8Array): boolean {
    const isPlaced = (at: number): boolean => at < end && !Number.isNaN(this.coordinates[2 * this.visited[at]]);
    let isWhole = true;
    for (let first = start, at = start; at < end; at++) {
      if (!isPlaced(at)) [first, isWhole] = [at + 1, false];
      else if (at > first && (visits[this.visited[at]] > 1 || !isPlaced(at + 1))) {
        this.firsts.push(first);
        this.lasts.push(at);
        first = at;
      }
    }
    return isWhole;
  }

  nodesAtEnds(stretch: number): [from: number, to: number] {
    return [this.visited[this.firsts[stretch]], this.visited[this.lasts[stretch]]];
  }

  positionOf(node: number): number[] {
    return [this.coordinates[2 * node], this.coordinates[2 * node + 1]];
  }

  pointsOf(stretch: number): number[][] {
    return this.between(this.firsts[stretch], this.lasts[stretch] + 1);
  }

  bendsOf(stretch: number): number[][] | undefined {
    const [start, end] = [this.firsts[stretch] + 1, this.lasts[stretch]];
    return start < end ? this.between(start, end) : undefined;
  }

  private between(start: number, end: number): number[][] {
    const points = new Array<number[]>(end - start);
    for (let at = start; at < end; at++) points[at - start] = this.positionOf(this.visited[at]);
    return points;
  }
}
