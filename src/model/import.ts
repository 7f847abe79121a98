/** How to read a network file, and what was read. */
import Type, { type Static } from 'typebox';
import { Choice, Closed, Name, Warning } from './schema.js';

export const FORMATS = [
  'tntp',
  'csv',
  'graphml',
  'geojson',
  'dimacs',
  'json',
  'shapefile',
  'geopackage',
  'osm',
  'xlsx',
  'gml',
  'epanet',
  'node-link',
  'matrix',
] as const;
export type Format = (typeof FORMATS)[number];

function column(description: string): Type.TOptional<Type.TString> {
  return Type.Optional(Type.String({ description }));
}

export const ImportOptions = Closed({
  name: Type.Optional(Name),
  format: Type.Optional(Choice(FORMATS, { description: 'Detected when left out.' })),
  directed: Type.Optional(Type.Boolean({ description: 'Overrides what the file says.' })),
  from: column('The column or attribute with the node where an edge starts.'),
  to: column('The column with the node where it ends.'),
  id: column('The column with edge ids. Empty for none.'),
  label: column('The column with edge labels. Empty for none.'),
  capacity: column('A column, or one number for all edges. Empty for no limits.'),
  cost: column('A column, or one number for all edges. Empty for 0.'),
  inspectionCost: column('A column, or one number for all edges. Empty for 1.'),
  header: Type.Optional(
    Type.Boolean({ description: 'Whether a table has a header. Without one, it starts with from and to.' }),
  ),
  encoding: Type.Optional(Type.String({ description: 'Such as `windows-1250`. Unicode is detected.' })),
  decimal: Type.Optional(Choice(['point', 'comma'], { description: 'The decimal mark. Detected when left out.' })),
  layer: Type.Optional(Type.String({ description: 'The layer or sheet, where several could be the network.' })),
  twoWay: Type.Optional(
    Choice(['merge'], {
      description: 'Two opposite edges that are one street become one two-way edge. `directed=false` implies it.',
    }),
  ),
  snap: Type.Optional(
    Type.Number({
      minimum: 0,
      description: 'Metres within which a loose line end joins the nearest line. 0.1 when left out; 0 for never.',
    }),
  ),
  crs: Type.Optional(
    Type.String({ maxLength: 10_000, description: 'The coordinate system, such as `EPSG:27700`. Overrides the file.' }),
  ),
  travel: Type.Optional(
    Choice(['drive', 'walk'], { description: 'Which OpenStreetMap ways to read. `drive` when left out.' }),
  ),
});
export type ImportOptions = Static<typeof ImportOptions>;

const LooseEnd = Type.Object(
  {
    node: Type.String(),
    x: Type.Number(),
    y: Type.Number(),
    edge: Type.String({ description: 'The nearest edge that it does not meet.' }),
    metres: Type.Number({ description: 'The gap.' }),
  },
  { title: 'LooseEnd' },
);
export type LooseEnd = Static<typeof LooseEnd>;

export const importReportFields = {
  format: Choice(FORMATS),
  nodeCount: Type.Integer(),
  edgeCount: Type.Integer(),
  parts: Type.Optional(
    Type.Integer({ description: 'The number of pieces that no edge connects. Networks stored by 0.1.0 lack it.' }),
  ),
  looseEnds: Type.Optional(
    Type.Array(LooseEnd, { description: 'Dead ends within 5 m of another line: the 100 with the smallest gaps.' }),
  ),
  mapping: Type.Unsafe<Record<string, string | number>>({
    type: 'object',
    additionalProperties: { type: ['string', 'number'] },
    description: 'For each field of an edge that was read, its column or its constant.',
  }),
  columns: Type.Array(Type.String(), { description: 'All the columns that the edges have in the file.' }),
  terminals: Type.Optional(
    Type.Object(
      { sources: Type.Array(Type.String()), sinks: Type.Array(Type.String()) },
      { description: 'If the file names them.' },
    ),
  ),
  warnings: Type.Array(Warning),
};
export type ImportReport = Static<Type.TObject<typeof importReportFields>>;
