/** Two plans side by side. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { amount, percent } from '../../model/figures.js';
import { count } from '../../model/wording.js';
import type { Job } from '../../store/jobs.js';
import type { Page } from '../../store/pages.js';
import { call, query } from '../api.js';
import { type Ground, groundOf } from '../map/ground.js';
import { useFirstRows } from '../parts/charts.js';
import { Alert, NameFilter } from '../parts/form.js';
import { Pending, Screen, Section, Title } from '../parts/layout.js';
import { loadOccasions, loadPlan, nameOf, occasionOf, type Plan, type SolvedPlan, untilSolved } from '../plans/plan.js';
import { exposureOf, figuresOf, measureOf, siteName, targetRows } from '../plans/reading.js';
import { draftOf, isStreetGame, rulesOf, type StreetGame } from '../plans/street-draft.js';
import { address, useLoad } from '../state.js';
import { momentInWords } from '../words.js';

type Column = [name: string, value: string][];
type Side = SolvedPlan & { ground?: Ground; occasions: Plan[] };

const SETTINGS = {
  budget: 'Budget',
  fare: 'Fare',
  fine: 'Fine',
  attackerValue: 'Smuggler’s gain for a unit',
  defenderValue: 'Your gain for a unit seized',
};
const SHARES = { detection: 'A checkpoint catches', checkRate: 'Riders checked in a minute' };

export function ComparisonChoice({ plan: { job, stored } }: { plan: SolvedPlan }): VNode {
  const [words, setWords] = useState('');
  const { value, error } = useLoad(
    (signal) => call<Page<Job>>('GET', `equilibria${query({ q: words.trim() || undefined })}`, undefined, signal),
    [words],
  );
  const isOriginal = ({ gameId }: Job): number => Number(gameId === stored.basedOn);
  const others = value?.items
    .filter(
      ({ id, kind, status, name }) => id !== job.id && kind === job.kind && status === 'solved' && !occasionOf(name),
    )
    .sort((a, b) => isOriginal(b) - isOriginal(a));
  return (
    <Section title="Compare with">
      <NameFilter label="Search by name" words={words} onWords={setWords} />
      <Alert error={error} />
      {others?.length === 0 && <p class="hint">No other plan of this kind was found. “Copy and change” makes one.</p>}
      <ul class="items">
        {others?.map((other) => (
          <li key={other.id}>
            <a href={address({ equilibrium: other.id, with: job.id })}>
              <b>{nameOf(other)}</b>
              {isOriginal(other) > 0 && <span class="badge">The original</span>}
              <small>{momentInWords(other.createdAt)}</small>
            </a>
          </li>
        ))}
      </ul>
    </Section>
  );
}

function settingsOf({ stored: { game }, ground, occasions }: Side): Column {
  const numbers = game as unknown as Record<string, number | undefined>;
  const listed = (names: object, inWords: (value: number) => string): Column =>
    Object.entries(names).flatMap(
      ([field, name]): Column => (numbers[field] === undefined ? [] : [[name, inWords(numbers[field])]]),
    );
  const column = [...listed(SETTINGS, amount), ...listed(SHARES, percent)];
  if ('teams' in game && typeof game.teams === 'number') column.push(['Teams', String(game.teams)]);
  for (const group of 'teams' in game && Array.isArray(game.teams) ? game.teams : [])
    column.push([
      group.name,
      [count(group.count, 'team'), ...('shift' in group ? [group.shift.join('–'), group.base ?? []].flat() : [])].join(
        ', ',
      ),
    ]);
  if (game.kind === 'targets') {
    for (const { id, label = String(id), value, detection = 1, atLeast = 0, defender, attacker } of game.targets) {
      const stakes =
        value === undefined
          ? [defender, attacker].flatMap((side) => [side?.covered ?? 0, side?.uncovered ?? 0])
          : [value];
      const rule = (['always', 'never'] as const).find((kind) => game[kind]?.map(String).includes(String(id)));
      column.push(
        [`Value of ${label}`, stakes.map(amount).join(' / ')],
        [`Chance of catching at ${label}`, percent(detection)],
        [`Cover of ${label}`, rule ?? `at least ${percent(atLeast)}`],
      );
    }
  }
  const streets = ground?.streets;
  if (streets && isStreetGame(game)) {
    const { targets, rules } = draftOf(streets, game, '');
    rules.push(...occasions.flatMap(({ stored, when }) => rulesOf(streets, stored.game as StreetGame, when, game)));
    column.push(['Entry points', String(game.sources.length)]);
    for (const { name, value } of targets)
      column.push([`Target ${name}`, game.kind === 'checkpoint' ? amount(Number(value)) : 'yes']);
    for (const { kind, name, when } of rules)
      column.push([`${kind === 'never' ? 'Never' : 'Always'} check on ${name}`, when || 'Every shift']);
  }
  return column;
}

function Table({
  title,
  sides,
  columnOf,
  onlyChanges,
}: {
  title: string;
  sides: Side[];
  columnOf(side: Side): Column;
  onlyChanges?: boolean;
}): VNode | null {
  const [one, other] = sides.map((side) => new Map(columnOf(side)));
  const names = [...new Set([...one.keys(), ...other.keys()])].filter(
    (name) => !onlyChanges || one.get(name) !== other.get(name),
  );
  const [shown, more] = useFirstRows(names);
  if (names.length === 0) return null;
  return (
    <Section title={title}>
      <table class="sides">
        <thead>
          <tr>
            <td />
            {sides.map(({ job, stored }) => (
              <th key={job.id} scope="col">
                {nameOf(stored)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((name) => (
            <tr key={name} class={one.get(name) === other.get(name) ? undefined : 'differs'}>
              <th scope="row">{name}</th>
              <td>{one.get(name) ?? '–'}</td>
              <td>{other.get(name) ?? '–'}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </Section>
  );
}

export function Comparison({ ids }: { ids: string[] }): VNode {
  const loading = useLoad((signal) =>
    Promise.all(
      ids.map(async (id): Promise<Side> => {
        const plan = await untilSolved(await loadPlan(id), () => {}, signal);
        return { ...plan, ground: await groundOf(plan.stored.game), occasions: await loadOccasions(plan.stored.id) };
      }),
    ),
  );
  const sides = loading.value;
  if (!sides) return <Pending loading={loading} />;
  const [before, after] = sides.map(({ result }) => measureOf(result));
  const [from, to] = [before, after].map(({ value }) => amount(value));
  const sitesOf = ({ result: { defender } }: Side): Column =>
    'tours' in defender
      ? []
      : defender.sites
          .toSorted((a, b) => b.probability - a.probability)
          .map((site) => [siteName(site), percent(site.probability)]);
  return (
    <Screen width="wide">
      <Title text="Two plans compared">
        {sides.map(({ job, stored }) => (
          <a key={job.id} href={address({ equilibrium: job.id })}>
            Open {nameOf(stored)}
          </a>
        ))}
      </Title>
      {sides.every(({ result }) => result.kind !== 'flow-interdiction') && before.name === after.name && (
        <section>
          <p class="verdict">
            {before.name}{' '}
            {from === to
              ? `is ${from} in both`
              : `${after.value < before.value ? 'falls' : 'rises'} from ${from} to ${to}`}
            .
          </p>
        </section>
      )}
      <Table title="What was changed" sides={sides} columnOf={settingsOf} onlyChanges />
      <Table title="Outcome" sides={sides} columnOf={({ stored, result }) => figuresOf(stored.game, result)} />
      <Table
        title="Chance of being caught"
        sides={sides}
        columnOf={({ stored, ground, result }) =>
          targetRows(stored.game, ground, exposureOf(result)).map(({ name, caught }) => [name, percent(caught)])
        }
      />
      <Table title="Where teams stand" sides={sides} columnOf={sitesOf} />
    </Screen>
  );
}
