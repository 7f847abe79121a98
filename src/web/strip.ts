/** The intervals of all sites on one axis: sites whose bars overlap are inspected together. */
import { count } from '../model/wording.js';
import { byId, make } from './dom.js';
import type { PlannedSite } from './plan.js';

const MOST_NAMED_ROWS = 24;
const SVG = 'http://www.w3.org/2000/svg';

/** A row for each site. With a draw, the sites outside it are grey. */
function bars(sites: readonly PlannedSite[], description: string, drawn?: ReadonlySet<string>): SVGElement {
  const svg = document.createElementNS(SVG, 'svg');
  const attributes = {
    viewBox: `0 0 1000 ${sites.length}`,
    preserveAspectRatio: 'none',
    role: 'img',
    'aria-label': description,
    class: sites.length > 1 ? 'dense' : '',
  };
  for (const [name, value] of Object.entries(attributes)) svg.setAttribute(name, value);
  // Rows thinner than a pixel would vanish.
  const height = Math.max(1, sites.length / 200);
  for (const isIdle of [true, false]) {
    const path = svg.appendChild(document.createElementNS(SVG, 'path'));
    const boxes = sites.flatMap(({ id, intervals }, row) =>
      isIdle === (drawn?.has(id) === false)
        ? intervals.map(([start, end]) => `M${1000 * start} ${row}H${1000 * end}v${height}H${1000 * start}z`)
        : [],
    );
    path.setAttribute('d', boxes.join(''));
    path.classList.toggle('idle', isIdle);
  }
  return svg;
}

export function showStrip(sites: readonly PlannedSite[], drawn?: ReadonlySet<string>): void {
  const ordered = sites.toSorted((a, b) => a.intervals[0][0] - b.intervals[0][0] || b.probability - a.probability);
  const describe = ({ intervals }: PlannedSite): string =>
    intervals.map((ends) => ends.map((end) => end.toFixed(2)).join(' to ')).join(', ');
  const rows =
    sites.length > MOST_NAMED_ROWS
      ? [make('span', {}, count(sites.length, 'site')), bars(ordered, 'The intervals of all sites', drawn)]
      : ordered.flatMap((site) => [make('span', { title: site.id }, site.name), bars([site], describe(site), drawn)]);
  byId('strip').replaceChildren(
    ...rows,
    make('div', { class: 'axis' }, ...['0', '0.5', '1'].map((tick) => make('span', {}, tick))),
  );
}
