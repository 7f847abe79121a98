/** What more or fewer teams would buy. The trials are not kept. */
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import type { Game, GameResult } from '../../games/kinds.js';
import { amount } from '../../model/figures.js';
import { count } from '../../model/wording.js';
import { call } from '../api.js';
import { Columns } from '../parts/charts.js';
import { Alert } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import type { SolvedPlan } from '../plans/plan.js';
import { measureOf, teamCount } from '../plans/reading.js';
import { useLoad } from '../state.js';

const MORE_TEAMS = [0, 1, 2, 3];
const BUDGET_FACTORS = [1, 1.25, 1.5, 2];
const USUAL_SECONDS = 30;
const WAIT_SECONDS = 600;

/** The first is the plan itself. Of several groups of teams, the first grows. */
function trialsOf(game: Game): { name: string; changes: object }[] {
  const { budget, teams } = game as { budget?: number; teams?: number | { count: number }[] };
  if (budget)
    return BUDGET_FACTORS.map((factor) => ({ name: amount(budget * factor), changes: { budget: budget * factor } }));
  if (teams === undefined) return [];
  return MORE_TEAMS.map((more) => ({
    name: count((teamCount(game) ?? 0) + more, 'team'),
    changes: {
      teams: Array.isArray(teams) ? teams.with(0, { ...teams[0], count: teams[0].count + more }) : teams + more,
    },
  }));
}

function Chart({ plan: { stored, job, result } }: { plan: SolvedPlan }): VNode {
  const trials = trialsOf(stored.game);
  const [results, setResults] = useState([result]);
  const { error } = useLoad(async (signal) => {
    const options = { timeLimit: job.options.timeLimit ?? USUAL_SECONDS };
    for (const { changes } of trials.slice(1)) {
      const trial = await call<{ result: GameResult }>(
        'POST',
        `equilibria?keep=false&wait=${WAIT_SECONDS}`,
        { gameId: stored.id, changes, options },
        signal,
      );
      setResults((known) => [...known, trial.result]);
    }
  });
  const frame = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => void frame.current?.scrollIntoView({ block: 'nearest' }), []);
  const values = results.map((own) => measureOf(own).value);
  const most = Math.max(...values.map(Math.abs)) || 1;
  const bars = trials.map(({ name }, i) => {
    if (i >= values.length) return { name, share: 0, text: error ? '' : '…', isMuted: true };
    const step = Number((values[i] - values[i - 1]).toFixed(6));
    const note =
      i === 0 ? 'this plan' : step === 0 ? 'no change' : `${amount(Math.abs(step))} ${step < 0 ? 'less' : 'more'}`;
    return {
      name,
      note,
      share: Math.abs(values[i]) / most,
      text: `${results[i].certificate.exact ? '' : '≈ '}${amount(values[i])}`,
      isMuted: i > 0,
    };
  });
  const { teams } = stored.game as { teams?: number | { name: string }[] };
  return (
    <div ref={frame} aria-live="polite" aria-busy={!error && results.length < trials.length}>
      <p class="hint">
        {measureOf(result).name}
        {Array.isArray(teams) && teams.length > 1 && `, as teams join “${teams[0].name}”`}
      </p>
      <Columns bars={bars} />
      <Alert error={error} />
    </div>
  );
}

export function WhatIf({ plan }: { plan: SolvedPlan }): VNode | null {
  const [isWanted, setWanted] = useState(false);
  const { game } = plan.stored;
  if (!['checkpoint', 'targets', 'patrol', 'fare-inspection'].includes(game.kind) || trialsOf(game).length === 0)
    return null;
  return (
    <Section title={teamCount(game) === undefined ? 'What would a larger budget buy?' : 'What would more teams buy?'}>
      {isWanted ? (
        <Chart plan={plan} />
      ) : (
        <button
          type="button"
          onClick={({ currentTarget }) => {
            currentTarget.closest('section')?.focus();
            setWanted(true);
          }}
        >
          Work it out
        </button>
      )}
    </Section>
  );
}
