/** Numbers and outcomes for people to read, at a terminal or on the page. */
import type { Game, GameResult } from './game.js';
import type { Progress } from './result.js';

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

export function progressInWords({ phase, lower, upper }: Progress): string {
  const bounds =
    lower === undefined || upper === undefined
      ? ''
      : `: the attacker gets between ${amount(lower)} and ${amount(upper)}`;
  return `${phase[0].toUpperCase()}${phase.slice(1)}${bounds}…`;
}

export function outcomeInWords(game: Game, result: GameResult): string[] {
  const { payoffs, defender } = result;
  const cost = `Inspections cost ${amount(defender.expectedCost)} a period on average.`;
  const atOnce = `On average ${amount(defender.sites.reduce((sum, site) => sum + site.probability, 0))} sites are inspected at once.`;
  switch (result.kind) {
    case 'flow-interdiction': {
      const { sent, seized, delivered } = result.attacker;
      const share = sent > 0 ? ` (${percent(seized / sent)})` : '';
      return [
        `The attacker sends ${amount(sent)} units: ${amount(seized)} are seized${share} and ${amount(delivered)} get through.`,
        sent > 0 && seized > 0 ? `${cost} Seizures pay for exactly that.` : cost,
        `The attacker's profit is ${amount(payoffs.attacker)}.`,
      ];
    }
    case 'checkpoint': {
      const undefended =
        game.kind === 'checkpoint' ? game.targets.reduce((most, { value }) => Math.max(most, value), 0) : 0;
      return [
        `The best attack gains ${amount(payoffs.attacker)} on average; the most valuable target is worth ${amount(undefended)}.`,
        'budget' in game ? cost : atOnce,
      ];
    }
    case 'targets':
      return [
        `The attacker's best target is ${result.attacker.target}, for ${amount(payoffs.attacker)}. The defender gets ${amount(payoffs.defender)}.`,
        atOnce,
      ];
    case 'deterrence':
      return [
        payoffs.attacker > 0
          ? `The worst attack is caught ${percent(payoffs.attacker)} less often than it requires.`
          : 'Every attack is deterred.',
        cost,
      ];
    case 'coverage':
      return [`In the worst scenario, a value of ${amount(payoffs.defender)} is covered.`, cost];
  }
}
