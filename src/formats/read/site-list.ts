/** A targets game from a spreadsheet with a row for each site. */
import { ROUNDING } from '../../core/tolerances.js';
import type { Target, TargetsGame } from '../../games/targets/schema.js';
import { checkEdgeCount, type InputLimits } from '../../model/limits.js';
import type { Warning } from '../../model/schema.js';
import type { SiteListOptions } from '../../model/site-list.js';
import { count, quote, quoteAll } from '../../model/wording.js';
import { Fields } from '../text/fields.js';
import { readTableFile } from '../text/input-file.js';
import { looksNumeric } from '../text/numbers.js';
import { describeRows, plainName, type Reading, type Table } from '../text/table.js';
import { unreadable } from '../text/unreadable.js';
import { NODE_COLUMNS } from './columns.js';

const words = (text: string): string[] => text.split(' ');
const payoffNames = (player: string, state: string, short: string): string[] => [
  `${player}${state}`,
  `${player}${state}payoff`,
  `${player}payoff${state}`,
  `${player.slice(0, 3)}${state}`,
  `${state}${player}`,
  `${player}${short}`,
];

const COLUMNS = {
  id: words('id siteid targetid code sitecode'),
  label: words('name sitename targetname site target label location place area asset post ort standort nom nombre'),
  value: words(
    'value sitevalue targetvalue assetvalue worth loss damage impact consequence importance wert valeur valor',
  ),
  defenderCovered: payoffNames('defender', 'covered', 'reward'),
  defenderUncovered: payoffNames('defender', 'uncovered', 'penalty'),
  attackerCovered: payoffNames('attacker', 'covered', 'penalty'),
  attackerUncovered: payoffNames('attacker', 'uncovered', 'reward'),
  detection: words(
    'detection detectionchance detectionprobability detectionrate chanceofdetection probabilityofdetection pdetect catchrate',
  ),
  atLeast: words('atleast leastcoverage mincoverage minimumcoverage mincover minimumcover coverageatleast'),
  always: words('always alwayscovered alwayscover alwaysguarded mandatory'),
  never: words('never nevercovered nevercover neverguarded unguardable'),
  x: NODE_COLUMNS.x,
  y: NODE_COLUMNS.y,
};
type Field = keyof typeof COLUMNS;
type SiteFields = Fields<Field>;

