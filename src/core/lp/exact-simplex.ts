/**
 * Problem: minimise a small, growing LP without rounding, for numbers too far apart for floating point. Variables are
 *   at least 0, each row has one bound, and 0 or a multiple of one variable must be feasible at the first solve.
 * Invariant: `inverse` is the basis's inverse times `scale`, the determinant that the basis has once each row is
 *   doubled until it is whole. So all entries are whole, and each pivot's division leaves no remainder.
 * Cost: O(m² + mn) operations on long integers for a pivot. Bland's rule ends a run of pivots that gain nothing.
 * Source: integer pivoting (Edmonds, 1967) in the revised simplex method.
 */
import type { Program, Solution, Status, Term, Variable } from './program.js';

/** Each entry stands for whole / 2^shift. */
interface Column {
  readonly entries: readonly (readonly [row: number, whole: bigint])[];
  readonly shift: bigint;
}

function dyadic(value: number): { whole: bigint; places: number } {
  let [scaled, places] = [value, 0];
  for (; !Number.isInteger(scaled); places++) scaled *= 2;
  return { whole: BigInt(scaled), places };
}

function columnOf(terms: readonly Term[]): Column {
  const parts = terms.map(([row, value]) => ({ row, ...dyadic(value) }));
  const shift = parts.reduce((most, { places }) => Math.max(most, places), 0);
  return {
    entries: parts.map(({ row, whole, places }) => [row, whole << BigInt(shift - places)]),
    shift: BigInt(shift),
  };
}

function times(line: readonly bigint[], { entries }: Column): bigint {
  return entries.reduce((sum, [row, whole]) => sum + line[row] * whole, 0n);
}

function quotient(top: bigint, bottom: bigint): number {
  const places = 80 + 4 * (bottom.toString(16).length - top.toString(16).length);
  return top === 0n ? 0 : Number((top << BigInt(places)) / bottom) * 2 ** -places;
}

/** All numbers must be finite. The first columns are the rows' slacks, and the last line is the objective's. */
export class ExactSimplex {
  private readonly signs: number[];
  private readonly bounds: Column;
  private readonly columns: Column[];
  private readonly basis: number[];
  /** How often each line has been doubled. */
  private readonly places: number[];
  private inverse: bigint[][];
  private scale = 1n;

  constructor(
    { variables, rows }: Program,
    private readonly poll: () => void,
  ) {
    this.signs = rows.map(({ max = Infinity }) => (max < Infinity ? 1 : -1));
    this.bounds = columnOf(rows.map(({ min = 0, max = Infinity }, row) => [row, max < Infinity ? max : -min]));
    this.basis = [...rows.keys()];
    this.columns = this.basis.map((row) => columnOf([[row, 1]]));
    this.places = new Array(rows.length + 1).fill(0);
    this.inverse = this.places.map((_, i) => this.places.map((_, j) => BigInt(i === j)));
    variables.forEach((variable, index) => {
      const column = rows.flatMap(({ terms }, row) =>
        terms.filter(([at]) => at === index).map(([, a]): Term => [row, a]),
      );
      this.addVariable(variable, column);
    });
  }

  addVariable({ objective = 0 }: Variable, column: readonly Term[] = []): number {
    const { signs, places } = this;
    const terms: Term[] = [...column.map(([row, value]): Term => [row, signs[row] * value]), [signs.length, objective]];
    let doublings = 0n;
    for (const [row, value] of terms) {
      const more = Math.max(0, dyadic(value).places - places[row]);
      places[row] += more;
      doublings += BigInt(more);
    }
    if (doublings > 0n) this.inverse = this.inverse.map((line) => line.map((entry) => entry << doublings));
    this.scale <<= doublings;
    return this.columns.push(columnOf(terms)) - 1 - signs.length;
  }

  solve(): Solution {
    const status = this.becomeFeasible() ? this.improve() : 'failed';
    const { signs, scale, inverse, basis } = this;
    const amounts = this.amounts().map((amount) => quotient(amount, scale << this.bounds.shift));
    const values = new Float64Array(this.columns.length);
    for (const [row, column] of basis.entries()) values[column] = amounts[row];
    return {
      status,
      objective: -amounts[signs.length],
      values: values.slice(signs.length),
      duals: Float64Array.from(signs, (sign, row) => -sign * quotient(inverse[signs.length][row], scale)),
    };
  }

  private amounts(): bigint[] {
    return this.inverse.map((line) => times(line, this.bounds));
  }

  private rates(column: number): bigint[] {
    return this.inverse.map((line) => times(line, this.columns[column]) >> this.columns[column].shift);
  }

  private becomeFeasible(): boolean {
    const unmet = (amounts: bigint[]): number[] => [...this.basis.keys()].filter((row) => amounts[row] < 0n);
    const amounts = this.amounts();
    const rows = unmet(amounts);
    if (rows.length === 0) return true;
    for (const column of this.columns.keys()) {
      const rates = this.rates(column);
      if (!rows.every((row) => rates[row] < 0n)) continue;
      const lastMet = rows.reduce((a, b) => (amounts[b] * rates[a] > amounts[a] * rates[b] ? b : a));
      this.pivot(lastMet, column, rates);
      break;
    }
    return unmet(this.amounts()).length === 0;
  }

  private improve(): Status {
    const { basis, columns } = this;
    for (let idle = 0; ; ) {
      this.poll();
      const costs = columns.map((column) => times(this.inverse[basis.length], column) >> column.shift);
      const gaining = [...costs.keys()].filter((column) => costs[column] < 0n);
      if (gaining.length === 0) return 'optimal';
      const column = idle > basis.length ? gaining[0] : gaining.reduce((a, b) => (costs[b] < costs[a] ? b : a));
      const [rates, amounts] = [this.rates(column), this.amounts()];
      const limiting = [...basis.keys()].filter((row) => rates[row] > 0n).sort((a, b) => basis[a] - basis[b]);
      if (limiting.length === 0) return 'unbounded';
      const row = limiting.reduce((a, b) => (amounts[b] * rates[a] < amounts[a] * rates[b] ? b : a));
      idle = amounts[row] === 0n ? idle + 1 : 0;
      this.pivot(row, column, rates);
    }
  }

  private pivot(row: number, column: number, rates: readonly bigint[]): void {
    const sign = rates[row] < 0n ? -1n : 1n;
    const scale = sign * rates[row];
    const lead = this.inverse[row].map((entry) => sign * entry);
    this.inverse = this.inverse.map((line, i) =>
      i === row ? lead : line.map((entry, j) => (entry * scale - rates[i] * lead[j]) / this.scale),
    );
    this.scale = scale;
    this.basis[row] = column;
  }
}
