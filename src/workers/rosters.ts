/** Worker tasks that draw rosters and read them back. */
import { type RosterFormat, rosterAsFile } from '../formats/write/roster.js';
import type { Period, RosterSummary, StoredRosterRequest } from '../model/roster.js';
import { drawDuties, offerOf, type RosterLimits } from '../rosters/draw.js';
import { type PackedDuties, packDuties, unpackDuties } from '../rosters/packing.js';
import type { Offer } from '../rosters/shifts.js';
import type { Spans } from '../store/rosters.js';
import { fromBytes, toBytes } from './bytes.js';
import { type Stretch, takePage } from './paging.js';

export interface NewRoster {
  summary: RosterSummary;
  document: Uint8Array;
  /** By the shift's position. */
  spans: Spans[];
}

interface StoredDuties {
  document: Uint8Array;
  team?: string;
}

export function listPostings({ game, result }: { game: Uint8Array; result: Uint8Array }): Uint8Array {
  return toBytes(offerOf({ game: fromBytes(game), result: fromBytes(result) }));
}

export function drawRoster(task: {
  id: string;
  request: StoredRosterRequest;
  /** From `listPostings`, by equilibrium. */
  offers: Map<string, Uint8Array>;
  limits: RosterLimits;
}): NewRoster {
  const { id, request, limits } = task;
  const offers = new Map(Array.from(task.offers, ([plan, bytes]) => [plan, fromBytes<Offer>(bytes)]));
  const byShift = request.shifts.map(({ equilibriumId }) => offers.get(equilibriumId) as Offer);
  const { periods, duties, ...summary } = drawDuties(id, request, byShift, limits);
  const spanOf = ({ start, end }: Period): Spans[number] => [Date.parse(start), Date.parse(end)];
  return {
    summary,
    document: toBytes(packDuties({ periods, duties })),
    spans: request.shifts.map(({ name }) => periods.filter(({ shift }) => shift === name).map(spanOf)),
  };
}

export function pageDuties({ document, team, ...stretch }: StoredDuties & Stretch): Uint8Array {
  const remaining = unpackDuties(fromBytes(document), team, stretch.first);
  return toBytes(takePage(remaining, stretch, ({ steps = [] }) => 1 + steps.length));
}

/** With `during`, only the duties that overlap that time, and nothing that is not for their team's eyes. */
export function exportRoster(
  task: StoredDuties & { summary: RosterSummary; format: RosterFormat; during?: Spans[number] },
): Promise<Uint8Array> {
  const { summary, document, team, format, during } = task;
  const packed = fromBytes<PackedDuties>(document);
  const all = [...unpackDuties(packed, team)];
  if (!during) return rosterAsFile({ ...summary, periods: packed.periods, duties: all }, format, team);
  const duties = all.filter(({ start, end }) => Date.parse(end) > during[0] && Date.parse(start) <= during[1]);
  // The times of a whole shift can tell of other teams' tours, and the reason for a replacement is the planner's.
  return rosterAsFile({ ...summary, periods: duties, duties, reason: 'the duties were drawn again.' }, format, team);
}
