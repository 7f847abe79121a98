/** Draws as CSV, a row for each site. The seed is left out: whoever has it knows all later draws too. */
import type { Sample } from '../../model/strategy.js';
import { toCsv } from './csv.js';

/** A draw that inspects nothing has one row without a site. */
export function* rosterAsCsv(samples: Iterable<Sample & { labels: string[] }>, isDated: boolean): Generator<string> {
  yield toCsv([['index', ...(isDated ? ['date', 'shift'] : []), 'site', 'label']]);
  for (const { index, date, shift, inspect, labels } of samples) {
    const when = isDated ? [index, date, shift] : [index];
    yield toCsv(inspect.length > 0 ? inspect.map((id, i) => [...when, id, labels[i]]) : [[...when, '', '']], false);
  }
}
