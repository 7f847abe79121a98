/** Draws as CSV, a row for each site. The seed is left out: whoever has it knows all later draws too. */
import type { LabelledSample } from '../../games/draws.js';
import { toCsv } from './csv.js';

/** A draw that inspects nothing has one row without a site. */
export function* samplesAsCsv(samples: Iterable<LabelledSample>, isDated: boolean): Generator<string> {
  yield toCsv([['index', ...(isDated ? ['date', 'shift'] : []), 'site', 'label', 'place']]);
  for (const { index, date, shift, inspect, labels, places } of samples) {
    const when = isDated ? [index, date, shift] : [index];
    yield toCsv(
      inspect.length > 0 ? inspect.map((id, i) => [...when, id, labels[i], places[i]]) : [[...when, '', '', '']],
      false,
    );
  }
}
