/** A plan may hold thousands of tours, so its summary shows what they achieve. */
import { lineNamer } from '../games/fare-inspection/postings.js';
import { timetableOf } from '../games/fare-inspection/read.js';
import type { Game, GameResult } from '../games/kinds.js';
import { nodeNames } from '../games/patrol/wording.js';
import { amount, percent } from '../model/figures.js';
import { columns } from './terminal.js';

/** Nothing for a game without tours. */
export function tourTable(game: Game, result: GameResult): string[] | undefined {
  if (game.kind === 'patrol' && result.kind === 'patrol') {
    const names = nodeNames(game);
    const rows = result.exposure.map(({ target, start, caught, gain }) => [
      names.get(target) ?? target,
      start,
      percent(caught),
      amount(gain),
    ]);
    return columns([['Target', 'Weakest at', 'Caught', 'Gain'], ...rows], [2, 3]);
  }
  if (game.kind !== 'fare-inspection' || result.kind !== 'fare-inspection') return undefined;
  const lineName = lineNamer(timetableOf(game));
  const hours = [...new Set(result.compliance.map(({ hour }) => hour))].sort((a, b) => a - b);
  const rows = [...new Set(result.compliance.map(({ line }) => line))].map((line) => {
    const shares = new Map(
      result.compliance.filter((row) => row.line === line).map(({ hour, paying }) => [hour, (100 * paying).toFixed(0)]),
    );
    return [line === null ? 'Trips' : lineName(line), ...hours.map((hour) => shares.get(hour) ?? '')];
  });
  const table = columns(
    [['Hour', ...hours.map(String)], ...rows],
    hours.map((_, i) => i + 1),
  );
  return ['Riders who find it cheaper to pay, in percent:', ...table];
}
