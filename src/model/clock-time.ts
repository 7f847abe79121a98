/** Times of a service day. As in GTFS, the hours run on past 24. */
import Type from 'typebox';

const PATTERN = '^\\d{1,3}:[0-5]\\d(:[0-5]\\d)?$';
const EXPRESSION = new RegExp(PATTERN);

export const ClockTime = Type.String({
  pattern: PATTERN,
  description: '`HH:MM` or `HH:MM:SS`. The hours run on past 24.',
  examples: ['06:30'],
});

export function Hours(description: string): Type.TArray<Type.TString> {
  return Type.Array(ClockTime, { minItems: 2, maxItems: 2, description });
}

/** Seconds from midnight. NaN if it is no clock time. */
export function secondsOf(time: string): number {
  if (!EXPRESSION.test(time)) return Number.NaN;
  const colon = time.indexOf(':');
  return (
    3600 * Number(time.slice(0, colon)) + 60 * Number(time.slice(colon + 1, colon + 3)) + Number(time.slice(colon + 4))
  );
}

export function clockTime(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  return (parts[2] === 0 ? parts.slice(0, 2) : parts).map((part) => String(part).padStart(2, '0')).join(':');
}
