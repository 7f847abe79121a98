/** Where a network's nodes and edges lie. */
import type { Network, NetworkEdge } from '../../model/network.js';
import { type Point, systemOf } from './crs.js';
import { Ruler } from './ruler.js';

export class NetworkMap {
  /** By id, for the nodes that have coordinates. */
  readonly positions = new Map<string, Point>();
  readonly ruler: Ruler;

  constructor(readonly network: Pick<Network, 'nodes' | 'crs'>) {
    for (const { id, x, y } of network.nodes ?? [])
      if (x !== undefined && y !== undefined) this.positions.set(String(id), [x, y]);
    this.ruler = new Ruler(systemOf(network.crs, this.positions.values()));
  }

  /** From `from` through the bends to `to`. Nothing if an end has no coordinates. */
  lineOf({ from, to, path = [] }: NetworkEdge): Point[] | undefined {
    const [start, end] = [this.positions.get(String(from)), this.positions.get(String(to))];
    return start && end && [start].concat(path, [end]);
  }
}
