/** The functions behind the package's exports. Each checks its input as the server does. */
import Type from 'typebox';
import { Run } from './games/kind.js';
import { kindOf } from './games/kinds.js';
import { type Drawable, drawSets, freshSeed, listSets, makeDrawable } from './games/strategy.js';
import { within } from './model/errors.js';
import { Game, GameResult, type ResultOf, type Route } from './model/game.js';
import { type Progress, SolveOptions, type Verdict } from './model/result.js';
import { type InspectionSet, SampleRequest, type Samples, Site, type Strategy } from './model/strategy.js';
import { validate } from './model/validate.js';

export interface SolveSettings extends SolveOptions {
  /** Called as the solve moves on. Throw from it to stop the solve. */
  onProgress?: (progress: Progress) => void;
}

/** A result, or just its strategy. */
export type HasStrategy = Pick<Strategy, 'sites'> | { defender: Pick<Strategy, 'sites'> };

const Sites = Type.Object({ sites: Type.Array(Site) });

/** Solves a game on the calling thread and returns its certified equilibrium. Rejects with a CordonError. */
export async function solve<G extends Game>(game: G, settings: SolveSettings = {}): Promise<ResultOf<G>> {
  const { onProgress, ...options } = settings;
  const checked = validate(Game, game);
  const run = new Run(validate(SolveOptions, options), onProgress);
  return (await kindOf(checked).solve(checked, run)) as ResultOf<G>;
}

/** Checks a result against its game, with none of the solvers' code. */
export async function verify(game: Game, result: GameResult): Promise<Verdict> {
  within('/game', () => validate(Game, game));
  within('/result', () => validate(GameResult, result));
  if (game.kind === result.kind) return kindOf(game).verify(game, result);
  return { gap: Infinity, exact: false, faults: ['The result belongs to another kind of game.'] };
}

/** Draws inspections. The same strategy, seed and index give the same draw, here and on any server. */
export function sample(from: HasStrategy, request: SampleRequest = {}): Samples {
  const { seed = freshSeed() } = validate(SampleRequest, request);
  return { seed, samples: [...drawSets(drawableOf(from), { ...request, seed })] };
}

/** Every set that can be drawn, even when the result is too large to list them. */
export function listStrategy(from: HasStrategy): Iterable<InspectionSet> {
  return listSets(drawableOf(from));
}

/** The attacker's routes, even when the result is too large to list them. None for a game without routes. */
export function listRoutes(result: GameResult): Iterable<Route> {
  return kindOf(validate(GameResult, result)).routes?.(result) ?? [];
}

function drawableOf(from: HasStrategy): Drawable {
  return makeDrawable(validate(Sites, (from as { defender?: unknown })?.defender ?? from).sites);
}
