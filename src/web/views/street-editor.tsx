/** Sets up checkpoints, or a game against smuggling, on a network. */
import type { VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import type { ImportReport } from '../../model/import.js';
import type { Point, StreetGround } from '../map/ground.js';
import { type MapTool, MapView } from '../map/map-view.js';
import { Alert, binder, ErrorAt, Field, Form, useAction } from '../parts/form.js';
import { Screen, Section, Title } from '../parts/layout.js';
import { inHand } from '../plans/files.js';
import { draftMarks } from '../plans/marking.js';
import { startSolving } from '../plans/plan.js';
import { FIRST_VALUE, fieldsOf, rulesAt, type Spot, type StreetDraft, withRule } from '../plans/street-draft.js';
import { nodesAt, type Origin, ruleNear, spotNear } from '../plans/street-search.js';
import { useDraft } from '../state.js';
import { doubtsAbout, FileReport, Rules, Spots } from './street-lists.js';

const PROMPTS = {
  entries: 'Click the junctions where an attacker can start.',
  targets: 'Click the junctions to protect.',
  never: 'Click the stretches that are never checked.',
  always: 'Click the stretches that are always checked.',
  crossing: 'Click the corners of the cordon, then the first one again. The roads into it become entries.',
  inside: 'Click the corners of the area, then the first one again. Every junction in it becomes an entry.',
};
type ToolName = keyof typeof PROMPTS;
const GOALS: [StreetDraft['goal'], string][] = [
  ['teams', 'One attacker, with a number of teams'],
  ['budget', 'One attacker, with a budget'],
  ['flow', 'A flow of smuggled goods'],
];

export function StreetEditor({
  origin,
  ground,
  start,
  report,
}: {
  origin: Origin;
  ground: StreetGround;
  start: StreetDraft;
  report?: ImportReport;
}): VNode {
  const [draft, change, handIn] = useDraft(`streets ${origin.gameId ?? origin.networkId}`, () => start);
  const [toolName, setTool] = useState<ToolName>();
  const [focus, setFocus] = useState<Point[]>();
  const outline = useAction();
  const { goal, entries, targets, rules } = draft;
  const isFlow = goal === 'flow';
  const bind = binder(draft, change);
  const doubts = useMemo(() => (report ? doubtsAbout(ground, report) : []), [ground]);
  const marks = useMemo(() => [...doubts, ...draftMarks(ground, draft)], [entries, targets, rules]);
  const onMap = { ground, onFocus: setFocus };

  function add(list: 'entries' | 'targets', spot: Spot): void {
    const isKnown = ({ nodes }: Spot): boolean => String(nodes) === String(spot.nodes);
    change((now) => (now[list].some(isKnown) ? {} : { [list]: [...now[list], { ...spot, value: FIRST_VALUE }] }));
  }
  const addEntries = (name: string, place: string): Promise<void> =>
    outline.run(async () => add('entries', { name, nodes: await nodesAt(origin, place) }));

  function toolOf(name: ToolName): MapTool {
    const common = { prompt: PROMPTS[name], onDone: () => setTool(undefined) };
    if (name === 'entries' || name === 'targets') return { ...common, onPick: (at) => add(name, spotNear(ground, at)) };
    if (name === 'never' || name === 'always')
      return { ...common, onPick: (at) => change({ rules: withRule(rules, ruleNear(ground, name, at)) }) };
    const onArea = (corners: Point[]): void => {
      setTool(undefined);
      addEntries(
        name === 'crossing' ? 'Roads into the cordon' : 'Inside the drawn area',
        `${name}:${corners.map(ground.unproject)}`,
      );
    };
    return { ...common, onArea };
  }
  const toolButton = (name: ToolName, text: string, label?: string): VNode => (
    <button
      type="button"
      aria-label={label && `${text}: ${label}`}
      aria-pressed={toolName === name}
      onClick={() => setTool(toolName === name ? undefined : name)}
    >
      {text}
    </button>
  );

  async function solve(): Promise<void> {
    const fields = { ...fieldsOf(draft), ...(origin.networkId && origin) };
    const times = new Set(
      rules.filter(({ when, kind }) => when && !(isFlow && kind === 'always')).map(({ when }) => when),
    );
    const occasions = Array.from(times, (when): [string, object] => [when, rulesAt(draft, when)]);
    const timeLimit = goal === 'teams' ? Number(draft.timeLimit) : undefined;
    await handIn(startSolving({ gameId: origin.gameId, fields, timeLimit, occasions }));
  }

  return (
    <Screen map={<MapView ground={ground} marks={marks} focus={focus} tool={toolName && toolOf(toolName)} />}>
      <Title
        text={draft.name || 'Untitled'}
        above={origin.gameId ? 'A copy to change. The first plan stays as it is' : 'New plan'}
        onRename={async (name) => change({ name })}
      />
      {report && (
        <FileReport report={report} doubts={doubts} onFocus={setFocus}>
          {inHand.storedId === origin.networkId && <a href="#import=again">Read the file differently</a>}
        </FileReport>
      )}
      <Form
        submit="Solve"
        busy="Checking…"
        onSubmit={solve}
        aside={
          !isFlow && (
            <Field
              {...bind(goal)}
              type="number"
              required
              step={goal === 'teams' ? 1 : 'any'}
              label={goal === 'teams' ? 'Teams' : 'Budget'}
            />
          )
        }
      >
        <Section title="Entries" hint={isFlow ? 'Where can goods come in?' : 'Where can an attacker come from?'}>
          {ground.streets.isSurveyed && (
            <div class="actions">
              <button type="button" onClick={() => addEntries('Edge of the map', 'map-edge')}>
                Edge of the map
              </button>
              {toolButton('crossing', 'Draw a cordon')}
              {toolButton('inside', 'Draw an area')}
            </div>
          )}
          <Spots
            {...onMap}
            origin={origin}
            noun="an entry"
            spots={entries}
            onAdd={(spot) => add('entries', spot)}
            onChange={(list) => change({ entries: list })}
          >
            {toolButton('entries', 'Pick on map', 'entries')}
          </Spots>
          <Alert error={outline.error} />
          <ErrorAt name="sources" />
        </Section>
        <Section
          title={isFlow ? 'Destinations' : 'Targets'}
          hint={isFlow ? 'Where are they delivered?' : 'What do you protect? Give more value to what matters more.'}
        >
          <Spots
            {...onMap}
            origin={origin}
            noun={isFlow ? 'a destination' : 'a target'}
            spots={targets}
            hasValues={!isFlow}
            onAdd={(spot) => add('targets', spot)}
            onChange={(list) => change({ targets: list })}
          >
            {toolButton('targets', 'Pick on map', 'targets')}
          </Spots>
          <ErrorAt name="targets" />
          <ErrorAt name="sinks" />
        </Section>
        <Section title="Rules">
          {(isFlow ? (['never'] as const) : (['never', 'always'] as const)).map((kind) => (
            <div key={kind}>
              <Rules {...onMap} kind={kind} rules={rules} onChange={(list) => change({ rules: list })}>
                {toolButton(kind, 'Pick on map', `${kind} check`)}
              </Rules>
              <ErrorAt name={kind} />
            </div>
          ))}
        </Section>
        <details open={start.goal !== 'teams'}>
          <summary>More settings</summary>
          <Field {...bind('goal')} label="Plan against" choices={GOALS} />
          <div class="grid">
            {isFlow ? (
              <>
                <Field {...bind('attackerValue')} type="number" required label="Smuggler’s gain for a unit delivered" />
                <Field {...bind('defenderValue')} type="number" required label="Your gain for a unit seized" />
              </>
            ) : (
              <Field {...bind('detection')} type="number" required min={1} max={100} label="A checkpoint catches (%)" />
            )}
            {goal === 'teams' && (
              <Field {...bind('timeLimit')} type="number" required min={1} label="Seconds to search, at most" />
            )}
          </div>
        </details>
      </Form>
    </Screen>
  );
}
