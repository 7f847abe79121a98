import { expect, test } from 'vitest';
import { readSites } from '../../src/index.js';
import { expectProblem, useServer } from '../support/server.js';
import { workbookOf } from '../support/workbooks.js';

const server = useServer();
const read = (file, options) => readSites(file, { teams: 1, ...options });
const TARGETS = [
  { id: 'Hall', value: 1200.5, detection: 0.8 },
  { id: 'Gate', value: 30, detection: 0.55 },
];

test.each([
  ['shares', 'Site,Value,Detection\nHall,1200.5,0.8\nGate,30,0.55'],
  ['percentages and currency', 'Name;Loss;Detection chance\nHall;1.200,50 €;80 %\nGate;30 €;55%'],
  ['a title and a total', 'Airport sites\n\nSite,Value,Detection (%)\nHall,1200.5,80\nGate,30,55\nTotal,1230.5,'],
  [
    'a workbook',
    workbookOf({
      Notes: [['Draft']],
      Sites: [
        ['Site', 'Value', 'Detection'],
        ['Hall', 1200.5, 0.8],
        ['Gate', 30, 0.55],
      ],
    }),
  ],
])('sites written with %s are the same game', (_, file) => {
  expect(read(file).game).toEqual({ kind: 'targets', teams: 1, targets: TARGETS });
});

test('payoffs, rules and positions are read', () => {
  const file = [
    'ID,Name,Defender covered,Defender uncovered,Attacker covered,Attacker uncovered,Min coverage,Always,Never,Lon,Lat',
    '007,Hall,1,-9,-2,8,25%,x,,8.5,47.1',
    '8,Gate,0,-3,0,4,,no,yes,,',
  ].join('\n');
  expect(read(file).game).toMatchObject({
    targets: [
      {
        id: '007',
        label: 'Hall',
        defender: { covered: 1, uncovered: -9 },
        attacker: { covered: -2, uncovered: 8 },
        atLeast: 0.25,
        x: 8.5,
        y: 47.1,
      },
      { id: '8', label: 'Gate' },
    ],
    always: ['007'],
    never: ['8'],
  });
});

test('a site whose name starts like a total is kept', () => {
  expect(read('Site,Value\nHall,5\nTotal petrol station,3').game.targets).toHaveLength(2);
});

test.each([
  ['Site,Value\nHall,5\nHall,3', /line 3.*second time/],
  ['Site,Value\nHall,', /line 2.*value is missing/],
  ['Site,Value\nHall,-5', /size of the loss/],
  ['Site,Value\nHall,$5\nGate,€3', /mixes currencies/],
  ['Site,Value,Detection\nHall,5,80\nGate,3,0.5', /can only be a percentage/],
  ['Site,Value,Detection\nHall,5,180%', /no chance between/],
  ['Site,Value,Dog detects\nHall,5,0.5', /"Dog detects" may be "detection"/],
  ['Site,Risk\nHall,5', /option "value"/],
  ['Site,Attacker uncovered\nHall,5', /four payoffs/],
])('%j is refused by its cause', (file, cause) => {
  expect(() => read(file)).toThrow(cause);
});

test('columns can be named, and detection given once for all', () => {
  expect(read('Where,Risk\nHall,5', { label: 'Where', value: 'Risk', detection: '0.5' }).game.targets).toEqual([
    { id: 'Hall', value: 5, detection: 0.5 },
  ]);
});

test('the server makes a game of a spreadsheet, and maps its plan', async () => {
  const post = (query) =>
    server.api
      .post(`/v1/games/from-sites${query}`)
      .type('text/csv')
      .send('Site,Value,x,y\nHall,60,8.5,47\nGate,30,8.6,47');
  const { body } = await post('?teams=1&name=Airport').expect(201);
  expect(body).toMatchObject({ kind: 'targets', name: 'Airport', mapping: { value: 'Value' } });
  const solved = await server.api.post('/v1/equilibria').send({ gameId: body.id }).expect(201);
  expect(solved.body.result.payoffs.attacker).toBeCloseTo(20);
  const { text } = await server.api.get(`${solved.headers.location}?format=geojson`).expect(200);
  expect(JSON.parse(text).features[0].geometry).toEqual({ type: 'Point', coordinates: [8.5, 47] });
  expectProblem(await post(''), 400, 'invalid-request', '/teams');
});

test.each([
  ['A,1\nB,2\nNorth Total,3\nC,4\nSouth Total,4\nGrand Total,7', 'A B C'],
  ['Total of all sites,3\nA,1\nB,2', 'A B'],
  ['A,1\nB,2\nSubtotal,3\nC,4\nИтого:,7', 'A B C'],
  ['A,1\nB,2\nTotal refinery,9', 'A B Total refinery'],
])('totals are no sites: %j', (rows, ids) => {
  expect(
    read(`Site,Value\n${rows}\n`)
      .game.targets.map(({ id }) => id)
      .join(' '),
  ).toBe(ids);
});

test.each(['P(detect)', 'Coverage (min)'])('%s is not passed over', (column) => {
  expect(() => read(`Site,Value,${column}\nHall,1,1\n`)).toThrow(/Set that option/);
});

test.each(['Must be guarded', 'Never patrol'])('%s may be a rule', (column) => {
  expect(read(`Site,Value,${column}\nHall,1,x\n`).warnings[0].code).toBe('rule-unread');
});
