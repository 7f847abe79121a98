/** `cordon compare`: the loss for a range of teams or budgets, and the price of each rule. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { toCsv } from '../formats/write/csv.js';
import type { Comparison } from '../games/compare.js';
import { compare } from '../library.js';
import { amount } from '../model/figures.js';
import { count } from '../model/wording.js';
import { addGameFlags, type GameFlags, loadGame, parseNumber } from './game-flags.js';
import { columns, printLines, withProgress } from './terminal.js';

const MOST_STEPS = 1000;

interface CompareFlags extends Omit<GameFlags, 'teams' | 'budget'> {
  teams?: number[];
  budget?: number[];
  group?: string;
  timeLimit?: number;
  json?: boolean;
  csv?: boolean;
}

/** "2..6", "100..500:50" or "2,4,8". */
function parseRange(text: string): number[] {
  const range = /^([\d.]*\d)(?:\.\.|-)([\d.]+)(?::([\d.]+))?$/.exec(text);
  if (!range) return text.split(',').map(parseNumber);
  const [from, to, step] = [range[1], range[2], range[3] ?? '1'].map(parseNumber);
  const length = Math.floor(Number(((to - from) / step).toPrecision(12))) + 1;
  if (!(length >= 1 && length <= MOST_STEPS))
    throw new InvalidArgumentError(`A range rises in at most ${MOST_STEPS} steps, as in 2..6 or 100..500:50.`);
  return Array.from({ length }, (_, i) => Number((from + i * step).toPrecision(12)));
}

export function addCompareCommand(program: Command): void {
  const command = program
    .command('compare')
    .description('show what each team or budget saves, and what each rule costs')
    .argument('<file>', 'what "solve" takes. --teams and --budget take ranges here: 2..6, 100..500:50 or 2,4,8')
    .option('--group <name>', 'with groups of teams: the one whose number changes')
    .option('--time-limit <seconds>', 'the most time for each solve', parseNumber)
    .option('--json', 'print JSON')
    .addOption(new Option('--csv', 'print CSV').conflicts('json'));
  addGameFlags(command, parseRange).action(compareCommand);
}

async function compareCommand(path: string, { teams, budget, group, ...flags }: CompareFlags): Promise<void> {
  // Rules are priced at a game file's own means. Other files have none, and get the middle of the range.
  const { game, options } = loadGame(path, flags, {
    teams: teams?.[teams.length >> 1],
    budget: budget?.[budget.length >> 1],
  });
  const timeLimit = flags.timeLimit ?? options?.timeLimit;
  const comparison = await withProgress((onProgress) =>
    compare(game, { teams, budgets: budget, group }, { timeLimit, onProgress }),
  );
  if (flags.json) console.log(JSON.stringify(comparison));
  else if (flags.csv) process.stdout.write(comparisonAsCsv(comparison));
  else printLines(comparisonInWords(game, comparison));
}

function comparisonAsCsv({ steps, rules }: Comparison): string {
  const names = ['teams', 'budget', 'rule', 'site', 'loss', 'saved', 'price', 'exact', 'conflict'];
  const cellsOf = (row: object): unknown[] => {
    const cells = new Map(Object.entries(row));
    return names.map((name) => (typeof cells.get(name) === 'boolean' ? String(cells.get(name)) : cells.get(name)));
  };
  return toCsv([names, ...[...steps, ...rules].map(cellsOf)]);
}

function comparisonInWords(game: object, { steps, rules, ...own }: Comparison): string[] {
  const { teams, budget } = game as { teams?: unknown; budget?: number };
  const means =
    typeof teams === 'number'
      ? ` and ${count(teams, 'team')}`
      : budget === undefined
        ? ''
        : ` and a budget of ${amount(budget)}`;
  const lossOf = ({ loss, exact }: typeof own): string => `${exact ? '' : 'at most '}${amount(loss)}`;
  const stepRows = steps.map((step) => [
    amount('teams' in step ? step.teams : step.budget),
    ...('conflict' in step
      ? ['', '', 'too little for the rules']
      : [lossOf(step), step.saved === undefined ? '' : amount(step.saved), '']),
  ]);
  const ruleRows = rules.map((rule) => [
    `${rule.rule === 'atLeast' ? 'least coverage of' : rule.rule} ${rule.site}`,
    lossOf(rule),
    amount(rule.price),
  ]);
  return [
    ...(steps.length > 0
      ? [
          ...columns(
            [['teams' in steps[0] ? 'Teams' : 'Budget', 'Loss', 'Saved by this step', ''], ...stepRows],
            [0, 1, 2],
          ),
          '',
        ]
      : []),
    rules.length > 0 ? `With all the rules${means}, the loss is ${lossOf(own)}.` : 'The game has no rules to price.',
    ...(rules.length > 0 ? columns([['Rule', 'Loss without it', 'Price'], ...ruleRows], [1, 2]) : []),
  ];
}
