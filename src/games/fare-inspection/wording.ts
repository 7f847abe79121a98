import { lossOfRandomTours } from '../../core/tours/random-tours.js';
import { clockTime } from '../../model/clock-time.js';
import { amount, percent } from '../../model/figures.js';
import { lineNamer } from './postings.js';
import { readFares } from './read.js';
import { reduce } from './reduce.js';
import type { FareInspectionGame, FareInspectionResult } from './schema.js';

const MOST_HOURS_NAMED = 3;

export function outcomeInWords(game: FareInspectionGame, { payoffs, compliance }: FareInspectionResult): string[] {
  const rules = readFares(game);
  const lineName = lineNamer(rules.timetable);
  const riders = compliance.reduce((sum, row) => sum + row.riders, 0);
  const paying = compliance.reduce((sum, row) => sum + row.riders * row.paying, 0);
  const random = Number((0 - lossOfRandomTours(reduce(rules).tourGame)).toPrecision(3));
  const worst = compliance
    .filter((row) => row.paying < 1)
    .sort((a, b) => b.riders * (1 - b.paying) - a.riders * (1 - a.paying))
    .slice(0, MOST_HOURS_NAMED)
    .map(
      ({ line, hour, paying }) =>
        `${line === null ? '' : `on ${lineName(line)} `}from ${clockTime(3600 * hour)} to ${clockTime(3600 * (hour + 1))} (${percent(paying)} pay)`,
    );
  return [
    `The plan earns ${amount(payoffs.defender)} a day in fares and fines, of ${amount(rules.fullFares)} if everyone paid. Random tours would earn about ${amount(random)}.`,
    ...(riders > 0 ? [`${percent(paying / riders)} of the riders find it cheaper to pay.`] : []),
    ...(worst.length > 0 ? [`The most riders take the risk ${worst.join('; ')}.`] : []),
    ...(game.rides
      ? []
      : ['No riders were counted, so these figures assume one between each pair of stops of each trip.']),
  ];
}
