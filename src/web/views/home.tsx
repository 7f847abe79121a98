/** Where a planner starts: a new file, or what is stored. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { RosterSummary } from '../../model/roster.js';
import { count } from '../../model/wording.js';
import type { Page } from '../../store/pages.js';
import { call, query } from '../api.js';
import { Drop } from '../parts/drop.js';
import { Alert, NameFilter } from '../parts/form.js';
import { Section, Title } from '../parts/layout.js';
import { importFiles } from '../plans/files.js';
import { nameAt, nameOf, occasionOf } from '../plans/plan.js';
import { address, useLoad, useMayPlan } from '../state.js';
import { dateInWords, kindInWords, momentInWords } from '../words.js';

const FIRST_ITEMS = 12;
const MOST_ITEMS = 1000;
const STATES: Record<string, string> = {
  queued: 'Waiting',
  running: 'Solving',
  failed: 'Failed',
  cancelled: 'Stopped',
};
const EXAMPLES = {
  'city-checkpoints': 'City checkpoints',
  'airport-posts': 'Airport',
  'tram-fares': 'Tram fares',
  'night-patrol': 'Night patrol',
  'port-smuggling': 'Smuggling',
};

type Item = Partial<RosterSummary> & {
  id: string;
  createdAt: string;
  kind?: string;
  status?: string;
  edgeCount?: number;
  tripCount?: number;
};

export function ItemLink({ to, item }: { to: string; item: Item }): VNode {
  const { id, kind, status = '', startDate, days = 0, edgeCount, tripCount, replacedBy, createdAt } = item;
  const state = replacedBy ? 'Replaced' : STATES[status];
  const what = kind ? kindInWords(kind) : edgeCount ? count(edgeCount, 'link') : count(tripCount ?? 0, 'trip');
  return (
    <li>
      <a href={address({ [to]: id })}>
        <b>{nameOf(item)}</b>
        {state && <span class="badge">{state}</span>}
        <small>
          {startDate
            ? `${count(days, 'day')} from ${dateInWords(startDate, 'short')}`
            : `${what} · ${momentInWords(createdAt)}`}
        </small>
      </a>
    </li>
  );
}

/** `empty` is said of an empty list; without it, an empty list is not shown. */
function Shelf({
  title,
  collection,
  to,
  words,
  empty,
}: Record<'title' | 'collection' | 'to' | 'words', string> & { empty?: string }): VNode | null {
  const [limit, setLimit] = useState(FIRST_ITEMS);
  const { value, error } = useLoad(
    (signal) => call<Page<Item>>('GET', collection + query({ q: words.trim() || undefined, limit }), undefined, signal),
    [words, limit],
  );
  const all = value?.items ?? [];
  // A plan for Friday nights is shown within the plan that it belongs to.
  const items = all.filter(({ name }) => {
    const when = occasionOf(name);
    return !when || !all.some((other) => nameAt(nameOf(other), when) === name);
  });
  if (items.length === 0 && !empty && !error) return null;
  return (
    <div class={collection}>
      <Section title={title}>
        <Alert error={error} />
        {value && items.length === 0 && <p class="hint">{words ? 'None has that name.' : empty}</p>}
        <ul class="items">
          {items.map((item) => (
            <ItemLink key={item.id} to={to} item={item} />
          ))}
        </ul>
        {value?.next && limit < MOST_ITEMS && (
          <button type="button" class="plain" onClick={() => setLimit(Math.min(MOST_ITEMS, 4 * limit))}>
            Show older ones
          </button>
        )}
      </Section>
    </div>
  );
}

export function Home(): VNode {
  const [words, setWords] = useState('');
  const mayPlan = useMayPlan();
  return (
    <main class="home">
      <Title text={mayPlan ? 'Plans and rosters' : 'Plans'} />
      {mayPlan ? (
        <div class="start">
          <Drop label="Choose a file" onFiles={importFiles}>
            <h2>Drop a file here to start a plan</h2>
            <dl>
              <div>
                <dt>Streets</dt>
                <dd>OpenStreetMap, OSMnx, a GIS layer or a table of roads</dd>
              </div>
              <div>
                <dt>Sites</dt>
                <dd>A spreadsheet with a name and a value for each site</dd>
              </div>
              <div>
                <dt>A timetable</dt>
                <dd>A GTFS feed, for fare inspection</dd>
              </div>
            </dl>
          </Drop>
        </div>
      ) : (
        <p class="hint">
          Your key lets you read and compare plans. Making plans and seeing rosters takes a planner’s key.
        </p>
      )}
      <NameFilter label="Search by name" words={words} onWords={setWords} />
      <div class="shelves">
        <Shelf title="Plans" collection="equilibria" to="equilibrium" words={words} empty="No plans yet." />
        {mayPlan && (
          <>
            <Shelf
              title="Rosters"
              collection="rosters"
              to="roster"
              words={words}
              empty="A roster is drawn from a plan. There is none yet."
            />
            <Shelf title="Maps" collection="networks" to="network" words={words} />
            <Shelf title="Timetables" collection="timetables" to="timetable" words={words} />
          </>
        )}
      </div>
      <p class="examples">
        Examples:
        {Object.entries(EXAMPLES).map(([id, name]) => (
          <a key={id} href={address({ equilibrium: `example-${id}` })}>
            {name}
          </a>
        ))}
      </p>
    </main>
  );
}
