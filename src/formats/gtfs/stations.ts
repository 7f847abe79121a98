/** Joins a feed's platforms into stations: by `parent_station`, else by name and nearness. */
import type { Station } from '../../model/timetable.js';
import { systemOf } from '../geometry/crs.js';
import { Ruler } from '../geometry/ruler.js';
import type { Feed } from './feed.js';

/** Platforms of one name that are further apart are two stations. */
const NEAR_METRES = 300;
/** What tells the platforms of a station apart, at the end of their names. */
const PLATFORM =
  /[\s,(–-]+(?:(?:north|south|east|west|in|out)bound|[NSEW]B|(?:platform|track|gleis|voie|spoor) \w{1,3})(?: platform)?\)?$/i;

interface Stop {
  readonly id: string;
  readonly name: string;
  readonly parent?: string;
  readonly x?: number;
  readonly y?: number;
}

export class Stations {
  private readonly stops = new Map<string, Stop>();
  /** Stop id → the stop that stands for its station. */
  private readonly heads = new Map<string, Stop>();
  private readonly joinedByName = new Set<Stop>();

  constructor(feed: Feed) {
    for (const row of feed.rows('stops.txt')) {
      const id = row.required('stop_id');
      const name = row.text('stop_name')?.replace(PLATFORM, '') || id;
      this.stops.set(id, {
        id,
        name,
        parent: row.text('parent_station'),
        x: row.number('stop_lon'),
        y: row.number('stop_lat'),
      });
    }
    const ruler = new Ruler(systemOf('EPSG:4326', []));
    const isNear = (a: Stop, b: Stop): boolean =>
      a.x === undefined || a.y === undefined || b.x === undefined || b.y === undefined
        ? a.x === b.x
        : ruler.metres([a.x, a.y], [b.x, b.y]) <= NEAR_METRES;
    const stops = [...this.stops.values()];
    const parents = new Set(stops.map(({ parent }) => parent));
    const namesakes = new Map<string, Stop[]>();
    const roots = stops.filter((stop) => this.rootOf(stop) === stop);
    for (const stop of roots.sort((a, b) => Number(parents.has(b.id)) - Number(parents.has(a.id)))) {
      const earlier = namesakes.get(stop.name.toLowerCase()) ?? [];
      namesakes.set(stop.name.toLowerCase(), earlier);
      const twin = parents.has(stop.id) ? undefined : earlier.find((other) => isNear(other, stop));
      if (twin) this.joinedByName.add(twin);
      else earlier.push(stop);
      this.heads.set(stop.id, twin ?? stop);
    }
    for (const stop of stops) this.heads.set(stop.id, this.heads.get(this.rootOf(stop).id) ?? stop);
  }

  has(stopId: string): boolean {
    return this.stops.has(stopId);
  }

  /** The stations of these stops, by stop id, and how many of them were joined by name. */
  describe(stopIds: ReadonlySet<string>): { byStop: Map<string, Station>; joinedCount: number } {
    const heads = new Set(Array.from(stopIds, (id) => this.heads.get(id) as Stop));
    const uses = new Map<string, number>();
    for (const { name } of heads) uses.set(name, (uses.get(name) ?? 0) + 1);
    const stations = new Map(
      Array.from(heads, (head) => {
        const { id, name, x, y } = head;
        return [head, { id: uses.get(name) === 1 ? name : `${name} (${id})`, name, x, y, stopIds: [] as string[] }];
      }),
    );
    const byStop = new Map<string, Station>();
    for (const [id, head] of this.heads) {
      const station = stations.get(head);
      station?.stopIds.push(id);
      if (station) byStop.set(id, station);
    }
    return { byStop, joinedCount: [...heads].filter((head) => this.joinedByName.has(head)).length };
  }

  /** A boarding area belongs to a platform, and that to a station. */
  private rootOf(stop: Stop): Stop {
    const parentOf = (child: Stop): Stop => this.stops.get(child.parent ?? '') ?? child;
    return parentOf(parentOf(stop));
  }
}
