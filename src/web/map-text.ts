/** The text on the map: labels and the tooltip. */
import type Sigma from 'sigma';
import { byId, make } from './dom.js';
import type { Point } from './positions.js';

const LONGEST_LABEL = 28;
const LINE_HEIGHT = 14;

/** Draws each label above its mark, or else below, or else not at all, so that none covers another. */
export class Labels {
  private taken: (Point & { half: number })[] = [];

  readonly startFrame = (): void => {
    this.taken = [];
  };

  readonly draw = (
    context: CanvasRenderingContext2D,
    { x, y, size, label }: Point & { size: number; label: string | null },
  ): void => {
    if (!label) return;
    const text = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 1)}…` : label;
    Object.assign(context, {
      font: '600 12px system-ui, sans-serif',
      textAlign: 'center',
      lineJoin: 'round',
      lineWidth: 4,
      strokeStyle: '#fafbfc',
      fillStyle: '#1b2733',
    });
    const [half, width] = [context.measureText(text).width / 2 + 3, context.canvas.clientWidth];
    const centre = x > 0 && x < width ? Math.min(Math.max(x, half), width - half) : x;
    const isFree = (line: number): boolean =>
      this.taken.every((box) => Math.abs(box.y - line) > LINE_HEIGHT || Math.abs(box.x - centre) > box.half + half);
    const line = [y - size - 6, y + size + LINE_HEIGHT].find(isFree);
    if (line === undefined) return;
    this.taken.push({ x: centre, y: line, half });
    context.strokeText(text, centre, line);
    context.fillText(text, centre, line);
  };
}

export function showTooltip([title, ...lines]: readonly string[], { x, y }: Point): void {
  const tooltip = byId('tooltip');
  tooltip.replaceChildren(make('strong', {}, title), ...lines.map((line) => make('div', {}, line)));
  tooltip.hidden = false;
  const frame = byId('map');
  tooltip.style.left = `${Math.max(0, Math.min(x + 14, frame.clientWidth - tooltip.offsetWidth))}px`;
  tooltip.style.top = `${y + 14 + tooltip.offsetHeight > frame.clientHeight ? y - 14 - tooltip.offsetHeight : y + 14}px`;
}

function hideTooltip(): void {
  byId('tooltip').hidden = true;
}

/**
 * Sigma reports a node once, when the pointer enters it, and not again after a zoom or a return from outside the map.
 * So we remember what it last reported, and show that at every move.
 */
export function showFactsOnHover<N extends { facts: string[] }, E extends { facts: string[] }>(
  renderer: Sigma<N, E>,
): void {
  const under: { node?: string; edge?: string } = {};
  renderer.on('enterNode', ({ node }) => Object.assign(under, { node }));
  renderer.on('enterEdge', ({ edge }) => Object.assign(under, { edge }));
  renderer.on('leaveNode', ({ event }) => event.original.type === 'mouseleave' || delete under.node);
  renderer.on('leaveEdge', ({ event }) => event.original.type === 'mouseleave' || delete under.edge);
  renderer.getMouseCaptor().on('mousemove', (point) => {
    const graph = renderer.getGraph();
    if (graph.hasNode(under.node)) showTooltip(graph.getNodeAttributes(under.node).facts, point);
    else if (graph.hasEdge(under.edge)) showTooltip(graph.getEdgeAttributes(under.edge).facts, point);
    else hideTooltip();
  });
  renderer.on('leaveStage', hideTooltip);
  renderer.getCamera().on('updated', hideTooltip);
}
