import fc from 'fast-check';
import { expect, test } from 'vitest';
import { drawPoints } from '../../src/core/strategy/draws.js';
import { tidyLayout } from '../../src/core/strategy/layout.js';
import { listStrategy, sample } from '../../src/index.js';
import { expectNear, range } from '../support/brute-force.js';
import { forAll, list, tenths } from '../support/property.js';

test('ends that differ by rounding become one, and empty intervals vanish', () => {
  const layout = new Map([
    [2, [[0.3, 1 - 1e-16]]],
    [
      0,
      [
        [0.1, 0.1 + 0.2],
        [1e-17, 0.1],
      ],
    ],
    [1, [[0.5, 0.5 + 1e-15]]],
  ]);
  expect([...tidyLayout(layout)]).toEqual([
    [0, [[0, 0.3]]],
    [2, [[0.3, 1]]],
  ]);
});

test('the listed sets are those found by trying every tenth of [0, 1)', () =>
  forAll(list(list(fc.tuple(tenths(0, 10), tenths(0, 10)), 0, 3), 0, 6), 200, (given) => {
    const layout = tidyLayout(new Map(given.entries()));
    const sites = [...layout].map(([element, intervals]) => ({ id: `s${element}`, probability: 0, intervals }));
    const expected = new Map();
    for (const point of range(10).map((i) => (i + 0.5) / 10)) {
      const key = given
        .flatMap((intervals, i) => (intervals.some(([a, b]) => a <= point && point < b) ? [`s${i}`] : []))
        .join();
      expected.set(key, (expected.get(key) ?? 0) + 0.1);
    }
    const listed = [...listStrategy({ sites })];
    expect(listed.map((set) => set.inspect.join())).toEqual([...expected.keys()]);
    for (const set of listed) expectNear(set.probability, expected.get(set.inspect.join()));
  }));

const sites = [
  { id: 'north', probability: 0.5, intervals: [[0, 0.5]] },
  {
    id: 'south',
    probability: 0.5,
    intervals: [
      [0.25, 0.5],
      [0.75, 1],
    ],
  },
];

// Rosters that were issued depend on these values. They come from Python's hmac module, not from this code.
test('the draws of a known seed never change', () => {
  expect(range(3).map(drawPoints('cordon'))).toEqual([0.3099942451727107, 0.5364348953734902, 0.14698746523775086]);
  expect(sample({ sites }, { seed: 'cordon', count: 10 }).samples.map((draw) => draw.inspect.join('+'))).toEqual([
    'north+south',
    '',
    'north',
    '',
    'south',
    '',
    'south',
    'north+south',
    'north',
    '',
  ]);
});

test('a roster can be continued', () => {
  const whole = sample({ sites }, { seed: 'ü', count: 9 }).samples;
  expect(sample({ sites }, { seed: 'ü', count: 4, firstIndex: 5 }).samples).toEqual(whole.slice(5));
});

test('each pair of successive draws is as frequent as independence predicts', () => {
  const { samples } = sample({ sites }, { seed: 'pairs', count: 32_000 });
  const counts = new Map();
  for (let i = 0; i < samples.length; i += 2) {
    const pair = `${samples[i].inspect}|${samples[i + 1].inspect}`;
    counts.set(pair, (counts.get(pair) ?? 0) + 1);
  }
  expect(counts.size).toBe(16);
  for (const count of counts.values()) expectNear(count, 1000, 4 * Math.sqrt(1000));
});

test('without a seed, each call takes 128 fresh bits', () => {
  const seeds = range(200).map(() => sample({ sites }).seed);
  expect(new Set(seeds.filter((seed) => /^[0-9a-f]{32}$/.test(seed))).size).toBe(200);
});
