/** A roster as one page of HTML that needs nothing else, made to be printed. */
import type { Duty, Period } from '../../model/roster.js';
import {
  dutiesByPeriod,
  type Handout,
  hoursInWords,
  imprintOf,
  Locator,
  NO_INSPECTION,
  stepsInWords,
  titleOf,
  weekdayName,
  withoutControls,
} from './roster-text.js';

/** The page has no script and loads nothing. */
export const PAGE_POLICY = "default-src 'none'; style-src 'unsafe-inline'";

export const PAGE_STYLE = `
body { font: 11pt/1.35 system-ui, sans-serif; color: #000; background: #fff; max-width: 64rem; margin: 1.5rem auto; padding: 0 1rem; }
h1 { font-size: 1.6em; margin: 0 0 .2em; }
p { margin: 0; }
h1, p, td { overflow-wrap: anywhere; }
.replaced { font-weight: bold; border: 3px solid; padding: .4em; margin: .4em 0; }
table { border-collapse: collapse; width: 100%; margin-top: .8em; }
th, td { text-align: left; vertical-align: top; padding: .15em .8em .15em 0; }
thead th { border-bottom: 2px solid; }
thead small { display: none; }
tbody { border-top: 1px solid #ccc; break-inside: avoid; }
tbody.day { border-top: 1.5px solid #000; }
tbody th { font-weight: normal; }
tr, li { break-inside: avoid; }
.team { font-weight: bold; overflow-wrap: break-word; min-width: 5em; max-width: 12em; }
.day .date { font-weight: bold; }
.date, time, .position { white-space: nowrap; }
.position, small { font-size: .85em; font-weight: normal; color: #444; }
ol { list-style: none; margin: .1em 0 .3em; padding: 0 0 0 .8em; border-left: 2px solid #ccc; }
li { padding-left: 3.2em; text-indent: -3.2em; }
@page { margin: 14mm 12mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; } }
@media print {
  body { font-size: 9pt; margin: 0; padding: 0; max-width: none; }
  thead small { display: block; }
  th time { display: block; }
}
@media screen and (max-width: 42rem) {
  thead { display: none; }
  table, tbody, tr, td { display: block; }
  tbody { padding: .4em 0; }
  th { display: inline-block; }
  td { padding: 0; }
}`;

function escaped(text: string): string {
  return withoutControls(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

function dutyCells(locator: Locator, period: Period, duty: Duty): string {
  const hours = duty.start === period.start && duty.end === period.end ? '' : `<time>${hoursInWords(duty)}</time> `;
  const steps = stepsInWords(duty).map((step) => `<li>${escaped(step)}</li>`);
  return `<td class="team" dir="auto">${escaped(duty.team)}</td><td>${hours}<bdi>${escaped(duty.place)}</bdi>${
    steps.length > 0 ? `<ol>${steps.join('')}</ol>` : ''
  }</td><td class="position">${locator.inWords(duty)}</td>`;
}

export function rosterAsPage(roster: Handout): string {
  const locator = new Locator(roster);
  const title = escaped(titleOf(roster));
  const idle = `<td></td><td colspan="2"><i>${roster.team === undefined ? NO_INSPECTION : 'No duty'}</i></td>`;
  const bodies = dutiesByPeriod(roster).map(({ period, duties }, i, all) => {
    const rows = duties.length > 0 ? duties.map((duty) => dutyCells(locator, period, duty)) : [idle];
    const head = `<th scope="rowgroup" rowspan="${rows.length}"`;
    const when = `${head} class="date">${weekdayName(period.date)} ${period.date}</th>${head}><bdi>${escaped(period.shift)}</bdi> <time>${hoursInWords(period)}</time></th>`;
    const startsDay = period.date !== all[i - 1]?.period.date;
    return `<tbody${startsDay ? ' class="day"' : ''}><tr>${when}${rows.join('</tr>\n<tr>')}</tr></tbody>`;
  });
  const imprint = imprintOf(roster).map(
    (line, i) => `<p${roster.replacedBy && i === 0 ? ' class="replaced"' : ''}>${escaped(line)}</p>`,
  );
  const standing = roster.replacedBy ? 'REPLACED' : `revision ${roster.revision}`;
  const runningHead = `<small>${title}${roster.replacedBy || roster.revision > 0 ? ` (${standing})` : ''}</small>`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${PAGE_POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>${title}</title>
<style>${PAGE_STYLE}</style>
</head>
<body>
<h1>${title}</h1>
${imprint.join('\n')}
<table>
<thead><tr><td colspan="5">${runningHead}</td></tr>
<tr><th>Date</th><th>Shift</th><th>Team</th><th>Place</th><th>${locator.isSurveyed ? 'Position' : ''}</th></tr></thead>
${bodies.join('\n')}
</table>
</body>
</html>
`;
}
