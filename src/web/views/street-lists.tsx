/** The lists in the street editor: what is doubtful in the file, entries and targets, and rules. */
import type { ComponentChildren, VNode } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { DisjointSets } from '../../core/graph/disjoint-sets.js';
import type { ImportReport } from '../../model/import.js';
import { count } from '../../model/wording.js';
import { locator, type Point, type StreetGround } from '../map/ground.js';
import { namesOn } from '../map/map-view.js';
import type { Mark } from '../map/marks.js';
import { Field, Remove } from '../parts/form.js';
import { Notes } from '../parts/layout.js';
import { Search } from '../parts/search.js';
import { shapeOf } from '../plans/marking.js';
import { OCCASIONS } from '../plans/plan.js';
import { nodeNames, type Rule, type Spot, withRule, wordsFor } from '../plans/street-draft.js';
import { type Origin, ruleFor, spotsCalled, stretchesOf } from '../plans/street-search.js';
import { changedAt } from '../state.js';

const MOST_MARKED_PIECES = 100;
/** Nearly every map has these warnings, or they are marked on it. */
const ROUTINE = [
  'defaults-used',
  'unused-columns',
  'ids-repeat',
  'ways-skipped',
  'ways-cut',
  'two-way-merged',
  'several-parts',
  'loose-ends',
];
const ONE_WAY_CHECKS =
  'A checkpoint on a two-way street stops one direction only. To have it stop both, read the file differently.';

interface OnMap {
  ground: StreetGround;
  onFocus(points: Point[]): void;
}

/** Loose ends, and the pieces that are not joined to the largest. */
export function doubtsAbout(ground: StreetGround, { looseEnds = [] }: ImportReport): Mark[] {
  const { net } = ground.streets;
  const sets = new DisjointSets(net.nodeIds.length);
  for (const [edge, from] of net.from.entries()) sets.join(from, net.to[edge]);
  const pieces = new Map<number, Point[][]>();
  for (const [edge, { points }] of ground.lines.entries()) {
    const piece = sets.find(net.from[edge]);
    pieces.get(piece)?.push(points) ?? pieces.set(piece, [points]);
  }
  const apart = [...pieces.entries()].sort(([, a], [, b]) => b.length - a.length).slice(1, 1 + MOST_MARKED_PIECES);
  // Beside street names, the number of a node tells a planner nothing.
  const hasNames = ground.streets.byName.size > 0;
  const names = nodeNames(ground.streets, [
    ...looseEnds.map(({ node }) => node),
    ...apart.map(([node]) => net.nodeIds[node]),
  ]).map((name) => (hasNames ? name.replace(/^Node .*/, 'A road without a name').replace(/ at node .*/, '') : name));
  const locate = locator(ground);
  return [
    ...looseEnds.map(
      ({ node, metres }, i): Mark => ({
        kind: 'doubt',
        points: locate([node]),
        title: `${names[i]} ends ${Number(metres.toPrecision(2))} m short of another street`,
      }),
    ),
    ...apart.map(
      ([node, lines], i): Mark => ({
        kind: 'doubt',
        lines,
        weight: 0.2,
        points: [ground.places[node].at],
        title: `${names[looseEnds.length + i]} is not joined to the rest`,
      }),
    ),
  ];
}

export function FileReport({
  report,
  doubts,
  onFocus,
  children,
}: Pick<OnMap, 'onFocus'> & { report: ImportReport; doubts: Mark[]; children: ComponentChildren }): VNode {
  const routine = report.warnings.filter(({ code }) => ROUTINE.includes(code));
  const notable = report.warnings.filter(({ code }) => !ROUTINE.includes(code));
  const notes = doubts.length + notable.length;
  return (
    <details class={notes > 0 ? 'report doubtful' : 'report'}>
      <summary>
        {count(report.nodeCount, 'junction')} ·{' '}
        {doubts.length > 0
          ? `${count(doubts.length, 'doubt')} on the map`
          : notes > 0
            ? `${count(notes, 'note')} about the file`
            : 'no doubts about the file'}
      </summary>
      {doubts.length > 0 && <p class="hint">A gap in the drawing makes the place behind it look safe.</p>}
      <ul class="links">
        {doubts.map(({ title, points = [] }, i) => (
          <li key={i}>
            <button type="button" class="plain" onClick={() => onFocus([...points])}>
              {title}
            </button>
          </li>
        ))}
      </ul>
      <Notes
        warnings={notable.map(({ code, detail }) => ({ detail: code === 'two-way-apart' ? ONE_WAY_CHECKS : detail }))}
      />
      <details>
        <summary>How the file was read</summary>
        <Notes warnings={routine} />
      </details>
      {children}
    </details>
  );
}

interface SpotsProps extends OnMap {
  origin: Origin;
  noun: string;
  spots: Spot[];
  hasValues?: boolean;
  onAdd(spot: Spot): void;
  onChange(spots: Spot[]): void;
  children: ComponentChildren;
}

