/** Sets up fare inspection on a timetable. */
import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { FareInspectionGame } from '../../games/fare-inspection/schema.js';
import { clockTime, secondsOf } from '../../model/clock-time.js';
import type { PlacedRiders } from '../../model/feed.js';
import { amount } from '../../model/figures.js';
import { DAY_SECONDS } from '../../model/roster.js';
import type { Warning } from '../../model/schema.js';
import type { Timetable } from '../../model/timetable.js';
import { count } from '../../model/wording.js';
import { call } from '../api.js';
import { groundOfTimetable } from '../map/ground.js';
import { MapView } from '../map/map-view.js';
import { Drop } from '../parts/drop.js';
import { Alert, binder, ErrorAt, Field, Form, Remove, useAction } from '../parts/form.js';
import { Notes, Screen, Section, Title } from '../parts/layout.js';
import { startSolving } from '../plans/plan.js';
import { changedAt, useDraft } from '../state.js';
import { asPercentage, asShare } from '../words.js';

type Crew = Record<'name' | 'count' | 'start' | 'end' | 'base', string>;

const USUAL_CREWS: Crew[] = [
  { name: 'Early', count: '2', start: '06:00', end: '14:00', base: '' },
  { name: 'Late', count: '2', start: '14:00', end: '22:00', base: '' },
];
const NO_MARKS: [] = [];

/** A service day runs on past 24:00, and a clock does not. */
function crewOf({ name, count: teams, shift, base = '' }: FareInspectionGame['teams'][number]): Crew {
  const [start, end] = shift.map((time) => clockTime(secondsOf(time) % DAY_SECONDS));
  return { name, count: String(teams), start, end, base: String(base) };
}

function groupOf({ name, count: teams, start, end, base }: Crew): object {
  const last = end > start ? end : clockTime(secondsOf(end) + DAY_SECONDS);
  return { name, count: Number(teams), shift: [start, last], base: base || undefined };
}

interface FareProps {
  origin: { timetableId?: string; gameId?: string };
  name: string;
  timetable: Timetable;
  warnings: Warning[];
  game?: FareInspectionGame;
}

export function FareEditor({ origin: { timetableId, gameId }, name, timetable, warnings, game }: FareProps): VNode {
  const [draft, change, handIn] = useDraft(`fares ${gameId ?? timetableId}`, () => ({
    name,
    crews: game?.teams.map(crewOf) ?? USUAL_CREWS.slice(0, 1),
    fare: String(game?.fare ?? ''),
    fine: String(game?.fine ?? ''),
    checkRate: asPercentage(game?.checkRate ?? 0.1),
    changeMinutes: String(game?.changeMinutes ?? 3),
    timeLimit: '20',
    riders: undefined as PlacedRiders | undefined,
  }));
  const { crews, riders } = draft;
  const bind = binder(draft, change);
  const counting = useAction();
  const ground = useMemo(() => groundOfTimetable(timetable), [timetable]);
  const stations = (timetable.stations ?? [])
    .map(({ id, name: own }) => [String(id), own ?? String(id)] as const)
    .sort((a, b) => a[1].localeCompare(b[1]));

  async function solve(): Promise<void> {
    const numbers = {
      fare: Number(draft.fare),
      fine: Number(draft.fine),
      checkRate: asShare(draft.checkRate),
      changeMinutes: Number(draft.changeMinutes),
    };
    const fields = {
      kind: 'fare-inspection',
      name: draft.name,
      timetableId,
      ...numbers,
      teams: crews.map(groupOf),
      ...(riders && { rides: riders.rides }),
    };
    await handIn(startSolving({ gameId, fields, timeLimit: Number(draft.timeLimit) }));
  }
  const countRiders = ([file]: File[]): Promise<void> =>
    counting.run(async () =>
      change({ riders: await call<PlacedRiders>('POST', `timetables/${timetableId}/rides`, file) }),
    );
  return (
    <Screen map={ground && <MapView ground={ground} marks={NO_MARKS} />}>
      <Title
        text={draft.name}
        above={`New plan · ${count(timetable.trips.length, 'trip')}`}
        onRename={async (next) => change({ name: next })}
      />
      {warnings.length > 0 && (
        <details class="report doubtful">
          <summary>{count(warnings.length, 'note')} about the file</summary>
          <Notes warnings={warnings} />
        </details>
      )}
      <Form submit="Solve" busy="Checking…" onSubmit={solve}>
        <Section title="Fare and fine">
          <div class="grid">
            <Field {...bind('fare')} type="number" required label="Fare" />
            <Field {...bind('fine')} type="number" required label="Fine" />
          </div>
          <Field
            {...bind('checkRate')}
            type="number"
            required
            label="Riders checked in a minute (%)"
            hint="By one team, of those on board."
          />
        </Section>
        <Section title="Shifts">
          {crews.map((crew, i) => {
            const own = binder(crew, (changes) => change({ crews: changedAt(crews, i, changes) }), `teams/${i}/`);
            return (
              <fieldset key={i} class="shift" aria-label={`Shift ${i + 1}`}>
                <Field {...own('name')} required label="Name" />
                <Field {...own('start')} required type="time" label="From" />
                <Field {...own('end')} required type="time" label="To" />
                <Field {...own('count')} required type="number" step={1} label="Teams" />
                <div class="two">
                  <Field {...own('base')} label="Starts and ends at" choices={[['', 'Any station'], ...stations]} />
                </div>
                <ErrorAt name={`teams/${i}/shift`} />
                {crews.length > 1 && (
                  <Remove what={`the shift ${crew.name}`} onClick={() => change({ crews: crews.toSpliced(i, 1) })} />
                )}
              </fieldset>
            );
          })}
          <button
            type="button"
            onClick={() =>
              change({
                crews: [
                  ...crews,
                  USUAL_CREWS[crews.length] ?? { ...USUAL_CREWS[0], name: `Shift ${crews.length + 1}` },
                ],
              })
            }
          >
            Add a shift
          </button>
        </Section>
        {timetableId && (
          <Section
            title="Riders"
            hint="Optional: a table of from, to, hour and count. Without it, every ride counts the same."
          >
            <Drop label="Choose the counts" onFiles={countRiders} />
            <Alert error={counting.error} />
            {riders && <p role="status">{amount(riders.placed)} riders were placed on trips.</p>}
            <Notes warnings={riders?.warnings ?? []} />
          </Section>
        )}
        <details>
          <summary>More settings</summary>
          <div class="grid">
            <Field {...bind('changeMinutes')} type="number" required label="Minutes to change vehicles" />
            <Field {...bind('timeLimit')} type="number" required min={1} label="Seconds to search, at most" />
          </div>
        </details>
      </Form>
    </Screen>
  );
}
