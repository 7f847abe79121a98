/** A plan: while it is solved, its outcome, its rosters, and the audit of a present rota. */
import type { VNode } from 'preact';
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { RosterSummary } from '../../model/roster.js';
import type { Job } from '../../store/jobs.js';
import { listAll, send } from '../api.js';
import { type Ground, groundOf, locator, type Point } from '../map/ground.js';
import { MapView } from '../map/map-view.js';
import type { Mark } from '../map/marks.js';
import { Alert, useAction } from '../parts/form.js';
import { Pending, Screen, Section, Title } from '../parts/layout.js';
import { frameOf, gameMarks, resultMarks } from '../plans/marking.js';
import { loadOccasions, loadPlan, nameAt, nameOf, type Plan, type SolvedPlan, untilSolved } from '../plans/plan.js';
import { toursOf } from '../plans/tours.js';
import { address, go, useLoad, useMayPlan } from '../state.js';
import { kindInWords, momentInWords } from '../words.js';
import { ComparisonChoice } from './comparison.js';
import { isEditable } from './editor.js';
import { ItemLink } from './home.js';
import { Outcome } from './outcome.js';
import { RosterForm } from './roster-form.js';
import { Rota } from './rota.js';
import { Solving } from './solving.js';
import { Tours } from './tours.js';

interface PlanProps {
  id: string;
  tab: string | null;
  when: string | null;
}

function LoadedPlan({
  id,
  tab,
  when,
  plans,
  ground,
  rosters,
}: PlanProps & { plans: Plan[]; ground?: Ground; rosters: RosterSummary[] }): VNode {
  const [{ job, stored }] = plans;
  const mayPlan = useMayPlan();
  const deleting = useAction();
  const [name, setName] = useState(nameOf(stored));
  const [running, setRunning] = useState<Job | undefined>(plans.find((plan) => !plan.job.result)?.job);
  const [focus, setFocus] = useState<Point[]>();
  const [tour, setTour] = useState(0);
  const { value: solved, error } = useLoad(async (signal) => {
    const all: SolvedPlan[] = [];
    for (const plan of plans) all.push(await untilSolved(plan, setRunning, signal));
    return all;
  });
  const shown = solved?.find((plan) => plan.when === when) ?? solved?.[0];
  const { game } = shown?.stored ?? stored;
  const tours = useMemo(() => (shown ? toursOf(game, shown.result, ground) : []), [shown]);
  const planMarks = useMemo(
    () => (ground ? [...gameMarks(ground, game), ...(shown ? resultMarks(ground, shown.result, tours) : [])] : []),
    [shown],
  );
  const marks = useMemo((): Mark[] => {
    const line = locator(ground)(tours[tour]?.spans.flatMap(({ places }) => places) ?? []);
    return [
      ...planMarks,
      { kind: 'tour', lines: line.length > 0 ? [line] : [], points: line.slice(0, 1), weight: 0.15, text: 'Start' },
    ];
  }, [planMarks, tour]);

  const forEach = (request: (plan: Plan) => Promise<unknown>): Promise<unknown> => Promise.all(plans.map(request));
  async function rename(next: string): Promise<void> {
    await forEach((plan) => send('PATCH', `games/${plan.stored.id}`, { name: nameAt(next, plan.when) }));
    setName(next);
  }
  async function remove(): Promise<void> {
    if (!confirm(`Delete “${name}”? Rosters that were drawn from it are kept.`)) return;
    await forEach((plan) => send('DELETE', `games/${plan.stored.id}`));
    go({ home: 'plans' });
  }
  const isAuditable = game.kind === 'checkpoint' || game.kind === 'targets';
  const tabs = {
    '': 'Plan',
    ...(mayPlan && { roster: 'Roster' }),
    ...(mayPlan && isAuditable && { rota: 'Present rota' }),
    compare: 'Compare',
  };
  const current = tab && tab in tabs ? tab : '';
  const currentTab = useRef<HTMLAnchorElement>(null);
  // "Make a roster" goes when it is followed, from far down, and would take the focus with it.
  useLayoutEffect(() => {
    if (current && document.activeElement === document.body) currentTab.current?.focus();
  }, [current]);
  const standing = rosters.find(({ replacedBy }) => !replacedBy);
  return (
    <Screen map={ground && <MapView ground={ground} marks={marks} focus={focus} frame={shown && frameOf(planMarks)} />}>
      <Title text={name} above={`${kindInWords(game.kind)} · ${momentInWords(job.createdAt)}`} onRename={rename}>
        {mayPlan && isEditable(game) && <a href={address({ game: stored.id })}>Copy and change</a>}
        {mayPlan && (
          <button type="button" class="plain last" onClick={() => deleting.run(remove)}>
            Delete
          </button>
        )}
      </Title>
      <Alert error={deleting.error} />
      {error && (
        <Section title="There is no plan">
          <Alert error={error} />
        </Section>
      )}
      {!solved && !error && running && (
        <Solving job={running} onStop={() => forEach((plan) => send('POST', `equilibria/${plan.job.id}/cancel`))} />
      )}
      {solved && shown && (
        <>
          <nav class="tabs" aria-label="This plan">
            {Object.entries(tabs).map(([key, text]) => (
              <a
                key={key}
                ref={key === current ? currentTab : undefined}
                href={address({ equilibrium: id, tab: key })}
                aria-current={key === current ? 'page' : undefined}
              >
                {text}
              </a>
            ))}
          </nav>
          {current === '' && (
            <>
              {standing && (
                <ul class="items standing" aria-label="Its roster">
                  <ItemLink to="roster" item={{ ...standing, name: `Roster: ${nameOf(standing)}` }} />
                </ul>
              )}
              {solved.length > 1 && (
                <nav class="switch" aria-label="Shifts">
                  {solved.map((plan) => (
                    <a
                      key={plan.when}
                      href={address({ equilibrium: id, when: plan.when })}
                      aria-current={plan === shown ? 'true' : undefined}
                    >
                      {plan.when || 'Usual shifts'}
                    </a>
                  ))}
                </nav>
              )}
              <Outcome key={shown.job.id} plan={shown} ground={ground} onFocus={setFocus}>
                {tours.length > 0 && <Tours tours={tours} result={shown.result} chosen={tour} onChoose={setTour} />}
              </Outcome>
              {mayPlan && (
                <div class="submit">
                  <a class="button primary" href={address({ equilibrium: id, tab: 'roster' })}>
                    Make a roster
                  </a>
                </div>
              )}
            </>
          )}
          {current === 'roster' && <RosterForm plans={solved} name={name} rosters={rosters} />}
          {current === 'rota' && <Rota plan={solved[0]} ground={ground} />}
          {current === 'compare' && <ComparisonChoice plan={solved[0]} />}
        </>
      )}
    </Screen>
  );
}

export function PlanView(props: PlanProps): VNode {
  const mayPlan = useMayPlan();
  const loading = useLoad(async () => {
    const plan = await loadPlan(props.id);
    const [occasions, ground, all] = await Promise.all([
      loadOccasions(plan.stored.id),
      groundOf(plan.stored.game),
      mayPlan ? listAll<RosterSummary>('rosters') : [],
    ]);
    const plans = [plan, ...occasions];
    const ids = new Set<string | undefined>(plans.map(({ job }) => job.id));
    return {
      plans,
      ground,
      rosters: all.filter(({ shifts }) => shifts.some(({ equilibriumId }) => ids.has(equilibriumId))),
    };
  });
  return loading.value ? <LoadedPlan {...props} {...loading.value} /> : <Pending loading={loading} />;
}
