/** Small charts, made of text and boxes so that they can be read aloud too. */
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { clockTime } from '../../model/clock-time.js';

const FIRST_ROWS = 8;
const MORE_ROWS = 100;
const HOUR = 3600;
const MOST_TICKS = 6;

export interface Bar {
  name: string;
  /** Of the full length. */
  share: number;
  text: string;
  note?: string;
  isMuted?: boolean;
  onClick?(): void;
}

/** The first rows of a list, and a button for more. */
export function useFirstRows<T>(rows: readonly T[], first = FIRST_ROWS): [T[], VNode | false] {
  const [most, setMost] = useState(rows.length <= first + 4 ? first + 4 : first);
  return [
    rows.slice(0, most),
    rows.length > most && (
      <button type="button" class="plain" onClick={() => setMost(most + MORE_ROWS)}>
        Show more ({(rows.length - most).toLocaleString('en')} left)
      </button>
    ),
  ];
}

export function Bars({ bars, tone }: { bars: Bar[]; tone: 'post' | 'caught' | 'loss' }): VNode {
  const [shown, more] = useFirstRows(bars);
  return (
    <>
      <ul class={`bars ${tone}`}>
        {shown.map(({ name, share, text, note, isMuted, onClick }, i) => (
          <li key={i} class={isMuted ? 'muted' : undefined}>
            {onClick ? (
              <button type="button" class="plain" onClick={onClick}>
                {name}
              </button>
            ) : (
              <span>{name}</span>
            )}
            <b>{text}</b>
            <span class="track">
              <span style={{ width: `${100 * share}%` }} />
            </span>
            {note && <small>{note}</small>}
          </li>
        ))}
      </ul>
      {more}
    </>
  );
}

export function Columns({ bars }: { bars: Bar[] }): VNode {
  return (
    <ul class="columns">
      {bars.map(({ name, share, text, note, isMuted }) => (
        <li key={name} class={isMuted ? 'muted' : undefined}>
          <span class="track">
            <b>{text}</b>
            <span style={{ height: `${96 * share}px` }} />
          </span>
          {name}
          <small>{note}</small>
        </li>
      ))}
    </ul>
  );
}

export function Figures({ figures }: { figures: [name: string, value: string][] }): VNode {
  return (
    <dl class="figures">
      {figures.map(([name, value]) => (
        <div key={name}>
          <dt>{name}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

export interface TimelineRow {
  name: string;
  /** In seconds from midnight. */
  spans: { from: number; to: number; text: string }[];
}

export function Timeline({
  rows,
  chosen,
  onChoose,
}: {
  rows: TimelineRow[];
  chosen: number;
  onChoose(row: number): void;
}): VNode {
  const [shown, more] = useFirstRows(rows);
  const spans = shown.flatMap((row) => row.spans);
  const first = Math.floor(Math.min(...spans.map(({ from }) => from)) / HOUR);
  const hours = Math.max(1, Math.ceil(Math.max(...spans.map(({ to }) => to)) / HOUR) - first);
  const step = Math.ceil(hours / MOST_TICKS);
  const width = (seconds: number): string => `${(100 * seconds) / HOUR / hours}%`;
  return (
    <div class="timeline">
      <div class="axis" aria-hidden="true">
        {Array.from({ length: Math.ceil(hours / step) }, (_, i) => (
          <span key={i} style={{ left: width(i * step * HOUR) }}>
            {clockTime(((first + i * step) % 24) * HOUR)}
          </span>
        ))}
      </div>
      {shown.map(({ name, spans }, i) => (
        <button key={i} type="button" aria-pressed={i === chosen} onClick={() => onChoose(i)}>
          <span>{name}</span>
          <span class="track">
            {spans.map(({ from, to, text }, j) => (
              <span key={j} title={text} style={{ left: width(from - first * HOUR), width: width(to - from) }} />
            ))}
          </span>
        </button>
      ))}
      {more}
    </div>
  );
}
