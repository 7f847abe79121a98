/** The check of a saved result, for the library, the command and the server alike. */
import { relocated, within } from '../model/errors.js';
import type { Verdict } from '../model/result.js';
import { validate } from '../model/validate.js';
import { verifyDecomposition } from './decomposition/decompose.js';
import { type DecompositionRequest, DecompositionResult } from './decomposition/schema.js';
import { Run } from './kind.js';
import { type Game, GameResult, kindOf } from './kinds.js';

/** `input` is valid by its schema. Errors in it are reported at `pointer`, and those in the result at `/result`. */
export async function verifyResult(
  input: Game | DecompositionRequest,
  output: unknown,
  pointer = '',
): Promise<Verdict> {
  const check = checkFor(input, output);
  const verdict = await check(new Run({})).catch((error) => Promise.reject(relocated(error, pointer)));
  // JSON has no infinity.
  return Number.isFinite(verdict.gap) ? verdict : { ...verdict, gap: Number.MAX_VALUE };
}

function checkFor(input: Game | DecompositionRequest, output: unknown): (run: Run) => Promise<Verdict> {
  if (!('kind' in input)) {
    const result = within('/result', () => validate(DecompositionResult, output));
    return async (run) => verifyDecomposition(input, result, run);
  }
  const result = within('/result', () => validate(GameResult, output));
  if (input.kind === result.kind) return async (run) => kindOf(input).verify(input, result, run);
  return async () => ({ gap: Infinity, exact: false, faults: ['The result belongs to another kind of game.'] });
}
