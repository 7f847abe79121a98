import { strToU8, zipSync } from 'fflate';

export const zipOf = (files, options) =>
  Buffer.from(
    zipSync(
      Object.fromEntries(Object.entries(files).map(([name, data]) => [name, data.buffer ? data : strToU8(data)])),
      { mtime: '2026-01-01', ...options },
    ),
  );

/** A cell is a number, a text, null, or `{ xml }` for what follows its reference. Styles: 1 date, 2 time, 3 "000". */
function cellXml(cell, reference) {
  if (cell === null) return '';
  if (typeof cell === 'string') return `<c r="${reference}" t="inlineStr"><is><t>${cell}</t></is></c>`;
  return `<c r="${reference}" ${cell.xml ?? `><v>${cell}</v>`}</c>`;
}

function sheetXml(rows, after = '') {
  const cells = (row, i) => row.map((cell, j) => cellXml(cell, String.fromCharCode(65 + j) + (i + 1))).join('');
  return `<worksheet><sheetData>${rows.map((row, i) => `<row r="${i + 1}">${cells(row, i)}</row>`).join('')}</sheetData>${after}</worksheet>`;
}

/** The parts of an xlsx file with these sheets, each a list of rows. */
export function workbookParts(sheets, { strings = '', after } = {}) {
  const names = Object.keys(sheets);
  const link = (id, kind) => `<Relationship Id="${id}" Type="relationships/${kind}" Target="${id}.xml"/>`;
  return {
    'xl/workbook.xml': `<workbook><sheets>${names.map((name, i) => `<sheet name="${name}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => link(`s${i}`, 'worksheet')).join('')}${link('strings', 'sharedStrings')}${link('styles', 'styles')}</Relationships>`,
    'xl/strings.xml': `<sst>${strings}</sst>`,
    'xl/styles.xml':
      '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="000"/></numFmts><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs></styleSheet>',
    ...Object.fromEntries(names.map((name, i) => [`xl/s${i}.xml`, sheetXml(sheets[name], after)])),
  };
}

export const workbookOf = (sheets, extras) => zipOf(workbookParts(sheets, extras));
