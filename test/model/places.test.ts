import { expect, test } from 'vitest';
import { indexNetwork } from '../../src/model/indexed-network.js';
import { placesOf } from '../../src/model/places.js';
import { range } from '../support/brute-force.js';

const placesIn = (network, parts = range(network.edges.length)) => placesOf(indexNetwork(network), parts);
const wordsIn = (...given) => placesIn(...given).map(({ place }) => place);
const edge = (from, to, label, more) => ({ from, to, label, ...more });

// High Street runs north through 1, 2, 3 and 4. Node 2 is only a bend.
const town = {
  nodes: [
    [10, 60],
    [10, 60.001],
    [10, 60.002],
    [10, 60.003],
    [10.002, 60],
    [10.002, 60.002],
  ].map(([x, y], i) => ({ id: i + 1, x, y })),
  edges: [
    edge(1, 2, 'High Street'),
    edge(3, 2, 'High Street'),
    edge(4, 3, 'High Street'),
    edge(1, 5, 'Mill Lane', { directed: false }),
    edge(3, 6, `['Quay', "St John's Road"]`),
    edge(5, 6, undefined, { path: [[10.004, 60.001]] }),
  ],
};

test('an edge has its street, the nearest cross streets, its direction and its middle', () => {
  expect(wordsIn(town)).toEqual([
    'High Street between Mill Lane and Quay, northbound',
    'High Street between Quay and Mill Lane, southbound',
    'High Street north of Quay, southbound',
    'Mill Lane between High Street and Quay, both directions',
    "Quay / St John's Road between High Street and Mill Lane, eastbound",
    'Unnamed link between Mill Lane and Quay, northbound',
  ]);
  expect(placesIn(town, [0, 5])).toMatchObject([
    { x: 10, y: 60.0005 },
    { x: 10.004, y: 60.001 },
  ]);
  expect(wordsIn(town, [town.edges.length])).toEqual(['Junction of High Street and Mill Lane']);
});

test('an unnamed spur and a loop are told by the street that they leave', () => {
  const spurs = { ...town, edges: [edge(1, 2, 'High Street'), edge(1, 5), edge(1, 1, 'Crescent')] };
  expect(wordsIn(spurs, [1, 2])).toEqual([
    'Unnamed link east of High Street, near Crescent, eastbound',
    'Crescent near High Street',
  ]);
});

test('an unnamed spur also has the nearest other street, and a street with two names is no landmark for itself', () => {
  const edges = [edge(1, 2, 'High Street'), edge(2, 3, 'High Street / Hill Road'), edge(3, 4, 'Quay'), edge(1, 5)];
  expect(wordsIn({ ...town, edges }, [0, 3])).toEqual([
    'High Street south of Hill Road, northbound',
    'Unnamed link east of High Street, near Hill Road, eastbound',
  ]);
});

test('two stretches of one block differ by their positions', () => {
  const [first, second] = wordsIn({ ...town, edges: [...town.edges, edge(2, 3, 'High Street')] }, [0, 6]);
  expect(first).toBe('High Street between Mill Lane and Quay, northbound (at 60.00050, 10.00000)');
  expect(second).toContain('(at 60.00150, 10.00000)');
});

test('without names or positions, ids serve, and parallel edges still differ', () => {
  expect(wordsIn({ edges: [edge('port', 7), edge('port', 7), edge(7, 8, undefined, { id: 'p3' })] })).toEqual([
    'Link from port to node 7 (port->7)',
    'Link from port to node 7 (port->7#2)',
    'Link p3 from node 7 to node 8',
  ]);
});
