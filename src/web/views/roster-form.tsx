/** Asks for the days, teams and shifts of a roster, and draws it. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import {
  dateOf,
  dayOf,
  type RosterSummary,
  WEEKDAY_NAMES,
  WEEKDAYS,
  type Weekday,
  weekdayOf,
} from '../../model/roster.js';
import { count } from '../../model/wording.js';
import { call, fault, hasCode } from '../api.js';
import { binder, ErrorAt, Field, Form, Remove } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import { nameOf, OCCASIONS, type SolvedPlan } from '../plans/plan.js';
import { teamCount } from '../plans/reading.js';
import { changedAt, goWhenReady, useDraft } from '../state.js';
import { dateInWords, today } from '../words.js';
import { ItemLink } from './home.js';

interface ShiftRow extends Record<'name' | 'start' | 'end' | 'teams' | 'equilibriumId', string> {
  weekdays: Weekday[];
}
type Period = Record<'startDate' | 'days', string>;

const HOURS = {
  Day: { start: '08:00', end: '16:00' },
  Night: { start: '22:00', end: '06:00' },
  Evening: { start: '16:00', end: '22:00' },
};
const MOST_DAYS = 3660;

function nextWeek(): Period {
  return { startDate: dateOf((dayOf(today()) as number) + 7 - weekdayOf(today())), days: '7' };
}

function nextMonth(): Period {
  const [year, month] = today().split('-').map(Number);
  const start = new Date(Date.UTC(year, month, 1));
  return {
    startDate: start.toISOString().slice(0, 10),
    days: String(new Date(Date.UTC(year, month + 1, 0)).getUTCDate()),
  };
}

/** Days, or the times of day that have rules of their own. Those weekdays become shifts drawn from their own plans. */
function usualShifts([usual, ...special]: SolvedPlan[]): ShiftRow[] {
  const occasions = special.map(({ when, job }) => {
    const position = OCCASIONS.indexOf(when);
    return {
      name: when.slice(0, -1),
      part: when.endsWith('nights') ? ('Night' as const) : ('Day' as const),
      weekday: WEEKDAYS[position % 7],
      equilibriumId: job.id,
    };
  });
  const parts = (['Day', 'Night'] as const).filter((part) =>
    occasions.length === 0 ? part === 'Day' : occasions.some((own) => own.part === part),
  );
  return parts.flatMap((part) => {
    const own = occasions.filter((occasion) => occasion.part === part);
    const rest = WEEKDAYS.filter((day) => !own.some(({ weekday }) => weekday === day));
    const rows = [
      { name: part, weekdays: rest, equilibriumId: usual.job.id },
      ...own.map(({ name, weekday, equilibriumId }) => ({ name, weekdays: [weekday], equilibriumId })),
    ];
    return rows.filter(({ weekdays }) => weekdays.length > 0).map((row) => ({ ...row, ...HOURS[part], teams: '' }));
  });
}

function addedShift(shifts: ShiftRow[], equilibriumId: string): ShiftRow {
  const unused = Object.entries(HOURS).find(([part]) => shifts.every(({ name }) => name !== part));
  const [name, hours] = unused ?? [`Shift ${shifts.length + 1}`, HOURS.Day];
  return { name, ...hours, weekdays: [...WEEKDAYS], teams: '', equilibriumId };
}

function namesIn(text: string): string[] | undefined {
  const names = text
    .split(/[,;]/)
    .map((name) => name.trim())
    .filter(Boolean);
  return names.length > 0 ? names : undefined;
}

function Weekdays({ chosen, onChange }: { chosen: Weekday[]; onChange(days: Weekday[]): void }): VNode {
  return (
    <div class="weekdays">
      {WEEKDAYS.map((day, i) => (
        <button
          key={day}
          type="button"
          aria-pressed={chosen.includes(day)}
          onClick={() => onChange(WEEKDAYS.filter((other) => chosen.includes(other) !== (other === day)))}
        >
          {WEEKDAY_NAMES[i].slice(0, 3)}
        </button>
      ))}
    </div>
  );
}

