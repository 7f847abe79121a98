/** The map with its search, buttons and legend. */
import type { VNode } from 'preact';
import { useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { Search } from '../parts/search.js';
import { useLoad } from '../state.js';
import { MapEngine } from './engine.js';
import type { Ground, Point } from './ground.js';
import { MARKS, type Mark } from './marks.js';

/** So few are best seen all at once. */
const FEW_PLACES = 40;

export interface MapTool {
  prompt: string;
  onPick?(at: Point): void;
  onArea?(corners: Point[]): void;
  onDone(): void;
}

interface MapProps {
  ground: Ground;
  marks: readonly Mark[];
  /** The map moves there whenever this is a new list. */
  focus?: Point[];
  /** What the map shows at first, if not the whole. */
  frame?: Point[];
  tool?: MapTool;
}

async function tilesOfOperator(): Promise<{ url: string; credit?: string } | undefined> {
  return (await (await fetch('page/settings.json')).json()).tiles;
}

export function namesOn({ places, streets }: Ground): string[] {
  const idsServe = streets?.byName.size === 0;
  return [
    ...new Set([...(streets?.byName.keys() ?? []), ...places.flatMap(({ name, id }) => name ?? (idsServe ? id : []))]),
  ];
}

export function MapView({ ground, marks, focus, frame = [], tool }: MapProps): VNode {
  const element = useRef<HTMLDivElement>(null);
  const latestTool = useRef(tool);
  latestTool.current = tool;
  const [engine, setEngine] = useState<MapEngine>();
  const [found, setFound] = useState<Mark>();
  const [tip, setTip] = useState<{ title: string; pixel: number[] }>();
  const names = useMemo(() => namesOn(ground), [ground]);
  const { value: tiles } = useLoad(async () => (ground.isOnEarth ? tilesOfOperator() : undefined), [ground]);

  useEffect(() => {
    const made = new MapEngine(element.current as HTMLElement, ground);
    made.onClick((at) => latestTool.current?.onPick?.(at));
    made.onPoint(setTip);
    setEngine(made);
    return () => made.close();
  }, [ground]);
  useEffect(() => {
    if (frame.length > 1 && ground.places.length > FEW_PLACES) engine?.lookAt(frame, 'from afar');
  }, [engine, frame.length > 1]);
  useEffect(() => tiles && engine?.addTiles(tiles.url), [engine, tiles]);
  useEffect(() => engine?.show(found ? [...marks, found] : marks), [engine, marks, found]);
  useEffect(() => {
    if (!focus?.length) return;
    setFound(focus.length === 1 ? { kind: 'found', points: focus } : undefined);
    engine?.lookAt(focus);
    element.current?.scrollIntoView({ block: 'nearest' });
  }, [engine, focus]);
  useEffect(() => {
    if (tool) element.current?.scrollIntoView({ block: 'nearest' });
    return tool?.onArea && engine?.drawArea((corners) => latestTool.current?.onArea?.(corners));
  }, [engine, tool?.prompt]);

  function find(text: string): void {
    const lines = ground.streets?.byName.get(text)?.map((edge) => ground.lines[edge].points) ?? [];
    const points = ground.places.filter(({ name, id }) => name === text || id === text).map(({ at }) => at);
    if (lines.length + points.length === 0) throw new Error(`Nothing on this map is called “${text}”.`);
    setFound({ kind: 'found', lines, points });
    engine?.lookAt([...lines.flat(), ...points]);
  }
  const kinds = [
    ...new Set(marks.filter(({ points, lines }) => points?.length || lines?.length).map(({ kind }) => kind)),
  ];
  return (
    <section class={tool ? 'map picking' : 'map'} aria-label="Map">
      <div
        class="canvas"
        ref={element}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the map is moved with the keyboard
        tabIndex={0}
        role="application"
        aria-label="Map. Arrow keys move it; plus and minus zoom."
        onPointerLeave={() => setTip(undefined)}
      />
      <Search label="Find on the map" placeholder="Find on the map" names={names} onPick={find} />
      <div class="zoom">
        <button type="button" aria-label="Zoom in" onClick={() => engine?.zoom(1)}>
          +
        </button>
        <button type="button" aria-label="Zoom out" onClick={() => engine?.zoom(-1)}>
          −
        </button>
        <button type="button" aria-label="Show the whole map" onClick={() => engine?.lookAt()}>
          <svg width="14" height="14" viewBox="0 0 14 14" aria-hidden="true">
            <path d="M1 5V1h4M9 1h4v4M13 9v4H9M5 13H1V9" fill="none" stroke="currentColor" stroke-width="1.6" />
          </svg>
        </button>
      </div>
      {tool && (
        <p class="prompt" role="status">
          {tool.prompt}
          <button type="button" onClick={tool.onDone}>
            {tool.onArea ? 'Cancel' : 'Done'}
          </button>
        </p>
      )}
      {tip && (
        <p class="tip" role="tooltip" style={{ left: `${tip.pixel[0]}px`, top: `${tip.pixel[1]}px` }}>
          {tip.title}
        </p>
      )}
      <ul class="legend" aria-label="Legend">
        {kinds.map((kind) => (
          <li key={kind}>
            <span class={`key ${kind}`} style={{ color: MARKS[kind].color }} />
            {MARKS[kind].legend}
          </li>
        ))}
        {[ground.note, tiles?.credit].map((note) => note && <li key={note}>{note}</li>)}
      </ul>
    </section>
  );
}
