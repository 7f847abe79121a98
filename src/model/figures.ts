/** Numbers for people to read, at a terminal or on the page. */
import type { Defender, Progress } from './result.js';

export function amount(value: number): string {
  const size = Math.abs(value);
  if (size !== 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(3);
  return value.toLocaleString(
    'en',
    size < 10 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: size < 1000 ? 2 : 0 },
  );
}

export function percent(probability: number): string {
  if (probability > 0 && probability < 0.0005) return '<0.1%';
  return probability < 1 && probability >= 0.9995 ? '>99.9%' : `${(100 * probability).toFixed(1)}%`;
}

export function progressInWords({ phase, lower, upper, payoffOf }: Progress): string {
  const bounds =
    lower === undefined || upper === undefined
      ? ''
      : `: the ${payoffOf ?? 'attacker'} gets between ${amount(lower)} and ${amount(upper)}`;
  return `${phase[0].toUpperCase()}${phase.slice(1)}${bounds}…`;
}

export function costInWords({ expectedCost }: Defender): string {
  return `Inspections cost ${amount(expectedCost)} a period on average.`;
}

export function sitesAtOnceInWords({ sites }: Defender): string {
  const mean = amount(sites.reduce((sum, site) => sum + site.probability, 0));
  return `On average ${mean} ${mean === '1' ? 'site is' : 'sites are'} inspected at once.`;
}
