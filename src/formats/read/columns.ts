/** The usual names of columns, as plainName spells them, the likeliest first. */

function endNames(words: readonly string[]): string[] {
  const endings = ['nodeid', 'node', 'nodename', 'id', ''];
  return endings.flatMap((ending) => words.map((word) => word + ending));
}

export const LENGTH_COLUMNS = [
  'length',
  'distance',
  'lengthm',
  'lengthkm',
  'distancem',
  'distancekm',
  'shapeleng',
  'shapelength',
  'shapelen',
  'shapestlength',
  'stlength',
] as const;

/** The names of the two ends pair up by position. */
export const EDGE_COLUMNS = {
  from: [
    ...endNames(['from', 'source', 'init', 'start', 'tail', 'origin', 'orig', 'src', 'u']),
    'anode',
    'node1',
    'nodea',
    'fnode',
  ],
  to: [
    ...endNames(['to', 'target', 'term', 'end', 'head', 'destination', 'dest', 'dst', 'v']),
    'bnode',
    'node2',
    'nodeb',
    'tnode',
  ],
  id: ['id', 'edgeid', 'linkid', 'arcid', 'edge', 'link'],
  label: [
    'label',
    'name',
    'linklabel',
    'edgename',
    'linkname',
    'road',
    'street',
    'edgelabel',
    'roadname',
    'streetname',
    'fullname',
  ],
  capacity: ['capacity', 'cap', 'totalcapacity'],
  cost: ['cost', 'freeflowtime', 'fftt', 'ftime', 'traveltime', 'time', 'weight', ...LENGTH_COLUMNS],
  inspectionCost: ['inspectioncost', 'inspectcost'],
  inspectable: ['inspectable'],
  directed: ['directed'],
} as const;

export const NODE_COLUMNS = {
  id: ['id', 'nodeid', 'node', 'osmid', 'name'],
  label: ['label', 'name', 'nodename'],
  x: ['x', 'longitude', 'lon', 'lng', 'long', 'xcoord', 'easting'],
  y: ['y', 'latitude', 'lat', 'ycoord', 'northing'],
  capacity: ['capacity'],
  inspectionCost: ['inspectioncost', 'inspectcost'],
  through: ['through'],
} as const;
