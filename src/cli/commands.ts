/** What the commands do, on the library and with no server. */
import { once } from 'node:events';
import { planAsCsv, planAsGeojson, type Solved, sitesOf } from '../formats/write/plan-table.js';
import { samplesAsCsv } from '../formats/write/samples.js';
import { DecompositionResult } from '../games/decomposition/schema.js';
import { drawLabelledSets, makeDrawable, planDraws, postsOf, samplesOf } from '../games/draws.js';
import { type Game, GameResult, kindOf } from '../games/kinds.js';
import { decompose, listRoutes, solve, verify } from '../library.js';
import { refusal } from '../model/errors.js';
import { amount } from '../model/figures.js';
import type { SolveOptions } from '../model/result.js';
import { SampleRequest } from '../model/strategy.js';
import { validate } from '../model/validate.js';
import { loadDecomposition, type MarginalFlags, printSets } from './decompose.js';
import { readDocument, unwrap, writeDocument } from './files.js';
import { type GameFlags, loadGame } from './game-flags.js';
import { decompositionSummary, gameSummary } from './summary.js';
import { columns, printLines, warn, withProgress } from './terminal.js';

export const NOT_PROVEN = 1;
export const BAD_INPUT = 2;

interface OutputFlags {
  json?: boolean;
  csv?: boolean;
  geojson?: boolean;
  out?: string;
}

function present(solved: Solved, flags: OutputFlags, summary: () => string[]): void {
  if (flags.out !== undefined) writeDocument(flags.out, solved.result);
  if (flags.json) console.log(JSON.stringify(solved.result));
  else if (flags.csv) process.stdout.write(planAsCsv(solved));
  else if (flags.geojson) console.log(planAsGeojson(solved));
  else printLines(summary());
}

function rosterAdvice(game: Game, path: string, flags: GameFlags & OutputFlags & { saveGame?: string }): string {
  const files: string[] = [];
  const toAdd: string[] = [];
  // Where the kind lists its own postings, the result alone does not describe them.
  if (kindOf(game).postings) {
    const isGameFile = flags.crew === undefined && /\.json$/i.test(path);
    const saved = flags.saveGame ?? (isGameFile ? path : undefined);
    files.push(saved ?? 'game.json');
    if (saved === undefined) toAdd.push('--save-game game.json');
  }
  files.push(flags.out ?? 'plan.json');
  if (flags.out === undefined) toAdd.push('--out plan.json');
  const next = `"cordon roster ${files.join(' ')}" draws a roster.`;
  return toAdd.length > 0 ? `Save the plan with ${toAdd.join(' ')}; then ${next}` : next;
}

export async function solveCommand(
  path: string,
  flags: GameFlags & OutputFlags & SolveOptions & { saveGame?: string },
): Promise<void> {
  const { game, options } = loadGame(path, flags);
  if ('marginals' in game) throw refusal(400, 'usage', `${path} holds marginals, not a game; use "cordon decompose".`);
  const settings = { engine: flags.engine ?? options?.engine, timeLimit: flags.timeLimit ?? options?.timeLimit };
  const result = await withProgress((onProgress) => solve(game, { ...settings, onProgress }));
  warn(result.warnings);
  if (flags.saveGame !== undefined) writeDocument(flags.saveGame, game);
  const routes = { [Symbol.iterator]: () => listRoutes(result)[Symbol.iterator]() };
  const advice = rosterAdvice(game, path, flags);
  present({ input: game, result, routes }, flags, () => [...gameSummary(game, result), advice]);
}

export async function decomposeCommand(
  path: string,
  flags: OutputFlags & SolveOptions & MarginalFlags & { sets?: boolean },
): Promise<void> {
  const request = loadDecomposition(path, flags);
  const limit = flags.timeLimit === undefined ? {} : { timeLimit: flags.timeLimit };
  const result = await withProgress((onProgress) => decompose(request, { ...limit, onProgress }));
  warn(result.warnings ?? []);
  if (!flags.sets || !result.feasible)
    return present({ input: request, result, routes: [] }, flags, () => decompositionSummary(result));
  if (flags.out !== undefined) writeDocument(flags.out, result);
  await printSets(result);
}

function readResult(path: string): GameResult | DecompositionResult {
  const result = unwrap(readDocument(path), 'result');
  const has = (field: string): boolean => typeof result === 'object' && result !== null && field in result;
  if (has('feasible')) return validate(DecompositionResult, result);
  if (has('defender')) return validate(GameResult, result);
  throw refusal(400, 'usage', `${path} holds no result. Save one with "cordon solve … --out plan.json".`);
}

export async function sampleCommand(
  path: string,
  { json, csv, ...request }: SampleRequest & OutputFlags,
): Promise<void> {
  const draws = planDraws(validate(SampleRequest, request));
  const result = readResult(path);
  const drawable = makeDrawable(sitesOf(result), postsOf(result));
  warn(draws.warnings);
  if (json) return console.log(JSON.stringify(samplesOf(drawable, draws)));
  if (request.seed === undefined) console.error(`Seed: ${draws.seed} (keep it secret; --seed repeats these draws)`);
  const samples = drawLabelledSets(drawable, draws);
  if (csv) {
    for (const piece of samplesAsCsv(samples, draws.dateOf !== undefined))
      if (!process.stdout.write(piece)) await once(process.stdout, 'drain');
    return;
  }
  const rows = Array.from(samples, ({ index, date, shift, places, posts }) => {
    const duties = posts?.map(({ team, targets }) => `${team}: ${targets.join(' + ')}`) ?? places;
    return [
      date ? `${date}${request.shiftsPerDay ? `, shift ${shift}` : ''}` : String(index),
      duties.join('; ') || '(nothing)',
    ];
  });
  printLines(columns([[draws.dateOf ? 'Day' : 'Draw', 'Inspect'], ...rows]));
}

export async function verifyCommand(
  gamePath: string,
  resultPath: string,
  flags: GameFlags & OutputFlags & MarginalFlags,
): Promise<void> {
  const isCompleted = flags.marginals !== undefined || flags.tolerance !== undefined;
  const input = isCompleted ? loadDecomposition(gamePath, flags) : loadGame(gamePath, flags).game;
  const verdict = await verify(input, readResult(resultPath));
  if (!verdict.exact) process.exitCode = NOT_PROVEN;
  if (flags.json) console.log(JSON.stringify(verdict));
  else if (verdict.exact) printLines([`Verified: the result is exact (gap ${amount(verdict.gap)}).`]);
  else if (verdict.faults.length === 0)
    printLines([`The result's bounds hold, but it is not exact: they are ${amount(verdict.gap)} apart.`]);
  else printLines(['The result does not hold for this input:', ...verdict.faults.map((fault) => `  ${fault}`)]);
}
