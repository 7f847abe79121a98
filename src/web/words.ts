/** The planner's words for kinds, dates and shares. */
const MOST_LISTED = 12;
const KINDS: Record<string, string> = {
  checkpoint: 'Checkpoints',
  targets: 'Site cover',
  'flow-interdiction': 'Smuggling',
  'fare-inspection': 'Fare inspection',
  patrol: 'Patrols',
  deterrence: 'Deterrence',
  coverage: 'Coverage',
};

export function kindInWords(kind = ''): string {
  return KINDS[kind] ?? 'Plan';
}

export function dateInWords(date: string, weekday?: 'short' | 'long'): string {
  const parts = { weekday, day: 'numeric', month: 'short', year: 'numeric', timeZone: 'UTC' } as const;
  return new Date(date).toLocaleDateString('en-GB', parts).replace(',', '');
}

/** For a sentence from the server, which writes dates as 2027-01-31. */
export function withDatesInWords(sentence: string): string {
  return sentence.replace(/"?\b(2\d{3}-\d\d-\d\d)\b"?/g, (_, date) => dateInWords(date, 'short'));
}

export function listInWords(items: readonly string[]): string {
  const rest = items.length > MOST_LISTED ? [`${items.length - MOST_LISTED} more`] : [];
  return new Intl.ListFormat('en-GB').format([...items.slice(0, MOST_LISTED), ...rest]);
}

export function momentInWords(moment: string): string {
  return new Date(moment).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

/** On the planner's own calendar. */
export function today(): string {
  return new Date().toLocaleDateString('sv');
}

/** Fit to be edited: 0.07 is "7", and not "7.000000000000001". */
export function asPercentage(share: number | undefined): string {
  return share === undefined ? '' : String(Number((100 * share).toPrecision(12)));
}

export function asShare(percentage: string): number | undefined {
  return percentage === '' ? undefined : Number((Number(percentage) / 100).toPrecision(12));
}

/** "old_town.osm.pbf" is "Old town". */
export function nameOfFile({ name }: File): string {
  const words = name.replace(/(?:\.(?:osm|gz|zip|pbf))*\.\w+$/i, '').replace(/[_-]+/g, ' ');
  return words.charAt(0).toUpperCase() + words.slice(1);
}
