/** A solve that is under way, or that ended without a plan. */
import type { VNode } from 'preact';
import { amount } from '../../model/figures.js';
import type { Job } from '../../store/jobs.js';
import { Alert, useAction } from '../parts/form.js';
import { Section } from '../parts/layout.js';
import { useMayPlan } from '../state.js';

const PHASES = {
  preparing: 'Preparing',
  solving: 'Searching for the best plan',
  decomposing: 'Dealing the plan out to shifts',
  certifying: 'Checking the plan',
};

export function Solving({
  job: { progress, options, kind, status },
  onStop,
}: {
  job: Job;
  onStop(): Promise<unknown>;
}): VNode {
  const stopping = useAction();
  const mayPlan = useMayPlan();
  const { phase = 'preparing', lower, upper, payoffOf, seconds = 0 } = progress ?? {};
  const bounded = payoffOf ? 'Your result' : kind === 'fare-inspection' ? 'The revenue lost' : 'The expected loss';
  return (
    <Section title="Solving">
      <p role="status">{status === 'queued' ? 'Waiting for its turn' : PHASES[phase]}…</p>
      <progress aria-label="Time used" {...(options.timeLimit && { max: options.timeLimit, value: seconds })} />
      <p>
        {Math.floor(seconds)} s used{options.timeLimit && ` of at most ${amount(options.timeLimit)}`}.
        {lower !== undefined &&
          upper !== undefined &&
          ` ${bounded} lies between ${amount(lower)} and ${amount(upper)}.`}
      </p>
      <p class="hint">You can leave or reload this page. The solve goes on.</p>
      {mayPlan && (
        <button type="button" onClick={() => stopping.run(onStop)}>
          Stop solving
        </button>
      )}
      <Alert error={stopping.error} />
    </Section>
  );
}