export function Spots({
  ground,
  origin,
  noun,
  spots,
  hasValues,
  onAdd,
  onChange,
  onFocus,
  children,
}: SpotsProps): VNode {
  const names = useMemo(() => namesOn(ground), [ground]);
  const [candidates, setCandidates] = useState<(Spot & { near?: string })[]>([]);
  const show = ({ nodes }: Spot): void => onFocus(locator(ground)(nodes));
  async function find(name: string): Promise<void> {
    const found = await spotsCalled(origin, ground.streets, name);
    setCandidates(found.length > 1 ? found : []);
    if (found.length === 1) onAdd(found[0]);
  }
  return (
    <>
      <div class="actions">
        <Search
          label={`Add ${noun}`}
          placeholder={ground.streets.byName.size > 0 ? 'Street, or A & B for a corner' : 'Name or number'}
          names={names}
          onPick={find}
        />
        {children}
      </div>
      {candidates.length > 0 && (
        <div class="choice" role="status">
          Several places are called {candidates[0].name}. Which one?
          {candidates.map(({ near, ...spot }, i) => (
            <button
              key={i}
              type="button"
              class="plain"
              onFocus={() => show(spot)}
              onPointerEnter={() => show(spot)}
              onClick={() => {
                setCandidates([]);
                onAdd(spot);
              }}
            >
              {near} ({count(spot.nodes.length, 'junction')})
            </button>
          ))}
        </div>
      )}
      <ul class="rows">
        {spots.map((spot, i) => (
          <li key={spot.name + spot.nodes[0]}>
            <button type="button" class="plain name" onClick={() => show(spot)}>
              {spot.name}
            </button>
            {hasValues && <small aria-hidden="true">value</small>}
            {hasValues ? (
              <Field
                name={`value-${i}`}
                type="number"
                bare
                required
                label={`Value of ${spot.name}`}
                value={spot.value ?? ''}
                onValue={(value) => onChange(changedAt(spots, i, { value }))}
              />
            ) : (
              spot.nodes.length > 1 && <small>{count(spot.nodes.length, 'point')}</small>
            )}
            <Remove what={spot.name} onClick={() => onChange(spots.toSpliced(i, 1))} />
          </li>
        ))}
      </ul>
    </>
  );
}

function RuleRow({
  ground,
  rule,
  onFocus,
  onChange,
  onRemove,
}: OnMap & { rule: Rule; onChange(changes: Partial<Rule>): void; onRemove(): void }): VNode {
  const { kind, name, sites, when } = rule;
  const stretches = useMemo(() => {
    const ids = kind === 'always' ? stretchesOf(ground.streets, name) : [];
    return wordsFor(ground.streets, ids)
      .map((place, i) => [ids[i], place.replace(`${name} `, '')] as const)
      .sort((a, b) => a[1].localeCompare(b[1]));
  }, [kind, name]);
  return (
    <li>
      <button type="button" class="plain name" onClick={() => onFocus(sites.flatMap((id) => shapeOf(ground, id)))}>
        {name}
      </button>
      <Field
        name="when"
        bare
        label={`When ${name} is ${kind} checked`}
        value={when}
        onValue={(value) => onChange({ when: value })}
        choices={[['', 'Every shift'], ...OCCASIONS.map((text) => [text, text] as const)]}
      />
      <Remove what={`the rule for ${name}`} onClick={onRemove} />
      {stretches.length > 1 && (
        <Field
          name="stretch"
          bare
          label={`Where on ${name}`}
          value={sites[0]}
          choices={stretches}
          onValue={(id) => onChange({ sites: [id] })}
        />
      )}
    </li>
  );
}

export function Rules({
  kind,
  rules,
  onChange,
  children,
  ...onMap
}: OnMap & { kind: Rule['kind']; rules: Rule[]; onChange(rules: Rule[]): void; children: ComponentChildren }): VNode {
  const { streets } = onMap.ground;
  const names = useMemo(() => (streets.byName.size > 0 ? [...streets.byName.keys()] : streets.net.edgeIds), [streets]);
  const label = kind === 'never' ? 'Never check on' : 'Always check on';
  return (
    <>
      <h3>{label}</h3>
      <div class="actions">
        <Search
          label={label}
          placeholder="Street"
          names={names}
          onPick={(name) => onChange(withRule(rules, ruleFor(streets, kind, name)))}
        />
        {children}
      </div>
      <ul class="rows">
        {rules.map(
          (rule, i) =>
            rule.kind === kind && (
              <RuleRow
                key={i}
                {...onMap}
                rule={rule}
                onChange={(changes) => onChange(changedAt(rules, i, changes))}
                onRemove={() => onChange(rules.toSpliced(i, 1))}
              />
            ),
        )}
      </ul>
    </>
  );
}
