/** A roster as an xlsx workbook: a sheet of all duties, and one for each team. Text is never written as a formula. */
import writeXlsxFile, { type Cell, type Feature, type Image, type Row } from 'write-excel-file/node';
import type { Duty, Period } from '../../model/roster.js';
import {
  ALL_TEAMS,
  dutiesByPeriod,
  type Handout,
  imprintOf,
  Locator,
  NO_INSPECTION,
  stepsInWords,
  titleOf,
  withoutControls,
} from './roster-text.js';

/** Excel's limits. */
const LONGEST_SHEET_NAME = 31;
const LONGEST_CELL = 32_767;

const COLUMNS = { Date: 16, Shift: 14, Team: 14, Start: 7, End: 7, Place: 70, Position: 21, Site: 24, Steps: 50 };

/** One page wide, or places would be printed apart from their dates; and a footer with the sheet and the page. */
const PRINT_SETUP: Feature<Image['content']> = {
  files: {
    transform: {
      'xl/worksheets/sheet{id}.xml': {
        transform: (xml) =>
          xml
            .replace(/<worksheet [^>]*>/, '$&<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>')
            .replace('<pageSetup ', '$&fitToHeight="0" ')
            .replace(
              '</worksheet>',
              '<headerFooter><oddFooter>&amp;L&amp;A&amp;R&amp;P / &amp;N</oddFooter></headerFooter>$&',
            ),
      },
    },
  },
};

/** Names that Excel accepts, all different. It keeps "History" for itself. */
function sheetNames(wanted: readonly string[]): string[] {
  const taken = new Set(['history']);
  return wanted.map((name) => {
    const clean = withoutControls(name).replace(/[\\/?*:[\]\n]|_(?=x[\da-f]{4}_)/gi, ' ');
    for (let copy = 1; ; copy++) {
      const suffix = copy > 1 ? ` (${copy})` : '';
      const stem = clean.slice(0, LONGEST_SHEET_NAME - suffix.length).replace(/^[\s']+|[\s'\p{Cs}]+$/gu, '');
      const sheet = (stem || 'Team') + suffix;
      if (taken.size < taken.add(sheet.toLowerCase()).size) return sheet;
    }
  });
}

function text(value: string): Cell {
  // Excel would read "_x0041_" as the letter A.
  const literal = withoutControls(value).replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_');
  return value === '' ? null : { value: literal.slice(0, LONGEST_CELL), wrap: true, alignVertical: 'top' };
}

/** A workbook has no zones: it holds what the local clock shows. */
function clock(local: string, format: string): Cell {
  return { value: new Date(`${local.slice(0, 19)}Z`), format, align: 'left', alignVertical: 'top' };
}

function rowOf(locator: Locator, { date, shift, start, end }: Period, duty?: Duty): Row {
  const what = duty ? [duty.place, locator.inWords(duty), duty.site, stepsInWords(duty).join('\n')] : [NO_INSPECTION];
  return [
    clock(`${date}T00:00:00`, 'ddd yyyy-mm-dd'),
    text(shift),
    text(duty?.team ?? ''),
    clock(start, 'hh:mm'),
    clock(end, 'hh:mm'),
    ...what.map(text),
  ];
}

export function rosterAsWorkbook(roster: Handout): Promise<Uint8Array> {
  const locator = new Locator(roster);
  const all: Row[] = [];
  const byTeam = new Map((roster.team === undefined ? roster.teams : [roster.team]).map((team) => [team, [] as Row[]]));
  for (const { period, duties } of dutiesByPeriod(roster)) {
    if (duties.length === 0) all.push(rowOf(locator, period));
    for (const duty of duties) {
      all.push(rowOf(locator, duty, duty));
      byTeam.get(duty.team)?.push(all[all.length - 1]);
    }
  }
  const columns = Object.entries(COLUMNS).slice(0, roster.duties.some(({ steps }) => steps) ? undefined : -1);
  const header: Row = columns.map(([value]) => ({ value, fontWeight: 'bold', bottomBorderStyle: 'thin' }));
  const tables: [string, Row[]][] = roster.team === undefined ? [[ALL_TEAMS, all], ...byTeam] : [...byTeam];
  const sheets = tables.map(([sheet, rows]) => ({
    sheet,
    data: [header, ...rows],
    columns: columns.map(([, width]) => ({ width })),
    stickyRowsCount: 1,
    orientation: 'landscape' as const,
  }));
  const about = { ...sheets[0], data: [titleOf(roster), ...imprintOf(roster)].map((line) => [text(line)]) };
  // It comes first when it has to say that the roster no longer stands.
  sheets.splice(roster.replacedBy ? 0 : sheets.length, 0, { ...about, sheet: 'About', columns: [{ width: 100 }] });
  const names = sheetNames(sheets.map(({ sheet }) => sheet));
  return writeXlsxFile(
    sheets.map((sheet, i) => ({ ...sheet, sheet: names[i] })),
    { fontFamily: 'Calibri', fontSize: 11, features: [PRINT_SETUP] },
  ).toBuffer();
}
