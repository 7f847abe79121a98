/** The sortable table of sites. */
import { amount, percent } from '../model/figures.js';
import { button, byId, make } from './dom.js';
import type { Plan, PlannedSite } from './plan.js';

const ROWS_AT_ONCE = 200;
const byName = new Intl.Collator('en', { numeric: true });

type Column = 'name' | 'probability' | 'flow';

export function showSites({ sites, result, traffic }: Plan, onPick: (site: PlannedSite) => void): void {
  const isChance = result.kind === 'checkpoint';
  const titles: [Column, string][] = [
    ['name', 'Site'],
    ['probability', 'How often'],
  ];
  if (traffic.size > 0) titles.push(['flow', isChance ? 'Attacker passes' : 'Flow']);
  const { tHead, tBodies } = byId<HTMLTableElement>('sites');
  let order = { column: 'probability' as Column, rising: false };
  let shown = ROWS_AT_ONCE;

  function row(site: PlannedSite): HTMLElement {
    const flow = site.flow === undefined ? [] : [make('td', {}, (isChance ? percent : amount)(site.flow))];
    return make(
      'tr',
      {},
      make(
        'td',
        {},
        button({ title: site.id }, () => onPick(site), site.name),
      ),
      make('td', {}, percent(site.probability)),
      ...flow,
    );
  }
  function sortBy(column: Column): void {
    order = { column, rising: column === order.column ? !order.rising : column === 'name' };
    render();
  }
  const headers = titles.map(([column, title]) =>
    make(
      'th',
      { scope: 'col' },
      button({}, () => sortBy(column), title),
    ),
  );

  function render(): void {
    const { column, rising } = order;
    const compare = (a: PlannedSite, b: PlannedSite): number =>
      column === 'name' ? byName.compare(a.name, b.name) : (a[column] ?? 0) - (b[column] ?? 0);
    const rows = sites
      .toSorted((a, b) => (rising ? compare(a, b) : compare(b, a)))
      .slice(0, shown)
      .map(row);
    tBodies[0].replaceChildren(
      ...(rows.length > 0 ? rows : [make('tr', {}, make('td', { colspan: '3' }, 'No inspection pays for itself.'))]),
    );
    for (const [i, header] of headers.entries())
      header.setAttribute('aria-sort', titles[i][0] !== column ? 'none' : rising ? 'ascending' : 'descending');
    byId('more-sites').hidden = shown >= sites.length;
    byId('more-sites').textContent = `Show more (${amount(sites.length - shown)} left)`;
  }

  tHead?.replaceChildren(make('tr', {}, ...headers));
  byId('more-sites').onclick = (): void => {
    shown += ROWS_AT_ONCE;
    render();
  };
  render();
}
