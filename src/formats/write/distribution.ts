/** A distribution as CSV, a row for each element of each set. */
import type { InspectionSet } from '../../model/strategy.js';
import { toCsv } from './csv.js';

/** The empty set has one row without an element. */
export function* distributionAsCsv(sets: Iterable<InspectionSet>): Generator<string> {
  yield toCsv([['set', 'probability', 'element']]);
  let number = 0;
  for (const { probability, inspect } of sets) {
    number++;
    yield toCsv(
      (inspect.length > 0 ? inspect : ['']).map((id) => [number, probability, id]),
      false,
    );
  }
}
