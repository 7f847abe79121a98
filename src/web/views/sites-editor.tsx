/** The table of sites, to correct before it is solved. */
import type { VNode } from 'preact';
import type { Target, TargetsGame } from '../../games/targets/schema.js';
import { count } from '../../model/wording.js';
import { fault } from '../api.js';
import { useFirstRows } from '../parts/charts.js';
import { binder, ErrorAt, Field, Form, Remove } from '../parts/form.js';
import { Notes, Screen, Section, Title } from '../parts/layout.js';
import { inHand } from '../plans/files.js';
import { type StoredGame, startSolving, tooFewTeams } from '../plans/plan.js';
import { changedAt, useDraft } from '../state.js';
import { asPercentage, asShare, listInWords } from '../words.js';

const FIRST_ROWS = 50;
const TIME_LIMIT = 30;
const STAKES = {
  'defender/uncovered': 'You, if missed',
  'defender/covered': 'You, if caught',
  'attacker/uncovered': 'Attacker, if missed',
  'attacker/covered': 'Attacker, if caught',
};
type Stake = keyof typeof STAKES;

type Row = Record<'label' | 'value' | 'detection' | 'atLeast' | 'rule' | Stake, string> & { site: Target };

function rowOf(site: Target, { always = [], never = [] }: Pick<TargetsGame, 'always' | 'never'>): Row {
  const isIn = (ids: (string | number)[]): boolean => ids.some((id) => String(id) === String(site.id));
  const { defender, attacker } = site;
  return {
    site,
    label: site.label ?? String(site.id),
    value: String(site.value ?? ''),
    detection: asPercentage(site.detection),
    atLeast: asPercentage(site.atLeast),
    rule: isIn(always) ? 'always' : isIn(never) ? 'never' : '',
    'defender/uncovered': String(defender?.uncovered ?? ''),
    'defender/covered': String(defender?.covered ?? ''),
    'attacker/uncovered': String(attacker?.uncovered ?? ''),
    'attacker/covered': String(attacker?.covered ?? ''),
  };
}

function targetOf(row: Row): Target {
  const stakes = (side: 'defender' | 'attacker'): Target['defender'] => ({
    covered: Number(row[`${side}/covered`]),
    uncovered: Number(row[`${side}/uncovered`]),
  });
  const payoffs = row.site.defender
    ? { defender: stakes('defender'), attacker: stakes('attacker') }
    : { value: Number(row.value) };
  return {
    ...row.site,
    ...payoffs,
    label: row.label,
    detection: asShare(row.detection),
    atLeast: asShare(row.atLeast),
  };
}

/** `teams` is left out where a team's post may cover several sites. */
function checkRules(rows: Row[], teams = Infinity): void {
  const barred = rows.findIndex(({ rule, atLeast }) => rule === 'never' && Number(atLeast) > 0);
  if (barred >= 0) throw fault(`targets/${barred}/atLeast`, 'The rule says never. Clear one of the two.');
  const percentOf = ({ rule, atLeast }: Row): number => (rule === 'always' ? 100 : Number(atLeast));
  const ruled = rows.filter((row) => percentOf(row) > 0);
  const needed = Number((ruled.reduce((sum, row) => sum + percentOf(row), 0) / 100).toFixed(3));
  if (needed > teams)
    throw tooFewTeams(
      'always',
      `The cover that you ask for at ${listInWords(ruled.map(({ label }) => label))}`,
      needed,
      teams,
    );
}

