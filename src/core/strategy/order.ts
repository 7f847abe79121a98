/**
 * Problem: the positions of numbers in [0, 1], in rising order of the numbers.
 * Invariant: each number falls into one of n buckets by its value, and only numbers in one bucket are compared.
 * Cost: O(n) when they are spread out, as interval ends are, and O(n log n) at worst.
 * Source: bucket sort.
 */
const SMALL_BUCKET = 16;

export function risingOrder(values: Float64Array): Int32Array {
  const count = values.length;
  const bucketOf = (position: number): number => Math.floor(values[position] * (count - 1));
  const bucketStart = new Int32Array(count + 1);
  for (let position = 0; position < count; position++) bucketStart[bucketOf(position)]++;
  for (let bucket = 0; bucket < count; bucket++) bucketStart[bucket + 1] += bucketStart[bucket];
  const order = new Int32Array(count);
  for (let position = count - 1; position >= 0; position--) order[--bucketStart[bucketOf(position)]] = position;

  for (let bucket = 0; bucket < count; bucket++) {
    const low = bucketStart[bucket];
    const high = bucketStart[bucket + 1];
    if (high - low > SMALL_BUCKET) order.subarray(low, high).sort((a, b) => values[a] - values[b]);
    for (let next = low + 1; next < high; next++) {
      const position = order[next];
      let slot = next;
      for (; slot > low && values[order[slot - 1]] > values[position]; slot--) order[slot] = order[slot - 1];
      order[slot] = position;
    }
  }
  return order;
}
