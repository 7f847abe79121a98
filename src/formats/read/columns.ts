/** The usual names of columns, as plainName spells them, the likeliest first. */

function endNames(words: readonly string[]): string[] {
  const endings = ['nodeid', 'node', 'nodename', 'id', ''];
  return endings.flatMap((ending) => words.map((word) => word + ending));
}

export const EDGE_COLUMNS = {
  from: [
    ...endNames(['from', 'source', 'init', 'start', 'tail', 'origin', 'src', 'u']),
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
  label: ['label', 'name', 'linklabel', 'edgename', 'linkname', 'road', 'street'],
  capacity: ['capacity', 'cap', 'totalcapacity'],
  cost: ['cost', 'freeflowtime', 'fftt', 'ftime', 'traveltime', 'time', 'weight', 'length', 'distance'],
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