export function RosterForm({
  plans,
  name,
  rosters,
}: {
  plans: SolvedPlan[];
  name: string;
  rosters: RosterSummary[];
}): VNode {
  const [
    {
      job,
      result,
      stored: { game },
    },
  ] = plans;
  const timetable = game.kind === 'fare-inspection' ? game.timetable : undefined;
  const teams = teamCount(game);
  const hasTours = 'tours' in result.defender;
  const [draft, change] = useDraft(`roster ${job.id}`, () => {
    const period = game.kind === 'checkpoint' ? nextMonth() : nextWeek();
    const dates = timetable?.dates ?? [];
    return {
      ...period,
      startDate: dates.find((date) => date >= period.startDate) ?? period.startDate,
      timeZone: timetable?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone,
      teams: '',
      shifts: usualShifts(plans),
    };
  });
  const [replaces, setReplaces] = useState<RosterSummary[]>([]);
  const [reason, setReason] = useState('');
  const { shifts } = draft;
  const bind = binder(draft, change);
  const changeShift = (i: number, changes: Partial<ShiftRow>): void =>
    change({ shifts: changedAt(shifts, i, changes) });

  async function draw(): Promise<void> {
    const idle = shifts.findIndex(({ weekdays }) => weekdays.length === 0);
    if (idle >= 0) throw fault(`shifts/${idle}/weekdays`, 'Choose at least one day.');
    const request = {
      name: `${name}, from ${dateInWords(draft.startDate)}`,
      timeZone: draft.timeZone,
      startDate: draft.startDate,
      days: Number(draft.days),
      teams: namesIn(draft.teams),
      shifts: shifts.map((shift) => ({
        ...shift,
        teams: namesIn(shift.teams),
        ...(hasTours && { name: 'Tours', start: undefined, end: undefined }),
      })),
      ...(replaces.length > 0 && reason.trim() && { replaces: replaces.map(({ id }) => id), reason }),
    };
    try {
      await goWhenReady(call<RosterSummary>('POST', 'rosters', request).then(({ id }) => ({ roster: id })));
    } catch (error) {
      const standing = hasCode(error, 'already-drawn')
        ? rosters.filter(({ id, replacedBy }) => !replacedBy && error.message.includes(id))
        : [];
      if (standing.length === 0) throw error;
      setReplaces([...new Set([...replaces, ...standing])]);
      throw fault(
        'reason',
        'These days already have a roster. Drawing until one likes the result makes it predictable, so give a reason to replace it, or choose other days.',
      );
    }
  }
  function setPeriod(period: Partial<Period>): void {
    setReplaces([]);
    change(period);
  }
  return (
    <Form submit={replaces.length > 0 ? 'Replace the roster' : 'Draw the roster'} busy="Drawing…" onSubmit={draw}>
      {rosters.length > 0 && (
        <Section title="Drawn from this plan">
          <ul class="items">
            {rosters.map((roster) => (
              <ItemLink key={roster.id} to="roster" item={roster} />
            ))}
          </ul>
        </Section>
      )}
      <Section title="Days" hint={timetable?.dates && 'Only the days on which this timetable runs get tours.'}>
        <div class="actions">
          {Object.entries({ 'Next week': nextWeek(), 'Next month': nextMonth() }).map(([text, period]) => (
            <button
              key={text}
              type="button"
              aria-pressed={period.startDate === draft.startDate && period.days === draft.days}
              onClick={() => setPeriod(period)}
            >
              {text}
            </button>
          ))}
        </div>
        <div class="grid">
          <Field {...binder(draft, setPeriod)('startDate')} type="date" required label="First day" />
          <Field
            {...binder(draft, setPeriod)('days')}
            type="number"
            required
            min={1}
            max={MOST_DAYS}
            step={1}
            label="Number of days"
          />
          <Field {...bind('timeZone')} required label="Time zone" suggestions={Intl.supportedValuesOf('timeZone')} />
        </div>
        <Field
          {...bind('teams')}
          label="Team names (optional)"
          placeholder="Alpha, Bravo, …"
          hint={
            teams
              ? `The plan has ${count(teams, 'team')}. Put commas between the names.`
              : 'Put commas between the names.'
          }
        />
      </Section>
      {!hasTours && (
        <Section title="Shifts">
          {shifts.map((shift, i) => {
            const own = binder(shift, (changes) => changeShift(i, changes), `shifts/${i}/`);
            return (
              <fieldset key={i} class="shift" aria-label={`Shift ${i + 1}`}>
                <Field {...own('name')} required label="Name" />
                <Field {...own('start')} required type="time" label="From" />
                <Field {...own('end')} required type="time" label="To" />
                <Weekdays chosen={shift.weekdays} onChange={(weekdays) => changeShift(i, { weekdays })} />
                <ErrorAt name={`shifts/${i}/weekdays`} />
                {plans.length > 1 && (
                  <Field
                    {...own('equilibriumId')}
                    label="Rules"
                    choices={plans.map((plan) => [plan.job.id, plan.when || 'Usual'])}
                  />
                )}
                {shifts.length > 1 && (
                  <div class="two">
                    <Field {...own('teams')} label="Worked by" placeholder="All teams" />
                  </div>
                )}
                {shifts.length > 1 && (
                  <Remove what={`the shift ${shift.name}`} onClick={() => change({ shifts: shifts.toSpliced(i, 1) })} />
                )}
              </fieldset>
            );
          })}
          <button type="button" onClick={() => change({ shifts: [...shifts, addedShift(shifts, job.id)] })}>
            Add a shift
          </button>
        </Section>
      )}
      {replaces.length > 0 && (
        <Section
          title="Replacing"
          hint={`All of ${replaces.map((roster) => `“${nameOf(roster)}”`).join(' and ')} will be withdrawn.`}
        >
          <Field name="reason" label="Reason" required value={reason} onValue={setReason} />
        </Section>
      )}
    </Form>
  );
}
