/** A roster, a week at a time. */
import type { VNode } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import { type Duty, dateOf, dayOf, type RosterSummary } from '../../model/roster.js';
import { count } from '../../model/wording.js';
import type { Page } from '../../store/pages.js';
import { query, read, send } from '../api.js';
import { type Ground, groundOf } from '../map/ground.js';
import { MapView } from '../map/map-view.js';
import type { Mark } from '../map/marks.js';
import { Alert, Field } from '../parts/form.js';
import { Notes, Pending, Screen, Title } from '../parts/layout.js';
import { frameOf, gameMarks, siteFinder } from '../plans/marking.js';
import { loadPlan, nameOf } from '../plans/plan.js';
import { address, useLoad } from '../state.js';
import { dateInWords, today, withDatesInWords } from '../words.js';
import { Handout } from './handout.js';
import { Steps } from './tours.js';

const WEEK = 7;

const clockOf = (time: string): string => /\d\d:\d\d/.exec(time)?.[0] ?? time;

/** A tour is marked where it starts, and lightly wherever its team boards or leaves. */
function dutyMarks(ground: Ground, duties: Duty[]): Mark[] {
  const find = siteFinder(ground);
  return duties.flatMap(({ site, team, place, shift, steps = [], x, y }): Mark[] => {
    const stops = steps.map(
      (step): Mark => ({
        kind: 'duty',
        points: find({ ...step, id: '' }),
        weight: 0.03,
        title: `${team}, ${clockOf(step.time)}: ${step.text}`,
      }),
    );
    const points = stops[0]?.points ?? find({ id: site, x, y });
    return [...stops, { kind: 'duty', points, text: team, title: `${team}, ${shift}: ${place}` }];
  });
}

function Day({
  date,
  duties,
  isChosen,
  onChoose,
}: {
  date: string;
  duties: Duty[];
  isChosen: boolean;
  onChoose(): void;
}): VNode {
  const headingOf = ({ shift, start, end, steps }: Duty): string =>
    steps ? '' : `${shift}, ${clockOf(start)}–${clockOf(end)}`;
  return (
    <li class={isChosen ? 'day chosen' : 'day'}>
      <h2>
        <button type="button" class="plain" aria-pressed={isChosen} onClick={onChoose}>
          {dateInWords(date, 'long')}
        </button>
      </h2>
      {duties.length === 0 && <p class="hint">No duty</p>}
      {[...new Set(duties.map(headingOf))].map((heading) => (
        <div key={heading}>
          {heading && <h3>{heading}</h3>}
          <dl>
            {duties
              .filter((duty) => headingOf(duty) === heading)
              .map(({ team, place, steps, start, end }, i) => (
                <div key={i}>
                  <dt>{team}</dt>
                  <dd>
                    {steps ? (
                      <details>
                        <summary>
                          {clockOf(start)}–{clockOf(end)} · {place}
                        </summary>
                        <Steps steps={steps.map(({ time, text }) => ({ time: clockOf(time), text }))} />
                      </details>
                    ) : (
                      place
                    )}
                  </dd>
                </div>
              ))}
          </dl>
        </div>
      ))}
    </li>
  );
}

