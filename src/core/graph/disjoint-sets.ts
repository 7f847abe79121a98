/**
 * Sets that can be joined, each named by its least member. With path halving, m steps on n members take
 * O(m log n) (Tarjan and van Leeuwen, 1984).
 */
export class DisjointSets {
  private readonly parent: Int32Array;

  constructor(size: number) {
    this.parent = new Int32Array(size);
    for (let member = 0; member < size; member++) this.parent[member] = member;
  }

  find(member: number): number {
    const { parent } = this;
    let at = member;
    while (parent[at] !== at) {
      parent[at] = parent[parent[at]];
      at = parent[at];
    }
    return at;
  }

  join(one: number, other: number): void {
    const a = this.find(one);
    const b = this.find(other);
    this.parent[Math.max(a, b)] = Math.min(a, b);
  }
}
