/** What a plan achieves, and where its teams stand. */
import type { ComponentChildren, VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { amount, percent } from '../../model/figures.js';
import type { Site } from '../../model/strategy.js';
import { read, saveFile, send } from '../api.js';
import { type Ground, locator, type Point } from '../map/ground.js';
import { type Bar, Bars, Figures } from '../parts/charts.js';
import { Alert, useAction } from '../parts/form.js';
import { Notes, Section } from '../parts/layout.js';
import { siteFinder } from '../plans/marking.js';
import { nameOf, type SolvedPlan } from '../plans/plan.js';
import { notesOn } from '../plans/plan-notes.js';
import { exposureOf, figuresOf, siteName, targetRows } from '../plans/reading.js';
import { useLoad, useMayPlan } from '../state.js';
import { WhatIf } from './what-if.js';

export function siteBars(sites: readonly Site[], onClick?: (site: Site) => void): Bar[] {
  return sites
    .toSorted((a, b) => b.probability - a.probability)
    .map((site) => ({
      name: siteName(site),
      share: site.probability,
      text: percent(site.probability),
      onClick: onClick && (() => onClick(site)),
    }));
}

export function Outcome({
  plan,
  ground,
  onFocus,
  children,
}: {
  plan: SolvedPlan;
  ground?: Ground;
  onFocus(points: Point[]): void;
  children: ComponentChildren;
}): VNode {
  const { job, stored, result } = plan;
  const { exact, gap } = result.certificate;
  const mayPlan = useMayPlan();
  const saving = useAction();
  const targets = useMemo(() => targetRows(stored.game, ground, exposureOf(result)), [plan]);
  // For teams at sites, the figures and the bars say all that the sentences would.
  const hasStory = result.kind !== 'checkpoint' && result.kind !== 'targets';
  const { value: story } = useLoad(async () =>
    hasStory ? read<{ outcome: string[] }>('equilibria', job.id, '/summary') : undefined,
  );
  const notes = useMemo(() => notesOn(plan, ground?.streets), [plan]);
  const save = (format: string): Promise<void> =>
    saving.run(async () =>
      saveFile(
        await (await send('GET', `equilibria/${job.id}?format=${format}`)).blob(),
        `${nameOf(stored)}.${format}`,
      ),
    );
  return (
    <>
      <section aria-label="Outcome">
        <Figures figures={figuresOf(stored.game, result)} />
        <p class={exact ? 'proof' : 'proof open'}>
          <b>{exact ? 'Proven best.' : 'Not proven best.'}</b>{' '}
          {exact
            ? 'No plan does better against someone who knows these odds.'
            : `The search stopped early; the best plan is at most ${amount(gap)} better.`}
        </p>
        <Notes warnings={notes} />
      </section>
      {children}
      {targets.length > 0 && (
        <Section
          title="Chance of being caught"
          hint={`${result.kind === 'targets' ? 'At each site' : 'On the best way to each target'}. The most tempting come first.`}
        >
          <Bars
            tone="caught"
            bars={targets
              .toSorted((a, b) => Math.fround(b.gain) - Math.fround(a.gain))
              .map(({ name, ids, caught }) => ({
                name,
                share: caught,
                text: percent(caught),
                onClick: ground && (() => onFocus(locator(ground)(ids))),
              }))}
          />
        </Section>
      )}
      {mayPlan && <WhatIf plan={plan} />}
      {!('tours' in result.defender) && (
        <Section
          title="Where teams stand"
          hint={
            result.defender.sites.length > 0
              ? 'The share of shifts in which each place is checked.'
              : 'Nowhere: no check would change the outcome.'
          }
        >
          <Bars
            tone="post"
            bars={siteBars(result.defender.sites, ground && ((site) => onFocus(siteFinder(ground)(site))))}
          />
          <div class="actions">
            <button type="button" onClick={() => save('csv')}>
              Download as a table
            </button>
            {ground?.streets?.isSurveyed && (
              <button type="button" onClick={() => save('geojson')}>
                Download for a GIS
              </button>
            )}
          </div>
          <Alert error={saving.error} />
        </Section>
      )}
      {/* It can take seconds to come, and at the end it moves nothing from under the pointer. */}
      {story && (
        <Section title="In words">
          {story.outcome.map((sentence) => (
            <p key={sentence}>{sentence}</p>
          ))}
        </Section>
      )}
    </>
  );
}
