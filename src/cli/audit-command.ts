/** `cordon audit`: what an attacker gains against a roster that you keep. */
import { InputFile } from '../formats/text/input-file.js';
import { dutiesByPeriod } from '../formats/write/roster-text.js';
import { Game } from '../games/kinds.js';
import { type Audit, AuditBody, type Pattern, type RosterFileOptions } from '../model/audit.js';
import { amount } from '../model/figures.js';
import { NO_LIMITS } from '../model/limits.js';
import { Roster } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { validate } from '../model/validate.js';
import { auditRequest } from '../rosters/audit.js';
import { readRoster } from '../rosters/library.js';
import { SiteNames } from '../rosters/site-names.js';
import { readBytes } from './files.js';
import { type GameFlags, loadGame } from './game-flags.js';
import { columns, printLines, warn } from './terminal.js';

interface AuditFlags extends Pick<RosterFileOptions, 'dateOrder'> {
  sheet?: string;
  rosterEncoding?: string;
  timeLimit?: number;
  json?: boolean;
}

const KNOWLEDGE: Record<Pattern['knows'], [what: string, preposition: string]> = {
  weekday: ['the weekday', 'on'],
  shift: ['the shift', 'in'],
  previous: ['the shift before', 'after'],
};

/** From a table, a request for an audit, or a roster that `cordon roster` saved. */
function requestIn(path: string, game: Game, flags: AuditFlags): AuditBody & { warnings?: Warning[] } {
  const bytes = readBytes(path);
  const options = { dateOrder: flags.dateOrder, layer: flags.sheet, encoding: flags.rosterEncoding };
  const file = new InputFile(bytes, { options, limits: NO_LIMITS, warnings: [] });
  if (!file.isJson) return readRoster(game, bytes, options);
  const document = file.json as object;
  if (!('duties' in document)) return document;
  const names = new SiteNames(game);
  const sitesOf = (site: string): string[] => (names.knows(site) ? [names.read(site)].flat() : [site]);
  const roster = dutiesByPeriod(validate(Roster, document)).map(({ period: { date, shift }, duties }) => ({
    date,
    shift,
    inspect: duties.flatMap(({ site }) => sitesOf(site)),
  }));
  return { roster };
}

function auditInWords({ payoffs, patterns, equilibrium, attacker }: Audit): string[] {
  const rows = [
    ['Yours, if the attacker knows only how often', amount(payoffs.attacker), ''],
    ...(patterns ?? []).map(({ knows, payoffs: { attacker: gain }, worst }) => [
      `Yours, if the attacker also knows ${KNOWLEDGE[knows][0]}`,
      amount(gain),
      `${amount(worst.payoffs.attacker)} ${KNOWLEDGE[knows][1]} ${worst.when}`,
    ]),
  ];
  if (equilibrium) {
    rows.push(['As many shifts drawn from the equilibrium, typically', amount(equilibrium.drawn.attacker), '']);
    rows.push([
      equilibrium.exact ? 'The equilibrium' : 'The best plan found',
      amount(equilibrium.payoffs.attacker),
      '',
    ]);
  }
  const target = attacker.target ?? attacker.routes?.[0]?.nodes.at(-1);
  return [
    ...columns([['Roster', 'The attacker gains', patterns?.length ? 'At worst' : ''], ...rows], [1]),
    '',
    ...(target === undefined ? [] : [`Against your frequencies, the best attack is on ${target}.`]),
    ...(patterns?.length === 0 ? ['No pattern by weekday, shift or sequence stands out from chance.'] : []),
  ];
}

export async function auditCommand(gamePath: string, rosterPath: string, flags: GameFlags & AuditFlags): Promise<void> {
  const game = validate(Game, loadGame(gamePath, flags).game);
  const { warnings = [], ...request } = requestIn(rosterPath, game, flags);
  if (flags.timeLimit !== undefined) request.options = { timeLimit: flags.timeLimit };
  const audited = await auditRequest(game, validate(AuditBody, request));
  audited.warnings.unshift(...warnings);
  if (flags.json) return console.log(JSON.stringify(audited));
  warn(audited.warnings);
  printLines(auditInWords(audited));
}
