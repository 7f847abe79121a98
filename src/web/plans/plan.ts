/**
 * A plan is an equilibrium and its game. Rules that hold only at some times make further games, which are based on the
 * plan's and named after it, as "Old town · Friday nights". A roster draws those shifts from them.
 */
import type { Game, GameResult } from '../../games/kinds.js';
import { WEEKDAY_NAMES } from '../../model/roster.js';
import type { Warning } from '../../model/schema.js';
import { count } from '../../model/wording.js';
import type { Job } from '../../store/jobs.js';
import { call, fault, follow, listAll, query, Refusal, read, send } from '../api.js';

export const OCCASIONS = ['nights', 'days'].flatMap((part) => WEEKDAY_NAMES.map((day) => `${day} ${part}`));
const SEPARATOR = ' · ';

export interface StoredGame<G = Game> {
  id: string;
  name: string | null;
  basedOn?: string;
  mapping?: Record<string, string | number>;
  warnings: Warning[];
  game: G;
}

export interface Plan {
  job: Job & { result?: GameResult };
  stored: StoredGame;
  /** One of OCCASIONS, or empty for all other shifts. */
  when: string;
}

export type SolvedPlan = Plan & { result: GameResult };

export function nameOf({ name }: { name?: string | null }): string {
  return name || 'Untitled';
}

export function occasionOf(name?: string | null): string | undefined {
  return OCCASIONS.find((when) => name?.endsWith(SEPARATOR + when));
}

export function nameAt(name: string, when: string): string {
  return when ? name + SEPARATOR + when : name;
}

export async function loadPlan(id: string, when = ''): Promise<Plan> {
  const job = await read<Plan['job']>('equilibria', id);
  return { job, stored: await read('games', job.gameId as string), when };
}

export async function latestJob(gameId: string): Promise<Job | undefined> {
  return (await call<{ items: Job[] }>('GET', `equilibria${query({ gameId, limit: 1 })}`)).items[0];
}

/** The plans for the occasions of a game. */
export async function loadOccasions(gameId: string): Promise<Plan[]> {
  const games = await listAll<StoredGame>('games', { q: SEPARATOR.trim() });
  const plans: Plan[] = [];
  for (const { id, name, basedOn } of games.reverse()) {
    const when = basedOn === gameId && occasionOf(name);
    const job = when && (await latestJob(id));
    if (when && job) plans.push(await loadPlan(job.id, when));
  }
  return plans;
}

export async function untilSolved(
  plan: Plan,
  onProgress: (job: Job) => void,
  signal: AbortSignal,
): Promise<SolvedPlan> {
  let { job } = plan;
  if (job.status === 'queued' || job.status === 'running') {
    await follow(`equilibria/${encodeURIComponent(job.id)}`, onProgress, signal);
    job = await read('equilibria', job.id);
  }
  if (!job.result)
    throw new Refusal(job.error ?? { code: 'cancelled', detail: 'The solve was stopped before it had a plan.' });
  return { ...plan, job, result: job.result };
}

/** The server would say as much, but with ids for names. */
export function tooFewTeams(field: string, what: string, needed: number, teams: number): Refusal {
  return fault(field, `${what} takes ${count(needed, 'team')}, and you have ${teams}. Add teams, or ease a rule.`);
}

interface Order {
  /** The stored game that `fields` change. Without one, they are a whole game. */
  gameId?: string;
  /** One that is undefined is removed. */
  fields: { name: string } & Record<string, unknown>;
  timeLimit?: number;
  occasions?: [when: string, changes: object][];
}

/** Answers the plan's address at once. If any part is refused, none is kept. */
export async function startSolving({
  gameId,
  fields,
  timeLimit,
  occasions = [],
}: Order): Promise<{ equilibrium: string }> {
  const start = (order: object): Promise<Job> =>
    call('POST', 'equilibria?wait=0', { ...order, options: { timeLimit } });
  const changes = Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, value ?? null]));
  const jobs = [await start(gameId ? { gameId, changes } : { game: fields })];
  try {
    for (const [when, own] of occasions)
      jobs.push(await start({ gameId: jobs[0].gameId, changes: { ...own, name: nameAt(fields.name, when) } }));
  } catch (error) {
    await Promise.allSettled(jobs.map((job) => send('DELETE', `games/${job.gameId}`)));
    throw error;
  }
  return { equilibrium: jobs[0].id };
}