function LoadedRoster({ roster, onRenamed }: { roster: RosterSummary; onRenamed(): void }): VNode {
  const { id, days, replacedBy, reason, shifts } = roster;
  const first = dayOf(roster.startDate) as number;
  const elapsed = (dayOf(today()) as number) - first;
  const [chosen, setChosen] = useState(elapsed >= 0 && elapsed < days ? elapsed : 0);
  const [from, setFrom] = useState(chosen);
  const [team, setTeam] = useState('');
  const dates = Array.from({ length: Math.min(WEEK, days - from) }, (_, i) => dateOf(first + from + i));
  const last = dates[dates.length - 1];

  // Duties come in order of time, so only the pages up to this week are read.
  const known = useRef<Page<Duty>>({ items: [], next: '0' });
  const { value: duties, error } = useLoad(async () => {
    let { items, next } = known.current;
    while (next !== null && (items.at(-1)?.date ?? '') <= dateOf((dayOf(last) as number) + 1)) {
      const page = await read<Page<Duty>>('rosters', id, `/duties${query({ cursor: next, limit: 1000 })}`);
      [items, next] = [items.concat(page.items), page.next];
    }
    known.current = { items, next };
    return { last, items };
  }, [last]);
  // The plan may have been deleted; the roster then goes without a map.
  const { value: plan } = useLoad(async () => {
    const { job, stored } = await loadPlan(shifts[0].equilibriumId as string);
    const ground = await groundOf(stored.game);
    return {
      id: job.id,
      hasSpareTeams: job.result?.warnings.some(({ code }) => code === 'spare-teams'),
      ground,
      marks: ground ? gameMarks(ground, stored.game).filter(({ kind }) => kind === 'target') : [],
    };
  });
  const dutiesOn = (date: string): Duty[] =>
    duties?.items.filter((duty) => duty.date === date && (!team || duty.team === team)) ?? [];
  const marks = useMemo(
    () => (plan?.ground ? [...plan.marks, ...dutyMarks(plan.ground, dutiesOn(dateOf(first + chosen)))] : []),
    [plan, duties, chosen, team],
  );

  function turn(step: number): void {
    const next = Math.max(0, from + step);
    if (next >= days) return;
    setFrom(next);
    setChosen(next);
  }
  return (
    <Screen
      width="wide"
      map={plan?.ground && <MapView ground={plan.ground} marks={marks} frame={duties && frameOf(marks)} />}
    >
      <Title
        text={nameOf(roster)}
        above={`Roster · ${count(days, 'day')} · ${roster.timeZone}`}
        onRename={(name) => send('PATCH', `rosters/${id}`, { name }).then(onRenamed)}
      >
        {plan && <a href={address({ equilibrium: plan.id })}>Its plan</a>}
      </Title>
      <div class="roster">
        {replacedBy && (
          <p class="error" role="alert">
            This roster was withdrawn. <a href={address({ roster: replacedBy })}>Open the one that replaces it.</a>
          </p>
        )}
        <Notes
          warnings={[
            ...(reason ? [{ detail: `It replaces an earlier roster: ${reason}` }] : []),
            ...roster.warnings.map(({ detail }) => ({ detail: withDatesInWords(detail) })),
          ]}
        />
        <div class="actions week">
          <Field
            name="team"
            bare
            label="Team"
            value={team}
            onValue={setTeam}
            choices={[['', 'All teams'], ...roster.teams.map((name) => [name, name] as const)]}
          />
          {days > WEEK && (
            <>
              <button type="button" aria-disabled={from === 0} onClick={() => turn(-WEEK)}>
                Earlier
              </button>
              <button type="button" aria-disabled={from + WEEK >= days} onClick={() => turn(WEEK)}>
                Later
              </button>
            </>
          )}
        </div>
        <Handout roster={roster} team={team} />
        {plan?.hasSpareTeams && (
          <p class="hint">
            The plan has teams to spare, so by chance a team may have no duty for days. That is no fault.
          </p>
        )}
        <Alert error={error} />
        {duties?.last === last && (
          <ol class="days" aria-label="Duties">
            {dates.map((date, i) => (
              <Day
                key={date}
                date={date}
                duties={dutiesOn(date)}
                isChosen={from + i === chosen}
                onChoose={() => setChosen(from + i)}
              />
            ))}
          </ol>
        )}
      </div>
    </Screen>
  );
}

export function RosterView({ id }: { id: string }): VNode {
  const loading = useLoad(() => read<RosterSummary>('rosters', id));
  return loading.value ? (
    <LoadedRoster roster={loading.value} onRenamed={loading.reload} />
  ) : (
    <Pending loading={loading} />
  );
}
