/** Turns times on a zone's clocks into instants. A clock time here is in seconds since 1970, as if the zone were UTC. */
import { Temporal } from 'temporal-polyfill';
import { senseless } from '../model/errors.js';
import { DAY_SECONDS } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { quote, suggestion } from '../model/wording.js';

export interface Moment {
  readonly instant: number;
  /** RFC 3339. */
  readonly text: string;
}

function clockText(clock: number): string {
  return new Date(1000 * clock).toISOString().slice(0, 19);
}

/** Abbreviations are refused: "BST" would be read as Bangladesh, and "EST" has no summer time. */
function officialName(given: string): string {
  try {
    if (/^(?:UTC|GMT|[a-z]+\/[\w/+-]+)$/i.test(given)) return new Temporal.ZonedDateTime(0n, given).timeZoneId;
  } catch {}
  const known = Intl.supportedValuesOf('timeZone');
  const city = `/${given.split('/').at(-1)?.trim().replaceAll(' ', '_').toLowerCase()}`;
  const advice = suggestion(known.find((zone) => zone.toLowerCase().endsWith(city)) ?? given, known);
  const detail = `${quote(given)} is not the name of a time zone.${advice || ' Give an area and a city, such as "Europe/Berlin".'}`;
  throw senseless('unknown-time-zone', '/timeZone', detail);
}

export class Zone {
  readonly name: string;
  private readonly midnights = new Map<number, Temporal.ZonedDateTime>();
  /** By date, what was done about a time that is not on the clocks exactly once. */
  private readonly surprises = new Map<string, string>();

  constructor(given: string) {
    this.name = officialName(given);
  }

  get warnings(): Warning[] {
    return Array.from(this.surprises.values(), (detail) => ({ code: 'clock-change', detail }));
  }

  /** The first moment at which the clocks show this time or a later one. So shifts never change their order. */
  momentOf(clock: number): Moment {
    const day = Math.floor(clock / DAY_SECONDS);
    const [before, after] = [this.atUtcMidnight(day - 1), this.atUtcMidnight(day + 2)];
    if (before.offset !== after.offset) return this.nearChange(clock);
    return { instant: clock - before.offsetNanoseconds / 1e9, text: clockText(clock) + before.offset };
  }

  private atUtcMidnight(day: number): Temporal.ZonedDateTime {
    const time =
      this.midnights.get(day) ?? new Temporal.ZonedDateTime(BigInt(day * DAY_SECONDS) * 10n ** 9n, this.name);
    this.midnights.set(day, time);
    return time;
  }

  private nearChange(clock: number): Moment {
    const plain = Temporal.PlainDateTime.from(clockText(clock));
    const earlier = plain.toZonedDateTime(this.name, { disambiguation: 'earlier' });
    const isSkipped = !earlier.toPlainDateTime().equals(plain);
    const taken = (isSkipped && earlier.getTimeZoneTransition('next')) || earlier;
    const text = taken.toString({ timeZoneName: 'never' });
    const [date, time] = clockText(clock).slice(0, 16).split('T');
    if (isSkipped) this.surprises.set(date, `On ${date} the clocks skip ${time}, so it is taken as ${text}.`);
    else if (!earlier.equals(plain.toZonedDateTime(this.name, { disambiguation: 'later' })))
      this.surprises.set(date, `On ${date} the clocks show ${time} twice. The first is taken, ${text}.`);
    return { instant: taken.epochMilliseconds / 1000, text };
  }
}
