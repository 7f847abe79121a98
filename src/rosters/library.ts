/** The package's exports for rosters. Each checks its input as the server does. */
import { randomUUID } from 'node:crypto';
import Type, { type Static } from 'typebox';
import { ROSTER_FORMATS, type RosterFormat, rosterAsFile } from '../formats/write/roster.js';
import { Game, GameResult } from '../games/kinds.js';
import { type KeptRoster, RosterFileOptions } from '../model/audit.js';
import { within } from '../model/errors.js';
import { NO_LIMITS } from '../model/limits.js';
import { Roster, rosterFields, shiftCount, shiftFields } from '../model/roster.js';
import { Choice, Closed } from '../model/schema.js';
import { validate } from '../model/validate.js';
import { drawDuties, offerOf } from './draw.js';
import { readKeptRoster } from './kept.js';
import type { Offer } from './shifts.js';

/** A result, and the game that it solves. The result of a game on a network will do alone. */
export interface Plan {
  game?: Game;
  result: GameResult;
}

const Plan = Closed({ game: Type.Optional(Type.Unknown()), result: Type.Unknown() });
const RosterRequest = Closed({
  ...rosterFields,
  shifts: Type.Array(Closed({ ...shiftFields, plan: Type.Unsafe<Plan>({ type: 'object' }) }), shiftCount),
});
export type RosterRequest = Static<typeof RosterRequest>;

const Export = Closed({ format: Choice(ROSTER_FORMATS), team: Type.Optional(Type.String()) });

function checked(plan: Plan): Plan {
  const { game, result } = validate(Plan, plan);
  if (game !== undefined) within('/game', () => validate(Game, game));
  within('/result', () => validate(GameResult, result));
  return plan;
}

/** Draws who stands where in each shift. Nothing is stored, so keep what you get. */
export function drawRoster(request: RosterRequest): Roster {
  const { shifts } = validate(RosterRequest, request);
  const known = new Map<Plan, Offer>();
  const offers = shifts.map(({ plan }, i) => {
    if (!known.has(plan))
      known.set(
        plan,
        within(`/shifts/${i}/plan`, () => offerOf(checked(plan))),
      );
    return known.get(plan) as Offer;
  });
  const order = { ...request, shifts: shifts.map(({ plan: _, ...shift }) => shift) };
  return drawDuties(randomUUID(), order, offers, { duties: Infinity, bytes: Infinity });
}

/** The contents of a file with the whole roster, or with one team's duties. */
export async function writeRoster(
  roster: Roster,
  format: RosterFormat,
  options: { team?: string } = {},
): Promise<Uint8Array> {
  return rosterAsFile(validate(Roster, roster), format, validate(Export, { ...options, format }).team);
}

/** Reads a roster that you keep as CSV or as a workbook. Its `roster` is what `audit` takes. */
export function readRoster(game: Game, file: Uint8Array | string, options: RosterFileOptions = {}): KeptRoster {
  const bytes = typeof file === 'string' ? Buffer.from(`\uFEFF${file}`) : file;
  const limits = { ...NO_LIMITS, duties: Infinity };
  return readKeptRoster(validate(Game, game), bytes, validate(RosterFileOptions, options), limits);
}