function SiteRow({
  row,
  position,
  stakes,
  onChange,
  onRemove,
}: {
  row: Row;
  position: number;
  stakes: Stake[];
  onChange(changes: Partial<Row>): void;
  onRemove(): void;
}): VNode {
  const bind = binder(row, onChange, `targets/${position}/`);
  const name = row.label || 'the new site';
  return (
    <tr>
      <td>
        <Field {...bind('label')} bare required label={`Name of site ${position + 1}`} />
      </td>
      <td data-name="Value">
        {!row.site.defender && <Field {...bind('value')} bare required type="number" label={`Value of ${name}`} />}
      </td>
      {stakes.map((stake) => (
        <td key={stake} data-name={STAKES[stake]}>
          {row.site.defender && (
            <Field {...bind(stake)} bare required type="number" min={undefined} label={`${STAKES[stake]} at ${name}`} />
          )}
        </td>
      ))}
      <td data-name="Catches (%)">
        <Field
          {...bind('detection')}
          bare
          type="number"
          min={0.01}
          max={100}
          placeholder="100"
          label={`Chance of catching at ${name}`}
        />
      </td>
      <td data-name="At least (%)">
        <Field {...bind('atLeast')} bare type="number" max={100} label={`Least cover of ${name}`} />
      </td>
      <td data-name="Rule">
        <Field
          {...bind('rule')}
          bare
          label={`Rule for ${name}`}
          choices={[
            ['', '–'],
            ['always', 'Always'],
            ['never', 'Never'],
          ]}
        />
      </td>
      <td>
        <Remove what={name} onClick={onRemove} />
      </td>
    </tr>
  );
}

export function SitesEditor({
  stored: { id, game, warnings, mapping },
  name,
}: {
  stored: StoredGame<TargetsGame>;
  name: string;
}): VNode {
  const groups = Array.isArray(game.teams) ? game.teams : undefined;
  const [draft, change, handIn] = useDraft(`sites ${id}`, () => ({
    name,
    counts: (groups?.map((group) => group.count) ?? [game.teams]).map(String),
    rows: game.targets.map((site) => rowOf(site, game)),
  }));
  const { rows, counts } = draft;
  const [shown, more] = useFirstRows(rows, FIRST_ROWS);
  const stakes = rows.some(({ site }) => site.defender) ? (Object.keys(STAKES) as Stake[]) : [];

  async function solve(): Promise<void> {
    checkRules(rows, groups ? undefined : Number(counts[0]));
    const [always, never] = ['always', 'never'].map((rule) =>
      rows.filter((row) => row.rule === rule).map(({ site }) => site.id),
    );
    const teams = groups?.map((group, i) => ({ ...group, count: Number(counts[i]) })) ?? Number(counts[0]);
    await handIn(
      startSolving({
        gameId: id,
        timeLimit: TIME_LIMIT,
        fields: { name: draft.name, targets: rows.map(targetOf), teams, always, never },
      }),
    );
  }
  const teamFields = counts.map((value, i) => (
    <Field
      key={i}
      name={groups ? `teams/${i}` : 'teams'}
      type="number"
      step={1}
      required
      label={groups?.[i].name ?? 'Teams'}
      value={value}
      onValue={(next) => change({ counts: counts.with(i, next) })}
    />
  ));
  return (
    <Screen width="wide">
      <Title text={draft.name} above="New plan · Site cover" onRename={async (next) => change({ name: next })}>
        {mapping && inHand.storedId === id && <a href="#import=again">Read the file differently</a>}
      </Title>
      <Form submit="Solve" busy="Checking…" onSubmit={solve} aside={teamFields}>
        <Section
          title={count(rows.length, 'site')}
          hint="The value is what an attack would cost you. Correct anything that is wrong."
        >
          <Notes warnings={warnings} />
          <table class="sheet">
            <thead>
              <tr>
                {[
                  'Site',
                  'Value',
                  ...stakes.map((stake) => STAKES[stake]),
                  'A team catches (%)',
                  'Cover at least (%)',
                  'Rule',
                ].map((text) => (
                  <th key={text} scope="col">
                    {text}
                  </th>
                ))}
                <td />
              </tr>
            </thead>
            <tbody>
              {shown.map((row, i) => (
                <SiteRow
                  key={row.site.id}
                  row={row}
                  position={i}
                  stakes={stakes}
                  onChange={(changes) => change({ rows: changedAt(rows, i, changes) })}
                  onRemove={() => change({ rows: rows.toSpliced(i, 1) })}
                />
              ))}
            </tbody>
          </table>
          <ErrorAt name="always" />
          <ErrorAt name="never" />
          {more || (
            <button
              type="button"
              onClick={() =>
                change({ rows: [...rows, rowOf({ id: `added-${Date.now().toString(36)}`, label: '' }, {})] })
              }
            >
              Add a site
            </button>
          )}
        </Section>
      </Form>
    </Screen>
  );
}
