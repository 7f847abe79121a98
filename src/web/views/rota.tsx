/** How much worse the present rota is than the plan, and why. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { Audit, Pattern } from '../../model/audit.js';
import { amount, percent } from '../../model/figures.js';
import { call, query, Refusal } from '../api.js';
import type { Ground } from '../map/ground.js';
import { Bars } from '../parts/charts.js';
import { Drop } from '../parts/drop.js';
import { Alert, Field } from '../parts/form.js';
import { Notes, Section } from '../parts/layout.js';
import type { SolvedPlan } from '../plans/plan.js';
import { exposureOf, targetRows } from '../plans/reading.js';
import { useLoad } from '../state.js';

const HABITS: Record<Pattern['knows'], string> = {
  weekday: 'It repeats by the day of the week',
  shift: 'It repeats by the shift',
  previous: 'One shift gives away the next',
};
const MOST_GAPS = 3;

function Findings({ audit, plan, ground }: { audit: Audit; plan: SolvedPlan; ground?: Ground }): VNode {
  const { patterns = [], equilibrium } = audit;
  const loss = ({ defender }: Audit['payoffs']): number => 0 - defender;
  const best = loss(plan.result.payoffs);
  const fair = equilibrium ? loss(equilibrium.drawn) : best;
  const watched = Math.max(loss(audit.payoffs), ...patterns.map(({ payoffs }) => loss(payoffs)));
  const rows: [string, number, boolean][] = [
    ...(patterns.length > 0
      ? [['Present rota, once its habits are known', watched, false] as [string, number, boolean]]
      : []),
    ['Present rota', loss(audit.payoffs), false],
    ['As many shifts drawn from this plan', fair, true],
    ['This plan in the long run', best, true],
  ];
  const most = Math.max(...rows.map(([, value]) => Math.abs(value))) || 1;
  const planned = targetRows(plan.stored.game, ground, exposureOf(plan.result));
  const gaps = targetRows(plan.stored.game, ground, audit.exposure)
    .map((row, i) => ({ ...row, wanted: planned[i]?.caught ?? 0 }))
    .filter(({ caught, wanted }) => wanted - caught > 0.005)
    .sort((a, b) => b.gain - a.gain)
    .slice(0, MOST_GAPS);
  return (
    <>
      <Section title="How much worse is it?">
        <p class="verdict" role="status">
          {watched <= fair
            ? 'It does no worse than a roster of the same length drawn from this plan.'
            : `The expected loss is ${amount(watched)}, against ${amount(fair)} for a roster from this plan${fair > 0 ? `: ${Math.round(100 * (watched / fair - 1))}% more` : ''}.`}
        </p>
        <Bars
          tone="loss"
          bars={rows.map(([name, value, isMuted]) => ({
            name,
            share: Math.abs(value) / most,
            text: amount(value),
            isMuted,
          }))}
        />
      </Section>
      <Section title="Why">
        <ul class="reasons">
          {patterns.map(({ knows, worst }) => (
            <li key={knows}>
              <b>{HABITS[knows]}.</b> An attacker who waits for the best case (
              {knows === 'previous' && 'after a shift at '}
              {worst.when}) costs you {amount(loss(worst.payoffs))}.
            </li>
          ))}
          {gaps.map(({ name, caught, wanted }) => (
            <li key={name}>
              <b>{name} has too little cover.</b> The chance of being caught there is {percent(caught)}; the plan makes
              it {percent(wanted)}.
            </li>
          ))}
          {patterns.length === 0 && (
            <li>No habit stands out from chance. A short rota shows only the plainest ones.</li>
          )}
        </ul>
        <Notes warnings={audit.warnings} />
      </Section>
    </>
  );
}

export function Rota({ plan, ground }: { plan: SolvedPlan; ground?: Ground }): VNode {
  const [file, setFile] = useState<File>();
  const [dateOrder, setDateOrder] = useState('');
  const { value, error } = useLoad(
    async (signal) => {
      const path = `games/${plan.stored.id}/audits${query({ dateOrder: dateOrder || undefined })}`;
      return file && { file, audit: await call<Audit>('POST', path, file, signal) };
    },
    [file, dateOrder],
  );
  const isOrderUnclear = error instanceof Refusal && error.field === 'dateOrder';
  const audit = value?.file === file ? value?.audit : undefined;
  return (
    <>
      {audit && <Findings audit={audit} plan={plan} ground={ground} />}
      <Section
        title={audit ? 'Another rota' : 'How good is the rota that you use now?'}
        hint="A spreadsheet with the dates, and the places checked on each. It is not stored."
      >
        <Drop
          label="Choose the rota"
          onFiles={([next]) => {
            setFile(next);
            setDateOrder('');
          }}
        >
          <p>Drop it here, or</p>
        </Drop>
        {file && !audit && !error && (
          <p class="waiting" role="status">
            Looking for its weak points…
          </p>
        )}
        <Alert error={isOrderUnclear ? new Error('Its dates can be read in two ways.') : error} />
        {(dateOrder || isOrderUnclear) && (
          <Field
            name="dateOrder"
            label="01/02/2027 means"
            value={dateOrder}
            onValue={setDateOrder}
            choices={[
              ['', 'Choose'],
              ['dmy', '1 February'],
              ['mdy', 'January 2'],
            ]}
          />
        )}
      </Section>
    </>
  );
}
