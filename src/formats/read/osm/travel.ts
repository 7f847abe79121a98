/** Which of OpenStreetMap's ways can be travelled, and how fast. */
import type { ImportOptions } from '../../../model/import.js';

export type Travel = NonNullable<ImportOptions['travel']>;
export type Tags = ReadonlyMap<string, string>;

/** In km/h, where a way has no `maxspeed`. A link road has half the speed of its kind. */
const DRIVING_SPEEDS = new Map(
  Object.entries({
    motorway: 110,
    trunk: 80,
    primary: 60,
    secondary: 50,
    tertiary: 40,
    unclassified: 30,
    residential: 30,
    road: 30,
    service: 15,
    living_street: 10,
  }),
);
const WALKING_SPEED = 5;
const FOOTWAYS = /^(?:footway|path|pedestrian|steps|track|cycleway|bridleway|corridor|platform|elevator)$/;
/** The most specific decides. */
const ACCESS_TAGS = { drive: ['motorcar', 'motor_vehicle', 'vehicle', 'access'], walk: ['foot', 'access'] };
const CLOSED = /^(?:no|private|agricultural|forestry|emergency|psv|bus)$/;
const OPEN = /^(?:yes|designated|permissive|destination)$/;
const KM_PER_MILE = 1.609344;

/** Tags that become columns, for the options to choose from. */
export const COLUMN_TAGS = ['highway', 'junction', 'lanes', 'maxspeed', 'width'];
export const USED_TAGS = new Set([
  ...COLUMN_TAGS,
  ...Object.values(ACCESS_TAGS).flat(),
  ...['name', 'ref', 'oneway', 'oneway:foot', 'area', 'route'],
]);

/** The tag for which a highway or a ferry is left out, if any. */
export function obstacle(tags: Tags, travel: Travel): string | undefined {
  const highway = tags.get('highway');
  if (highway === undefined) return 'route=ferry';
  const access = ACCESS_TAGS[travel].find((key) => tags.has(key));
  const permission = tags.get(access ?? '') ?? '';
  const isRoad = DRIVING_SPEEDS.has(highway.replace(/_link$/, ''));
  const isFootway = FOOTWAYS.test(highway);
  const isUsual = travel === 'drive' ? isRoad : isFootway || (isRoad && !highway.startsWith('motorway'));
  const isAllowed = access !== 'access' && OPEN.test(permission) && (isRoad || isFootway);
  if (!isUsual && !isAllowed) return `highway=${highway}`;
  if (CLOSED.test(permission)) return `${access}=${permission}`;
  return travel === 'drive' && tags.get('area') === 'yes' ? 'area=yes' : undefined;
}

/** In km/h. */
export function speedOf(tags: Tags, travel: Travel): number {
  if (travel === 'walk') return WALKING_SPEED;
  const [, limit, miles] = /^(\d{1,3}(?:\.\d+)?) ?(mph)?/.exec(tags.get('maxspeed') ?? '') ?? [];
  if (Number(limit) >= 1) return Number(limit) * (miles ? KM_PER_MILE : 1);
  const [kind, link] = (tags.get('highway') ?? '').split(/_(?=link$)/);
  return (DRIVING_SPEEDS.get(kind) ?? 10) / (link ? 2 : 1);
}

/** As the `oneway` column of any table. A value that is not known is two-way, which hides no route. */
export function onewayOf(tags: Tags, travel: Travel): string | undefined {
  const given = tags.get(travel === 'walk' ? 'oneway:foot' : 'oneway');
  if (given === undefined) return travel === 'walk' ? 'no' : undefined;
  return /^(?:yes|true|1|-1|reverse|reversible|alternating)$/.test(given) ? given : 'no';
}
