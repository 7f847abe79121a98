/** Settles which teams can be sent out in each shift. It is done before the draw, so no refusal depends on luck. */
import { type CordonError, senseless } from '../model/errors.js';
import { DAY_SECONDS, dateOf, type StoredRosterRequest } from '../model/roster.js';
import type { Warning } from '../model/schema.js';
import { count, quote, quoteAll, suggestion } from '../model/wording.js';
import { checkNames, type Hours, type ReadyShift } from './shifts.js';

interface Team {
  readonly name: string;
  readonly group?: string;
}

/** The names of a shift's teams, by group. */
export type Crew = ReadonlyMap<string | undefined, readonly string[]>;

/** Shifts repeat weekly, so a clash shows within this many of their starts. */
const STARTS_COMPARED = 16;

function numberedTeams({ groups }: ReadyShift, prefix: string): Team[] {
  return [...groups].flatMap(([group, { need }]) =>
    Array.from({ length: need }, (_, i) => ({ name: `${prefix}${group ?? 'Team'} ${i + 1}`, group })),
  );
}

function listedTeams(listed: readonly string[], pointer: string, all: readonly Team[] | undefined): Team[] {
  checkNames(listed, (i) => `${pointer}/teams/${i}`);
  const byName = new Map(all?.map((team) => [team.name, team]));
  return listed.map((name, i) => {
    const team = all ? byName.get(name) : { name };
    if (team) return team;
    const detail = `${quote(name)} is not among the roster's teams.${suggestion(name, byName.keys())}`;
    throw senseless('unknown-team', `${pointer}/teams/${i}`, detail);
  });
}

function crewOf({ shift, pointer, groups }: ReadyShift, teams: readonly Team[], warnings: Warning[]): Crew {
  const crew = new Map(Array.from(groups.keys(), (group) => [group, [] as string[]]));
  const free: string[] = [];
  for (const { name, group } of teams) {
    // "Dogs 2" is taken to be in the group "Dogs".
    const own = group ?? [name, name.replace(/\s*\d+$/, '')].find((stem) => groups.has(stem));
    if (own === undefined) free.push(name);
    else (crew.get(own) ?? crew.get(undefined))?.push(name);
  }
  const isGuess = free.length > 0 && groups.size > 1;
  for (const [group, { need }] of groups) {
    const members = crew.get(group) as string[];
    for (const name of free.splice(0, Math.max(0, need - members.length))) members.push(name);
    if (members.length >= need) continue;
    const needed = `${count(need, 'team')}${group === undefined ? '' : ` of the group ${quote(group)}`}`;
    const detail = `The plan of the shift ${quote(shift.name)} can need ${needed} at once, and has ${members.length}. Name more, or name none and they are numbered.`;
    throw senseless('too-few-teams', shift.teams ? `${pointer}/teams` : '/teams', detail);
  }
  const lists = [...crew.values()];
  for (const [i, name] of free.entries()) lists[i % lists.length]?.push(name);
  if (isGuess) {
    const dealt = Array.from(crew, ([group = 'any', names]) => `${quote(group)} has ${quoteAll(names)}`).join('; ');
    const detail = `In the shift ${quote(shift.name)}, teams without a "group" were dealt out in order: ${dealt}.`;
    warnings.push({ code: 'groups-assumed', detail });
  }
  return crew;
}

/** The refusal for a team that could be needed twice at once, if there is one. */
function clashIn(shifts: readonly ReadyShift[], crews: readonly Crew[]): CordonError | undefined {
  const engagements = new Map<string, { ready: ReadyShift; hours: Hours }[]>();
  shifts.forEach((ready, i) => {
    for (const [group, { hours }] of ready.groups)
      for (const team of crews[i].get(group) ?? [])
        engagements.get(team)?.push({ ready, hours }) ?? engagements.set(team, [{ ready, hours }]);
  });
  for (const [team, engaged] of engagements) {
    const stints = engaged
      .flatMap(({ ready, hours: { start, end } }) =>
        ready.days
          .slice(0, STARTS_COMPARED)
          .map((day) => ({ ready, day, start: day * DAY_SECONDS + start, end: day * DAY_SECONDS + end })),
      )
      .sort((a, b) => a.start - b.start);
    const late = stints.findIndex(({ start }, i) => i > 0 && start < stints[i - 1].end);
    if (late < 0) continue;
    const [a, b] = stints.slice(late - 1).map(({ ready, day }) => `${quote(ready.shift.name)} of ${dateOf(day)}`);
    const detail = `The shifts ${a} and ${b} overlap, and the team ${quote(team)} could be in both. Give each shift teams of its own, or change its times or weekdays.`;
    return senseless('overlapping-shifts', stints[late].ready.pointer, detail);
  }
  return undefined;
}

function warnOfIdleGroups(teams: readonly Team[], shifts: readonly ReadyShift[], warnings: Warning[]): void {
  const known = [...new Set(shifts.flatMap(({ groups }) => [...groups.keys()]))].filter((name) => name !== undefined);
  for (const group of new Set(teams.flatMap((team) => team.group ?? []))) {
    const detail = `No plan has a duty for the group ${quote(group)}.${suggestion(group, known)}`;
    if (!known.includes(group)) warnings.push({ code: 'unknown-group', detail });
  }
}

export function assignCrews(
  given: StoredRosterRequest['teams'],
  shifts: readonly ReadyShift[],
  warnings: Warning[],
): { teams: string[]; crews: Crew[] } {
  const all = given?.map((team): Team => (typeof team === 'string' ? { name: team } : team));
  const names = all?.map(({ name }) => name);
  checkNames(names ?? [], (i) => `/teams/${i}`);
  warnOfIdleGroups(all ?? [], shifts, warnings);
  function crewsWith(prefixOf: (ready: ReadyShift) => string, notes: Warning[]): Crew[] {
    return shifts.map((ready) => {
      const listed = ready.shift.teams && listedTeams(ready.shift.teams, ready.pointer, all);
      return crewOf(ready, listed ?? all ?? numberedTeams(ready, prefixOf(ready)), notes);
    });
  }
  let crews = crewsWith(() => '', warnings);
  if (!all && clashIn(shifts, crews)) crews = crewsWith(({ shift }) => `${shift.name} `, []);
  const clash = clashIn(shifts, crews);
  if (clash) throw clash;
  const inCrews = crews.flatMap((crew, i) => shifts[i].shift.teams ?? [...crew.values()].flat());
  return { teams: names ?? [...new Set(inCrews)], crews };
}
