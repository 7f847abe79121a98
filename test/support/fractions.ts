/** Linear programs in exact fractions, as the reference for games whose values lie far apart. */

const gcd = (a, b) => {
  let [x, y] = [a < 0n ? -a : a, b < 0n ? -b : b];
  while (y) [x, y] = [y, x % y];
  return x;
};

export class Fraction {
  constructor(top, bottom = 1n) {
    const common = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
    [this.top, this.bottom] = [top / common, bottom / common];
  }
  plus(given) {
    const { top, bottom } = exact(given);
    return new Fraction(this.top * bottom + top * this.bottom, this.bottom * bottom);
  }
  minus(given) {
    return this.plus(exact(given).times(-1));
  }
  times(given) {
    const { top, bottom } = exact(given);
    return new Fraction(this.top * top, this.bottom * bottom);
  }
  over(given) {
    const { top, bottom } = exact(given);
    return new Fraction(this.top * bottom, this.bottom * top);
  }
  get sign() {
    return Number(this.top > 0n) - Number(this.top < 0n);
  }
  toNumber() {
    return Number((this.top << 400n) / this.bottom) / 2 ** 400;
  }
}

/** The very number that a double holds. */
export function exact(value) {
  if (value instanceof Fraction) return value;
  if (!Number.isFinite(value)) throw new Error(`${value} is no fraction.`);
  let [top, bottom] = [value, 1n];
  while (!Number.isInteger(top)) [top, bottom] = [2 * top, 2n * bottom];
  return new Fraction(BigInt(top), bottom);
}

export const exactTotal = (items, value = (x) => x) =>
  [...items].reduce((sum, item, i) => sum.plus(value(item, i)), exact(0));

/** The chance that a draw from `sites` holds none of `ids`, from the intervals, which are what draws follow. */
export function exactMiss(sites, ids) {
  const intervals = sites.filter(({ id }) => ids.includes(id)).flatMap((site) => site.intervals);
  let [missed, reach] = [exact(0), 0];
  for (const [start, end] of [...intervals.sort((a, b) => a[0] - b[0]), [1, 1]]) {
    if (start > reach) missed = missed.plus(start).minus(reach);
    reach = Math.max(reach, end);
  }
  return missed;
}

/**
 * The optimum of a program in the form of src/core/lp/program.ts, whose numbers may be fractions. Variables have no
 * integers, and a `min` of 0 or -Infinity. Returns a Fraction, 'infeasible' or 'unbounded'. Two phases, Bland's rule.
 */
export function exactOptimum({ goal, variables, rows }) {
  const free = [...variables.keys()].filter((j) => variables[j].min === -Infinity);
  const width = variables.length + free.length;
  function dense(terms, factor) {
    const line = new Array(width).fill(exact(0));
    for (const [j, coefficient] of terms) line[j] = line[j].plus(exact(coefficient).times(factor));
    for (const [i, j] of free.entries()) line[variables.length + i] = line[j].times(-1);
    return line;
  }
  const isBound = (value) => value instanceof Fraction || Number.isFinite(value);
  const limits = [...rows, ...variables.map(({ max }, j) => ({ terms: [[j, 1]], max }))].flatMap(
    ({ terms, min, max }) => [
      ...(isBound(max) ? [[...dense(terms, 1), exact(-1), exact(max)]] : []),
      ...(isBound(min) ? [[...dense(terms, -1), exact(-1), exact(min).times(-1)]] : []),
    ],
  );
  const direction = goal === 'maximise' ? 1 : -1;
  const objective = variables.map((variable, j) => [j, variable.objective ?? 0]);
  // Column `width` starts as the artificial variable, number -1; the last column is the right-hand side.
  const [aim, repair] = [limits.length, limits.length + 1];
  const table = [
    ...limits,
    [...dense(objective, -direction), exact(0), exact(0)],
    [...dense([], 1), exact(1), exact(0)],
  ];
  const basic = limits.map((_, i) => width + i);
  const nonbasic = [...Array(width).keys(), -1];

  function pivot(row, column) {
    const pivotValue = table[row][column];
    table[row] = table[row].map((entry, j) => (j === column ? exact(1) : entry).over(pivotValue));
    table.forEach((line, i) => {
      const factor = line[column];
      if (i === row || factor.sign === 0) return;
      table[i] = line.map((entry, j) => (j === column ? exact(0) : entry).minus(factor.times(table[row][j])));
    });
    [basic[row], nonbasic[column]] = [nonbasic[column], basic[row]];
  }
  function improve(line) {
    for (;;) {
      const [column] = [...nonbasic.keys()]
        .filter((j) => table[line][j].sign < 0 && (line === repair || nonbasic[j] >= 0))
        .sort((a, b) => nonbasic[a] - nonbasic[b]);
      if (column === undefined) return true;
      const ratio = (i) => table[i].at(-1).over(table[i][column]);
      const [row] = [...basic.keys()]
        .filter((i) => table[i][column].sign > 0)
        .sort((a, b) => ratio(a).minus(ratio(b)).sign || basic[a] - basic[b]);
      if (row === undefined) return false;
      pivot(row, column);
    }
  }

  const [worst] = [...basic.keys()].sort((a, b) => table[a].at(-1).minus(table[b].at(-1)).sign);
  if (worst !== undefined && table[worst].at(-1).sign < 0) {
    pivot(worst, width);
    improve(repair);
    if (table[repair].at(-1).sign < 0) return 'infeasible';
    const stuck = basic.indexOf(-1);
    if (stuck >= 0)
      pivot(
        stuck,
        table[stuck].findIndex((entry) => entry.sign !== 0),
      );
  }
  return improve(aim) ? table[aim].at(-1).times(direction) : 'unbounded';
}
