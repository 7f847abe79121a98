/** A stored decomposition. The page cannot make one, but a link to one shows what it found. */
import type { VNode } from 'preact';
import type { DecompositionResult } from '../../games/decomposition/schema.js';
import { amount, percent } from '../../model/figures.js';
import type { Job } from '../../store/jobs.js';
import { follow, Refusal, read } from '../api.js';
import { Bars } from '../parts/charts.js';
import { Pending, Screen, Section, Title } from '../parts/layout.js';
import { nameOf } from '../plans/plan.js';
import { useLoad } from '../state.js';
import { siteBars } from './outcome.js';

export function Decomposition({ id }: { id: string }): VNode {
  const loading = useLoad(async (signal) => {
    await follow(`decompositions/${encodeURIComponent(id)}`, () => {}, signal);
    const { result, ...job } = await read<Job & { result?: DecompositionResult }>('decompositions', id);
    if (!result) throw new Refusal(job.error ?? { detail: 'It was stopped before it had a result.' });
    return { job, result };
  });
  if (!loading.value) return <Pending loading={loading} />;
  const { job, result } = loading.value;
  return (
    <Screen>
      <Title text={nameOf(job)} above="Decomposition" />
      {result.feasible ? (
        <>
          <Section title="How often each is chosen">
            <Bars tone="post" bars={siteBars(result.sites)} />
          </Section>
          {result.strategy && (
            <Section title="The sets that can be drawn">
              <Bars
                tone="caught"
                bars={result.strategy.map(({ inspect, probability }) => ({
                  name: inspect.join(', ') || 'None',
                  share: probability,
                  text: percent(probability),
                }))}
              />
            </Section>
          )}
        </>
      ) : (
        <Section title="These shares cannot meet the requirements">
          <p>
            {'violated' in result
              ? `Those of ${result.violated.elements.join(', ')} add up to ${amount(result.violated.marginalSum)}, and ${amount(result.violated.requirement)} is required.`
              : 'Each set has enough by itself, but no way of drawing serves them all.'}
          </p>
        </Section>
      )}
    </Screen>
  );
}
