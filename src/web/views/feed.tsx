/** Chooses the day and the lines of a GTFS feed. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { FeedContents } from '../../model/feed.js';
import { matchingLabels } from '../../model/labels.js';
import { WEEKDAY_NAMES, weekdayOf } from '../../model/roster.js';
import { call, fault, query } from '../api.js';
import { ErrorAt, Field, Form, NameFilter } from '../parts/form.js';
import { Notes, Pending, Screen, Section, Title } from '../parts/layout.js';
import { goWhenReady, useLoad } from '../state.js';
import { dateInWords, nameOfFile, today } from '../words.js';

const FEW_LINES = 12;
const EXPIRED = 'This feed has run out. Ask for a newer one, or teams may be sent to trips that no longer run.';

function preview(file: File, date?: string): Promise<FeedContents> {
  return call('POST', `timetables/preview${query({ date })}`, file);
}

function Choices({ file, feed: { dates, lines } }: { file: File; feed: FeedContents }): VNode {
  // Fridays often have trips of their own, so a plan for one would serve no other day.
  const workdays = dates.filter((day) => weekdayOf(day) < 4);
  const [date, setDate] = useState(workdays.find((day) => day > today()) ?? workdays.at(-1) ?? dates.at(-1) ?? '');
  const [chosen, setChosen] = useState(lines.length > FEW_LINES ? [] : lines.map(({ id }) => id));
  const [words, setWords] = useState('');
  const hasService = dates.includes(date);
  const { value: onDay } = useLoad(async () => (hasService ? preview(file, date) : undefined), [date]);
  const idle = new Set(onDay?.lines.filter(({ runs }) => !runs).map(({ id }) => id));
  const running = chosen.filter((id) => !idle.has(id));
  const shown = lines.filter(
    ({ name, longName, mode }) => !words || matchingLabels([`${name} ${longName ?? ''} ${mode}`], words).length > 0,
  );

  async function readDay(): Promise<void> {
    if (!hasService) throw fault('date', 'Nothing runs on this day. Choose another.');
    if (running.length === 0) throw fault('lines', 'Tick at least one line that runs on this day.');
    const name = `${nameOfFile(file)} on ${WEEKDAY_NAMES[weekdayOf(date)]}`;
    const fields = { date, name, lines: chosen.length === lines.length ? undefined : running.join() };
    const reading = call<{ id: string }>('POST', `timetables${query(fields)}`, file);
    await goWhenReady(reading.then(({ id }) => ({ timetable: id })));
  }
  return (
    <Form submit="Continue" busy="Reading…" onSubmit={readDay}>
      <Section title="Which day?" hint="The plan will serve for every day on which the same trips run.">
        <div class="grid">
          <Field
            name="date"
            type="date"
            label="Day"
            required
            min={dates[0]}
            max={dates.at(-1)}
            value={date}
            onValue={setDate}
            hint={
              dates.length > 0
                ? `The feed runs from ${dateInWords(dates[0])} to ${dateInWords(dates[dates.length - 1])}.`
                : 'The feed has no days of service.'
            }
          />
        </div>
        {(dates.at(-1) ?? today()) < today() && <Notes warnings={[{ detail: EXPIRED }]} />}
      </Section>
      <Section title="Which lines?">
        <div class="actions">
          {lines.length > FEW_LINES && <NameFilter label="Find a line" words={words} onWords={setWords} />}
          <button type="button" onClick={() => setChosen([...new Set([...chosen, ...shown.map(({ id }) => id)])])}>
            {words ? 'All these' : 'All'}
          </button>
          <button type="button" onClick={() => setChosen([])}>
            None
          </button>
          <small>
            {running.length} of {lines.length} chosen
          </small>
        </div>
        <ErrorAt name="lines" />
        <ul class="ticks">
          {shown.map(({ id, name, longName, mode }) => (
            <li key={id}>
              <label>
                <input
                  type="checkbox"
                  disabled={idle.has(id)}
                  checked={chosen.includes(id) && !idle.has(id)}
                  onChange={() =>
                    setChosen(chosen.includes(id) ? chosen.filter((other) => other !== id) : [...chosen, id])
                  }
                />
                <b>{name}</b>{' '}
                <small>{[longName, mode, idle.has(id) && 'not on this day'].filter(Boolean).join(' · ')}</small>
              </label>
            </li>
          ))}
        </ul>
      </Section>
    </Form>
  );
}

export function Feed({ file }: { file: File }): VNode {
  const loading = useLoad(() => preview(file));
  if (!loading.value) return <Pending loading={loading} />;
  return (
    <Screen>
      <Title text={file.name} above="New plan · Fare inspection" />
      <Choices file={file} feed={loading.value} />
    </Screen>
  );
}
