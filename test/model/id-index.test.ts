import fc from 'fast-check';
import { expect, test } from 'vitest';
import { IdIndex } from '../../src/model/id-index.js';
import { range } from '../support/brute-force.js';
import { forAll, list, whole } from '../support/property.js';

const ids = fc.string({ unit: fc.constantFrom('0', '7', '\0', 'ü', '😀'), maxLength: 4 });

test('ids are numbered as they first appear, however many were expected', () =>
  forAll(fc.tuple(list(ids, 0, 200), list(ids, 20), whole(0, 50)), 100, ([added, asked, expected]) => {
    const index = new IdIndex(expected);
    const distinct = [...new Set(added)];
    expect(added.map((id) => index.add(id))).toEqual(added.map((id) => distinct.indexOf(id)));
    expect(index.ids).toEqual(distinct);
    expect(asked.map((id) => index.get(id) ?? -1)).toEqual(asked.map((id) => distinct.indexOf(id)));
  }));

test('ids stay apart when there are so many that some share a hash', () => {
  const index = new IdIndex(0);
  expect(range(400_000).filter((i) => index.add(`${i}->${(i * 7919) % 9973}`) !== i)).toEqual([]);
});
