import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readNetwork } from '../../src/index.js';

test.each([
  ['_uid_,source,target\n1,a,b\n2,b,c\n', { from: 'source', to: 'target' }],
  ['source,u,v\nsurvey,a,b\nsurvey,b,c\n', { from: 'u', to: 'v' }],
  ['start,end,origin,destination\n8:00,8:10,a,b\n9:00,9:10,b,c\n', { from: 'origin', to: 'destination' }],
  ['from,to,u,v\n,,a,b\nx,y,b,c\n', { from: 'u', to: 'v' }],
  ['from,to,cost,length\na,b,,20\n', { cost: 'length' }],
  ['from,to,weight,length\na,b,1.0,20\n', { cost: 'length' }],
  ['from,to,cost,length\na,b,5,20\nb,c,5,30\n', { cost: 'length' }],
  ['from,to,time,Shape_Leng\na,b,morning,20\n', { cost: 'Shape_Leng' }],
  ['from,to,cost,length\na,b,5,20\n', { cost: 'cost' }],
  ['from,to,cost,length\na,b,1,20\nb,c,2,30\n', { cost: 'cost' }],
  ['id,@id,from,to\nw1,w1,a,b\n', { id: 'id' }],
  ['from,to,label,name\na,b,,Quay\n', { label: 'name' }],
])('the values of %j choose %j', (text, mapping) => {
  expect(readNetwork(text).mapping).toMatchObject(mapping);
});

test.each([
  'id,node_id,x,y\n0,1,5,6\n1,2,7,8\n',
  'Node \tX \tY \t;\n1  \t5 \t \t6 \t \t; \n2\t\t7\t\t8\t;\n',
  'id,x,y,amenity,capacity\n1,5,6,bicycle_parking,2;4\n2,7,8,,\n',
])('the node file %j places its nodes, and no more', (nodes) => {
  expect(readNetwork('from,to\n1,2\n', { nodes }).network.nodes).toEqual([
    { id: '1', x: 5, y: 6 },
    { id: '2', x: 7, y: 8 },
  ]);
});

test('lists of names read as names', () => {
  const text = `u,v,name\n1,2,"['Quay Road', ""King's Way""]"\n2,3,nan\n3,4,[closed] Mill Lane\n`;
  expect(readNetwork(text).network.edges.map(({ label }) => label)).toEqual([
    "Quay Road / King's Way",
    undefined,
    '[closed] Mill Lane',
  ]);
});

test("R's way of writing 100000 is reported", () => {
  expect(JSON.stringify(readNetwork('from,to\n1,1e+05\n100000,2\n').warnings)).toMatch(/similar-ids.*1e\+05/);
});

test.each([
  ['windows-1252', 'Zürich,Genève'],
  ['windows-1252', 'Århus Ø,Næstved'],
  ['windows-1252', 'São João,Conceição 1º'],
  ['windows-1252', 'Þórshöfn,Hämeenlinnanväylä'],
  ['windows-1252', 'tank 5 m³,L’Haÿ – Créteil'],
  ['windows-1250', 'Łódź,Dąbrowa Górnicza'],
  ['windows-1251', 'Москва,Тверь'],
  ['windows-1251', 'УЛИЦА ЛЕНИНА,ВОКЗАЛ'],
  ['windows-1251', 'Київ,Львів'],
  ['koi8-r', 'Северный вокзал,Старая площадь'],
  ['cp866', 'Северный вокзал,Старая площадь'],
  ['windows-1253', 'Αθήνα,Θεσσαλονίκη'],
  ['windows-1253', 'ΟΔΟΣ ΕΡΜΟΥ,ΠΛΑΤΕΙΑ ΟΜΟΝΟΙΑΣ'],
  ['windows-1255', 'תל אביב,ירושלים'],
  ['windows-1255', 'רחוב הרצל,נמל חיפה'],
  ['windows-1256', 'شارع النيل,ميدان التحرير'],
  ['windows-874', 'ถนนสุขุมวิท,ท่าเรือคลองเตย'],
  ['Shift_JIS', '横浜港,品川'],
  ['Shift_JIS', '倉庫,みなとみらい'],
  ['EUC-JP', '東京駅,みなとみらい'],
  ['GB18030', '长安街,北京西站'],
  ['Big5', '忠孝東路,台北車站'],
  ['EUC-KR', '서울역,부산항'],
])('%s is recognised from %s', (encoding, row) => {
  const [{ from, to }] = readNetwork(iconv.encode(`from,to\n${row}\n`, encoding)).network.edges;
  expect(`${from},${to}`).toBe(row);
});
