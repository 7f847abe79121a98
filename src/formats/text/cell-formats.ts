/** A workbook stores dates, times and codes such as 007 as numbers, and only a cell's format tells them apart. */

const SECONDS_PER_DAY = 86_400;
/** The serial number of 1 January 1970, in workbooks that count days from 1900 and from 1904. */
const UNIX_EPOCH = { 1900: 25_569, 1904: 24_107 };
const LAST_SERIAL = 2_958_465;

export type NumberWriter = (value: number) => string;

/** Stand-ins for the formats that a workbook need not spell out (ECMA-376, part 1, 18.8.30). */
export function builtInFormat(id: number): string {
  if ((id >= 18 && id <= 21) || id === 32 || id === 33 || (id >= 45 && id <= 47)) return 'h:mm';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'yyyy-mm-dd' : 'General';
}

/** Nothing for a format that shows a plain number. Dates and times are written as in ISO 8601. */
export function writerFor(format: string, firstYear: keyof typeof UNIX_EPOCH): NumberWriter | undefined {
  if (/^0{2,30}$/.test(format))
    return (value) => (/^\d+$/.test(String(value)) ? String(value).padStart(format.length, '0') : String(value));
  const symbols = format.slice(0, 255).replace(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|General/gi, '');
  const hasDay = /[dy]|mmm/i.test(symbols);
  if (!hasDay && !/[hms]/i.test(symbols)) return undefined;
  return (value) => {
    if (value < 0 || value > LAST_SERIAL) return String(value);
    const seconds = Math.round(value * SECONDS_PER_DAY);
    if (!hasDay && value < 366) return clockTime(seconds);
    const day = new Date((seconds - UNIX_EPOCH[firstYear] * SECONDS_PER_DAY) * 1000).toISOString().slice(0, 10);
    return seconds % SECONDS_PER_DAY === 0 ? day : `${day}T${clockTime(seconds % SECONDS_PER_DAY)}`;
  };
}

/** Hours go on past 24, as in a duration. */
function clockTime(seconds: number): string {
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, ...(seconds % 60 ? [seconds % 60] : [])];
  return parts.map((part) => String(part).padStart(2, '0')).join(':');
}