const PAYOFFS = ['defenderCovered', 'defenderUncovered', 'attackerCovered', 'attackerUncovered'] as const;
const NUMBERS = ['value', ...PAYOFFS, 'detection', 'atLeast', 'x', 'y'];
/** A column with such a name that is not read would leave the plan wrong. */
const TELLING_NAME = {
  detection: /detect/i,
  atLeast: /(?:min|least).*cover|cover.*(?:min|least)/i,
  always: /(?:always|must).*(?:cover|guard|staff|patrol)/i,
  never: /(?:never|cannot|can't).*(?:cover|guard|staff|patrol)/i,
} as const;
const SUM_WORD =
  /(?<!\p{L})(?:(?:sub|grand)?total[es]?|sum|(?:zwischen|gesamt)?summe|gesamt|ergebnis|totaal|suma|razem|итого|всего)(?!\p{L})|[合小総总]計|[合小总]计/iu;
const CURRENCY = /^\p{Sc}\s*|\s*\p{Sc}$/u;

export interface ImportedSites {
  game: TargetsGame;
  /** For each field of a target that was read, its column or its constant. */
  mapping: Record<string, string | number>;
  warnings: Warning[];
}

export function readSiteList(bytes: Uint8Array, options: SiteListOptions, limits: InputLimits): ImportedSites {
  const { teams, name, header, encoding, decimal, layer, ...chosen } = options;
  const reading: Reading = { options: { encoding, decimal, layer }, limits, warnings: [] };
  const named = (column: string | undefined, usual: string[]): string[] => (column ? [plainName(column)] : usual);
  const shape = {
    needed: [
      named(chosen.id || chosen.label, [...COLUMNS.id, ...COLUMNS.label]),
      named(chosen.value, [...COLUMNS.value, ...COLUMNS.attackerUncovered]),
    ],
    unnamed: ['name', 'value'],
    hasHeader: header,
    isData: (first: readonly (string | undefined)[]): boolean => looksNumeric(first[1] ?? ''),
    checkRowCount: (rows: number): void => checkEdgeCount(rows, limits),
  };
  const fieldsOf = (table: Table): SiteFields => new Fields(table, COLUMNS, chosen, reading, NUMBERS);
  const listed = fieldsOf(readTableFile(bytes, shape, reading));
  checkColumns(listed, chosen, reading);
  const fields = fieldsOf(withoutSums(listed, reading));
  if (chosen.value) for (const field of PAYOFFS) fields.forget(field);
  if (fields.table.rows.length === 0) throw unreadable('The file has no sites.');

  const targets = readTargets(fields, reading);
  const [always, never] = (['always', 'never'] as const).map((rule) =>
    targets
      .filter((_, row) => /^[x✓✔]$/i.test(fields.text(rule, row) ?? '') || fields.flag(rule, row))
      .map(({ id }) => id),
  );
  fields.warnOfUnusedColumns('site');
  const rules = { ...(always.length > 0 && { always }), ...(never.length > 0 && { never }) };
  return {
    game: { kind: 'targets', ...(name !== undefined && { name }), teams, targets, ...rules },
    mapping: fields.mapping as ImportedSites['mapping'],
    warnings: reading.warnings,
  };
}

function checkColumns(fields: SiteFields, chosen: Partial<Record<Field, string>>, { warnings }: Reading): void {
  const { columns } = fields.table;
  const advice = (option: string): string => `Name it with the option "${option}"; the file has ${quoteAll(columns)}.`;
  if (!fields.has('id') && !fields.has('label'))
    throw unreadable(
      `No column is recognised as the sites' names. ${advice('label')} If it is a network, the game needs sources and targets.`,
      'label',
    );
  const lacking = PAYOFFS.filter((field) => !fields.has(field));
  if (!chosen.value && lacking.length > 0 && lacking.length < PAYOFFS.length)
    throw unreadable(
      `Of the four payoffs, no column was found for ${quoteAll(lacking)}. Add them, or name a column with "value".`,
      'value',
    );
  if (lacking.length > 0 && !fields.has('value'))
    throw unreadable(`No column is recognised as the sites' values. ${advice('value')}`, 'value');
  const used = Object.values(fields.mapping);
  for (const field of ['always', 'never', 'detection', 'atLeast'] as const) {
    const likely = columns.find((column) => TELLING_NAME[field].test(column.slice(0, 200)) && !used.includes(column));
    if (likely === undefined || fields.has(field) || chosen[field] === '') continue;
    if (field === 'always' || field === 'never') {
      const detail = `The column ${quote(likely)} was not used. If it marks the sites that are ${field} covered, call it "${field}".`;
      warnings.push({ code: 'rule-unread', detail });
      continue;
    }
    throw unreadable(
      `The column ${quote(likely)} may be "${field}". Set that option to it, or to nothing to leave it out.`,
      field,
    );
  }
}

/**
 * Read as a site, a spreadsheet's total would be the most valuable of all. A row is one if it is called just that, or
 * has such a word in its name and the sum of a group above it, or of all the sites.
 */
function withoutSums(fields: SiteFields, { warnings }: Reading): Table {
  const { table } = fields;
  const nameAt = (row: number): string => fields.text('id', row) ?? fields.text('label', row) ?? '';
  const isNamed = table.rows.map((_, row) => SUM_WORD.test(nameAt(row)));
  if (table.rows.length < 2 || !isNamed.includes(true)) return table;
  const values = withoutUnit(fields, fields.has('value') ? 'value' : 'attackerUncovered', CURRENCY).numbers;
  const whole = values.reduce((sum, value, row) => (isNamed[row] ? sum : sum + (value || 0)), 0);
  const sums: number[] = [];
  let [group, all] = [0, 0];
  values.forEach((value, row) => {
    const adds = (sum: number): boolean => sum > 0 && Math.abs(sum - value) <= ROUNDING * sum;
    const isBare = (): boolean => /^(?:grand|sub)?[\s:-]*$/i.test(nameAt(row).replace(SUM_WORD, ''));
    if (isNamed[row] && (isBare() || [group, all, whole].some(adds))) {
      sums.push(row);
      group = 0;
    } else [group, all] = [group + (value || 0), all + (value || 0)];
  });
  if (sums.length === 0) return table;
  const detail = `Left out as a total: ${describeRows(table, sums)}, ${quoteAll(sums.map(nameAt))}.`;
  warnings.push({ code: 'lines-skipped', detail });
  const dropped = new Set(sums);
  const kept = [...table.rows.keys()].filter((row) => !dropped.has(row));
  return { ...table, rows: kept.map((row) => table.rows[row]), placeOf: (row) => table.placeOf(kept[row]) };
}

/** Reads a column whose numbers may carry a sign such as % or €, and says which did. */
function withoutUnit(fields: SiteFields, field: Field, unit: RegExp): { numbers: Float64Array; marks: string[] } {
  const { rows, columns }: Table = fields.table;
  const column = columns.indexOf(fields.mapping[field] as string);
  const marks = rows.map((cells) => unit.exec(cells[column] ?? '')?.[0].trim() ?? '');
  marks.forEach((mark, row) => {
    if (mark) rows[row][column] = rows[row][column]?.replace(unit, '');
  });
  if (new Set(marks.filter(Boolean)).size > 1)
    throw unreadable(`The column ${quote(columns[column])} mixes currencies; convert them to one.`);
  return { numbers: fields.numbers(field), marks };
}

/** A chance may be written as 0.8, as 80%, or as 80 in a column where all are written so. */
function readChances(fields: SiteFields, field: 'detection' | 'atLeast', { warnings }: Reading): Float64Array {
  const { numbers, marks } = withoutUnit(fields, field, /\s*%$/);
  const column = fields.mapping[field];
  const placeOf = (row: number): string =>
    typeof column === 'string' ? `At ${fields.place(field, row)}` : `For "${field}"`;
  const large = numbers.findIndex((chance, row) => !marks[row] && chance > 1);
  const small = numbers.findIndex((chance, row) => !marks[row] && chance > 0 && chance <= 1);
  const saysPercent = /%|percent/i.test(String(column));
  if (large >= 0 && small >= 0 && !saysPercent)
    throw unreadable(
      `${placeOf(large)}, ${numbers[large]} can only be a percentage, but the column also has ${numbers[small]}. Write all as percentages with "%", or all as shares of 1.`,
    );
  if (saysPercent ? large < 0 && small >= 0 : large >= 0) {
    const detail = `The numbers for "${field}" were read as ${large >= 0 ? 'percentages' : 'shares of 1, such as 0.8 for 80%'}.`;
    warnings.push({ code: 'percent-assumed', detail });
  }
  return numbers.map((given, row) => {
    const chance = marks[row] || large >= 0 ? Number((given / 100).toPrecision(15)) : given;
    if (chance < 0 || chance > 1) throw unreadable(`${placeOf(row)}, ${given} is no chance between 0 and 100%.`);
    if (chance === 0 && field === 'detection')
      throw unreadable(
        `${placeOf(row)}, the chance of detection is 0. If no team is of use there, leave it empty and mark the site in a column "never".`,
      );
    return chance;
  });
}

function readTargets(fields: SiteFields, reading: Reading): Target[] {
  const [values, ...payoffs] = (['value', ...PAYOFFS] as const).map(
    (field) => withoutUnit(fields, field, CURRENCY).numbers,
  );
  const [detection, atLeast] = [readChances(fields, 'detection', reading), readChances(fields, 'atLeast', reading)];
  const [x, y] = [fields.numbers('x'), fields.numbers('y')];
  const key = fields.has('id') ? 'id' : 'label';
  const seen = new Set<string>();
  const unsure = detection.filter(Number.isNaN).length;
  if (fields.has('detection') && unsure > 0)
    reading.warnings.push({
      code: 'empty-cells',
      detail: `"detection" is empty for ${count(unsure, 'site')}, which is read as certain detection.`,
    });
  return fields.table.rows.map((_, row): Target => {
    const id = fields.required(key, row, 'name');
    if (seen.size === seen.add(id).size)
      throw unreadable(
        `At ${fields.place(key, row)}, ${quote(id)} appears a second time. Give each site its own name.`,
      );
    const label = key === 'id' ? fields.text('label', row) : undefined;
    return {
      id,
      ...(label !== undefined && { label }),
      ...stakesOf(
        fields,
        row,
        values[row],
        payoffs.map((column) => column[row]),
      ),
      ...(detection[row] < 1 && { detection: detection[row] }),
      ...(atLeast[row] > 0 && { atLeast: atLeast[row] }),
      ...(Number.isFinite(x[row] + y[row]) && { x: x[row], y: y[row] }),
    };
  });
}

function stakesOf(fields: SiteFields, row: number, value: number, payoffs: number[]): Partial<Target> {
  if (payoffs.every(Number.isNaN) && fields.has('value')) {
    if (value >= 0 && value < Infinity) return { value };
    const fault = Number.isNaN(value)
      ? 'the value is missing. Fill it in, or remove the row'
      : `${value} is no value. Give the size of the loss, as a number of at least 0`;
    throw unreadable(`At ${fields.place('value', row)}, ${fault}.`);
  }
  const empty = payoffs.findIndex((payoff) => !Number.isFinite(payoff));
  if (empty >= 0)
    throw unreadable(`At ${fields.place(PAYOFFS[empty], row)}, the payoff is missing. Fill it in, or remove the row.`);
  const [defender, attacker] = [0, 2].map((first) => ({ covered: payoffs[first], uncovered: payoffs[first + 1] }));
  const wrong =
    defender.covered <= defender.uncovered
      ? 'defenderUncovered'
      : attacker.covered >= attacker.uncovered
        ? 'attackerCovered'
        : undefined;
  if (wrong)
    throw unreadable(
      `At ${fields.place(wrong, row)}, covering the site must help the defender and hurt the attacker. Write losses as negative numbers.`,
    );
  return { defender, attacker };
}
