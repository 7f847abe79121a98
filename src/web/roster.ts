/** Draws a roster, lists its days, and downloads the same draws as CSV. */
import type { Sample, SampleRequest, Samples } from '../model/strategy.js';
import { call, send } from './api.js';
import { button, byId, clearErrors, input, make, onSubmit, showError } from './dom.js';
import type { Plan } from './plan.js';

const MOST_NAMED_SITES = 8;
const dayName = new Intl.DateTimeFormat('en-GB', { weekday: 'short', day: 'numeric', month: 'short', timeZone: 'UTC' });

function wholeNumber(id: string, name: string): number {
  const { value, valueAsNumber, validity, max } = input(id);
  if (value !== '' && validity.valid) return valueAsNumber;
  throw new Error(`${name} must be a whole number from 1 to ${max}.`);
}

/** Returns a function that starts over for a plan. */
export function offerRosters(onDay: (drawn?: ReadonlySet<string>) => void): (plan: Plan) => void {
  const form = byId('roster');
  let plan: Plan;
  let request: SampleRequest;
  const today = new Date();
  input('startDate').valueAsNumber = Date.UTC(today.getFullYear(), today.getMonth(), today.getDate());

  function day({ date, shift, inspect }: Sample, names: Map<string, string>): HTMLElement {
    const when = dayName.format(new Date(date as string)) + (request.shiftsPerDay === 1 ? '' : `, shift ${shift}`);
    const more = inspect.length > MOST_NAMED_SITES ? ` and ${inspect.length - MOST_NAMED_SITES} more` : '';
    const sites =
      inspect
        .slice(0, MOST_NAMED_SITES)
        .map((id) => names.get(id))
        .join(', ') + more;
    const choice = button(
      { 'aria-pressed': 'false' },
      toggle,
      make('strong', {}, when),
      make('span', {}, sites || 'No inspection'),
    );
    function toggle(): void {
      const isOn = choice.getAttribute('aria-pressed') === 'false';
      form.querySelector('[aria-pressed="true"]')?.setAttribute('aria-pressed', 'false');
      choice.setAttribute('aria-pressed', String(isOn));
      onDay(isOn ? new Set(inspect) : undefined);
    }
    return make('li', {}, choice);
  }

  onSubmit(form, async () => {
    const [days, shiftsPerDay] = [wholeNumber('days', 'Days'), wholeNumber('shiftsPerDay', 'Shifts')];
    const [asked, drawnFrom] = [
      { count: days * shiftsPerDay, shiftsPerDay, startDate: input('startDate').value },
      plan,
    ];
    const { seed, samples } = await call<Samples>('POST', `equilibria/${plan.id}/samples`, asked);
    if (plan !== drawnFrom) return;
    request = { ...asked, seed };
    const names = new Map(plan.sites.map(({ id, name }) => [id, name]));
    byId('draws').replaceChildren(...samples.map((sample) => day(sample, names)));
    byId('download').hidden = false;
    onDay();
  });

  async function download(): Promise<void> {
    const response = await send('POST', `equilibria/${plan.id}/samples?format=csv`, request);
    const href = URL.createObjectURL(await response.blob());
    make('a', { href, download: `roster-${request.startDate}.csv` }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }
  byId('download').addEventListener('click', () => download().catch((error) => showError(form, error)));

  return (next) => {
    plan = next;
    clearErrors(form);
    byId('draws').replaceChildren();
    byId('download').hidden = true;
  };
}
