/** `cordon roster`: draws a roster, or opens a saved one, and prints or saves it. */
import { accessSync, constants, existsSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { checkTeam, ROSTER_FORMATS, type RosterFormat } from '../formats/write/roster.js';
import {
  dutiesByPeriod,
  hoursInWords,
  imprintOf,
  NO_INSPECTION,
  stepsInWords,
  titleOf,
  weekdayName,
} from '../formats/write/roster-text.js';
import { GameResult } from '../games/kinds.js';
import { solve, verify } from '../library.js';
import { refusal } from '../model/errors.js';
import { Roster } from '../model/roster.js';
import { validate } from '../model/validate.js';
import { count } from '../model/wording.js';
import { offerOf } from '../rosters/draw.js';
import { drawRoster, type Plan, writeRoster } from '../rosters/library.js';
import { fileError, readDocument, unwrap, writeSecret } from './files.js';
import { type GameFlags, loadGame } from './game-flags.js';
import type { RosterFlags } from './roster-flags.js';
import { columns, printLines, warn, withProgress } from './terminal.js';

const DRAWING_FLAGS = ['name', 'timeZone', 'startDate', 'days', 'team', 'shift', 'seed'] as const;

const EACH_TEAM = '{team}';

function usage(detail: string): Error {
  return refusal(400, 'usage', detail);
}

async function loadPlan(path: string, resultPath: string | undefined, flags: GameFlags): Promise<Plan | Roster> {
  const { game, options } = loadGame(path, flags);
  const given: object = game;
  if ('duties' in given) return validate(Roster, given);
  if ('defender' in given || 'result' in given) return { result: validate(GameResult, unwrap(given, 'result')) };
  if ('marginals' in given || 'feasible' in given)
    throw usage(`${path} is a decomposition, not a game; "cordon sample" draws from its result.`);
  if (resultPath === undefined) {
    const result = await withProgress((onProgress) => solve(game, { ...options, onProgress }));
    warn(result.warnings);
    return { game, result };
  }
  const result = validate(GameResult, unwrap(readDocument(resultPath), 'result'));
  const [fault] = (await verify(game, result)).faults;
  if (fault !== undefined) throw usage(`${resultPath} is not a plan for this game: ${fault}`);
  return { game, result };
}

async function draw(plan: Plan, flags: RosterFlags): Promise<Roster> {
  const { name, startDate, days = 7, team: teams, seed } = flags;
  if (startDate === undefined) throw usage('Say when the roster starts, such as --start-date 2027-03-01.');
  const wholeDays = (): NonNullable<RosterFlags['shift']> => [
    offerOf(plan).postings.some(({ hours }) => hours)
      ? { name: 'Tour' }
      : { name: 'Day', start: '00:00', end: '24:00' },
  ];
  const plans = new Map<string | undefined, Plan>([[undefined, plan]]);
  const shifts = [];
  for (const { file, ...shift } of flags.shift ?? wholeDays()) {
    const own = plans.get(file) ?? (await loadPlan(file as string, undefined, {}));
    if ('duties' in own) throw usage(`${file} holds a roster, not a game or a plan.`);
    plans.set(file, own);
    shifts.push({ ...shift, plan: own });
  }
  const timeZone =
    flags.timeZone ??
    (plan.game?.kind === 'fare-inspection' ? plan.game.timetable?.timeZone : undefined) ??
    Intl.DateTimeFormat().resolvedOptions().timeZone;
  return drawRoster({ name: name ?? plan.game?.name, timeZone, startDate, days, teams, shifts, seed });
}

/** Known before the draw, so that a slip costs no roster. */
function formatOf(path: string): RosterFormat | 'json' {
  const format = [...ROSTER_FORMATS, 'json' as const].find((known) => `.${known}` === extname(path).toLowerCase());
  if (!format) throw usage(`End the name ${path} in one of .${ROSTER_FORMATS.join(', .')} and .json.`);
  if (existsSync(path))
    throw usage(
      `${path} exists, and a roster is never overwritten: drawing until one likes the result makes it predictable. Keep both, under another name.`,
    );
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError('write', path, error);
  }
  return format;
}

/** A name with {team} in it stands for one file for each team. */
function filesFor(
  pattern: string,
  teams: readonly string[],
  only?: string,
): { path: string; format: RosterFormat | 'json'; team?: string }[] {
  const format = formatOf(pattern);
  if (!pattern.includes(EACH_TEAM)) return [{ path: pattern, format, team: only }];
  if (format === 'json') throw usage(`A .json file holds the whole roster; leave out ${EACH_TEAM}.`);
  const files = (only === undefined ? teams : [only]).map((team) => {
    const path = pattern.replaceAll(EACH_TEAM, team.replace(/[^\p{L}\p{N}]+/gu, '-'));
    return { path, format: formatOf(path), team };
  });
  if (new Set(files.map(({ path }) => path.toLowerCase())).size === files.length) return files;
  throw usage('Two teams differ only in punctuation, so they would share a file. Rename one.');
}

function rosterInWords(roster: Roster, team: string | undefined): string[] {
  const rows = dutiesByPeriod({ ...roster, team }).flatMap(({ period, duties }) => {
    const when = [`${weekdayName(period.date)} ${period.date}`, period.shift];
    if (duties.length === 0) return team === undefined ? [[...when, hoursInWords(period), '', NO_INSPECTION]] : [];
    return duties.flatMap((duty) => [
      [...when, hoursInWords(duty), duty.team, duty.place],
      ...stepsInWords(duty).map((step) => ['', '', '', '', `  ${step}`]),
    ]);
  });
  const table = columns([['Date', 'Shift', 'Hours', 'Team', 'Place'], ...rows]);
  return [titleOf({ ...roster, team }), ...imprintOf(roster), '', ...table];
}

export async function rosterCommand(
  path: string,
  resultPath: string | undefined,
  flags: GameFlags & RosterFlags,
): Promise<void> {
  const { out = [], only } = flags;
  for (const path of out) filesFor(path, flags.team?.map(({ name }) => name) ?? [], only);
  const source = await loadPlan(path, resultPath, flags);
  if ('duties' in source && DRAWING_FLAGS.some((flag) => flags[flag] !== undefined))
    throw usage(`${path} holds a roster that is already drawn. It takes only --out, --only and --json.`);
  const whole = 'duties' in source ? source : await draw(source, flags);
  checkTeam(whole, only);
  const duties = whole.duties.filter(({ team }) => team === (only ?? team));
  const roster = { ...whole, duties, dutyCount: duties.length, teams: only === undefined ? whole.teams : [only] };
  warn(roster.warnings);
  const json = (): string => `${JSON.stringify(roster)}\n`;
  const targets = out.flatMap((path) => filesFor(path, roster.teams, only));
  const files = await Promise.all(
    targets.map(({ format, team }) => (format === 'json' ? json() : writeRoster(whole, format, { team }))),
  );
  for (const [i, file] of files.entries()) writeSecret(targets[i].path, file);
  if (flags.json) process.stdout.write(json());
  else if (out.length === 0) printLines(rosterInWords(roster, only));
  else
    printLines([
      `Saved ${count(roster.periods.length, 'shift')}, in ${roster.timeZone} time, as ${targets.map(({ path }) => path).join(', ')}.`,
    ]);
}
