/** A plan's tours along the day. */
import type { VNode } from 'preact';
import type { GameResult } from '../../games/kinds.js';
import { clockTime } from '../../model/clock-time.js';
import { percent } from '../../model/figures.js';
import { DAY_SECONDS } from '../../model/roster.js';
import { count } from '../../model/wording.js';
import { type Bar, Bars, Timeline } from '../parts/charts.js';
import { Section } from '../parts/layout.js';
import type { Tour } from '../plans/tours.js';

export function Steps({ steps }: { steps: { time: string; text: string }[] }): VNode {
  return (
    <ol class="steps">
      {steps.map(({ time, text }, i) => (
        <li key={i}>
          <time>{time}</time> {text}
        </li>
      ))}
    </ol>
  );
}

const onClock = (seconds: number): string => clockTime(seconds % DAY_SECONDS).slice(0, 5);

function payingByHour(result: GameResult): Bar[] {
  const rows = result.kind === 'fare-inspection' ? result.compliance.filter(({ riders }) => riders > 0) : [];
  return [...new Set(rows.map(({ hour }) => hour))]
    .sort((a, b) => a - b)
    .map((hour) => {
      const own = rows.filter((row) => row.hour === hour);
      const share =
        own.reduce((sum, row) => sum + row.riders * row.paying, 0) / own.reduce((sum, row) => sum + row.riders, 0);
      return { name: `From ${onClock(3600 * hour)}`, share, text: percent(share) };
    });
}

export function Tours({
  tours,
  result,
  chosen,
  onChoose,
}: {
  tours: Tour[];
  result: GameResult;
  chosen: number;
  onChoose(tour: number): void;
}): VNode {
  const paying = payingByHour(result);
  return (
    <>
      <Section
        title="Tours along the day"
        hint={`Each day is drawn from ${count(tours.length, 'tour')}. These are the likeliest; choose one to follow it.`}
      >
        <Timeline
          rows={tours.map(({ team, probability, spans }) => ({ name: `${team} · ${percent(probability)}`, spans }))}
          chosen={chosen}
          onChoose={onChoose}
        />
        <Steps
          steps={tours[chosen].spans.map(({ from, to, text }) => ({ time: `${onClock(from)}–${onClock(to)}`, text }))}
        />
      </Section>
      {paying.length > 0 && (
        <Section title="Riders who find it cheaper to pay">
          <Bars tone="caught" bars={paying} />
        </Section>
      )}
    </>
  );
}
