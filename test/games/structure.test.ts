import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decompose } from '../../src/index.js';
import { forAll, whole } from '../support/property.js';
import { families, obeysConservation } from '../support/systems.js';

test('the conservation law is checked as its definition says', () =>
  forAll(fc.tuple(families.abstractNetworks, fc.nat(), whole(-3, 3)), 100, async ([{ system }, pick, change]) => {
    const sets = system.sets.flatMap((set, i) =>
      i !== pick % system.sets.length
        ? [set]
        : change
          ? [{ ...set, requirement: Math.min(1, set.requirement + change / 10) }]
          : [],
    );
    const outcome = await decompose({ system: { ...system, sets }, marginals: {} }).catch((error) => error);
    expect(outcome.code).toBe(obeysConservation(sets) ? undefined : 'structure-violated');
  }));

const listed = (type, sets, rest = {}) => ({
  type,
  elements: [...'abcd'],
  sets: sets.map(([ids, requirement]) => ({ elements: [...ids], requirement })),
  ...rest,
});
const diamond = {
  order: [
    [0, 1],
    [0, 2],
    [1, 3],
    [2, 3],
  ],
};
const curve = (points) => ({ type: 'supermodular', elements: ['a'], weights: { a: 2 }, curve: points });

test.each([
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['b', 0],
      ],
      {
        order: [
          [0, 1],
          [1, 0],
        ],
      },
    ),
    /cycle/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0.5],
        ['b', 0.4],
      ],
      { order: [[0, 1]] },
    ),
    /not monotone: set 0 {"a"}/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['b', 0],
        ['c', 0],
      ],
      {
        order: [
          [0, 1],
          [0, 2],
        ],
      },
    ),
    /no single least set above/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['b', 0],
        ['c', 0],
      ],
      {
        order: [
          [1, 0],
          [2, 0],
        ],
      },
    ),
    /no single greatest set below/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['b', 0],
        ['ac', 0],
      ],
      {
        order: [
          [0, 1],
          [1, 2],
        ],
      },
    ),
    /not consecutive: set 1/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['a', 0],
        ['b', 0],
        ['bc', 0],
      ],
      diamond,
    ),
    /not submodular.*"c"/,
  ],
  [
    listed(
      'lattice',
      [
        ['a', 0],
        ['a', 0.5],
        ['b', 0.5],
        ['b', 0.9],
      ],
      diamond,
    ),
    /not supermodular/,
  ],
  [
    listed(
      'supermodular',
      [
        ['', 0],
        ['a', 0.5],
        ['b', 0.5],
        ['ab', 0.9],
      ],
      { elements: ['a', 'b'] },
    ),
    /not supermodular/,
  ],
  [
    listed(
      'supermodular',
      [
        ['', 0],
        ['a', 0],
        ['ab', 0],
      ],
      { elements: ['a', 'b'] },
    ),
    /{"b"} is missing/,
  ],
  [
    listed('abstract-network', [
      ['abc', 1],
      ['db', 1],
    ]),
    /no abstract network/,
  ],
  [
    curve([
      [0, 0],
      [1, 0.5],
      [2, 0.6],
    ]),
    /convex, but at \[1,0.5\]/,
  ],
  [
    curve([
      [1, 0],
      [1, 0.5],
    ]),
    /must rise/,
  ],
  [
    curve([
      [0, 0],
      [1, 0.6],
    ]),
    /would require 1.2/,
  ],
  [listed('explicit', [['aa', 1]]), /in this set twice/],
  [listed('explicit', [['x', 1]]), /"x" is not among/],
  [listed('lattice', [['a', 1]], { order: [[0, 1]] }), /no set 1/],
])('false system %# is refused with its cause', async (system, cause) => {
  await expect(decompose({ system, marginals: {} })).rejects.toMatchObject({
    status: 422,
    detail: expect.stringMatching(cause),
  });
});
