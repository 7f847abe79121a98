/** The one file that talks to HiGHS, which keeps its basis between the solves of a growing program. */
import type { Highs, Model as HighsModel, SparseMatrix } from 'highs';
import { LP_PRECISION } from '../tolerances.js';
import {
  type Model,
  type ModelSettings,
  type ModelSolution,
  mergedTerms,
  NumericalFailure,
  type Row,
  type Status,
  type Term,
  type Variable,
  type WithModel,
} from './program.js';

/** HiGHS's code for a solution that meets every bound. */
const FEASIBLE = 2;

let loading: Promise<Highs> | undefined;

/** Compiles the WebAssembly module on first use; each thread has one instance. */
export async function loadHighs(): Promise<WithModel> {
  // The package describes its default export as CommonJS would see it.
  loading ??= import('highs').then((module) => (module.default as unknown as () => Promise<Highs>)());
  const highs = await loading;
  return ({ goal, variables, rows }, use) => {
    const native = highs.createModel();
    try {
      const { minimize, maximize } = highs.constants.objectiveSense;
      native.changeObjectiveSense(goal === 'minimise' ? minimize : maximize);
      native.options.set({
        output_flag: false,
        primal_feasibility_tolerance: 10 * LP_PRECISION,
        dual_feasibility_tolerance: 10 * LP_PRECISION,
        mip_feasibility_tolerance: 10 * LP_PRECISION,
        mip_abs_gap: 0,
      });
      const model = new GrowingModel(highs, native);
      for (const variable of variables) model.addVariable(variable);
      for (const row of rows) model.addRow(row);
      return use(model);
    } catch (error) {
      if (!String(error).startsWith('RuntimeError')) throw error;
      // An instance that has aborted stays broken.
      loading = undefined;
      throw new NumericalFailure('HiGHS gave up on this program.');
    } finally {
      if (loading) native.dispose();
    }
  };
}

/** Additions wait here and go over in batches, since HiGHS takes time in the size of the model for each call. */
class GrowingModel implements Model {
  private variableCount = 0;
  private rowCount = 0;
  private newVariables: (Variable & { terms: readonly Term[] })[] = [];
  private newRows: Row[] = [];
  private hasIntegers = false;
  /** Whether the last basis still meets every bound, so that the primal simplex can go on from it. */
  private basisIsFeasible = false;

  constructor(
    private readonly highs: Highs,
    private readonly native: HighsModel,
  ) {}

  addVariable(variable: Variable, column: readonly Term[] = []): number {
    if (this.newRows.length > 0) this.flush();
    this.newVariables.push({ ...variable, terms: column });
    return this.variableCount++;
  }

  addRow(row: Row): number {
    this.newRows.push(row);
    this.basisIsFeasible = false;
    return this.rowCount++;
  }

  setObjective(variable: number, coefficient: number): void {
    this.flush();
    this.native.changeColCost(variable, coefficient);
  }

  setBounds(variable: number, { min = 0, max = Infinity }: Variable): void {
    this.flush();
    this.native.changeColBounds(variable, min, max);
    this.basisIsFeasible = false;
  }

  setRowBounds(row: number, { min = -Infinity, max = Infinity }: Omit<Row, 'terms'>): void {
    this.flush();
    this.native.changeRowBounds(row, min, max);
    this.basisIsFeasible = false;
  }

  solve({ seconds = Infinity, gap = 0, interior = false }: ModelSettings = {}): ModelSolution {
    this.flush();
    const { native, hasIntegers } = this;
    native.zeroAllClocks();
    native.options.set({
      time_limit: Math.min(Math.max(seconds, 0), Number.MAX_SAFE_INTEGER),
      mip_rel_gap: gap,
      solver: interior && !hasIntegers ? 'ipm' : 'choose',
      simplex_strategy: this.basisIsFeasible && !hasIntegers ? 4 : 1,
    });
    let status = this.run();
    if (status === 'failed') {
      // Presolving cannot tell infeasible from unbounded, and an old basis can go bad.
      native.clearSolver();
      native.options.set({ presolve: 'off', solver: 'choose', simplex_strategy: 1 });
      status = this.run();
    }
    this.basisIsFeasible = status === 'optimal';
    const { colValue: values, rowDual } = native.getSolution();
    const objective = native.getObjectiveValue();
    const unproven = native.getObjectiveSense() === this.highs.constants.objectiveSense.minimize ? -Infinity : Infinity;
    const linearBound = status === 'optimal' ? objective : unproven;
    return {
      status,
      objective,
      values,
      duals: hasIntegers ? new Float64Array(this.rowCount) : rowDual,
      feasible: Number(native.info.get('primal_solution_status')) === FEASIBLE,
      bound: hasIntegers && status !== 'failed' ? Number(native.info.get('mip_dual_bound')) : linearBound,
    };
  }

  private run(): Status {
    const { optimal, infeasible, unbounded, timeLimit } = this.highs.constants.modelStatus;
    const statuses: Record<number, Status> = {
      [optimal]: 'optimal',
      [infeasible]: 'infeasible',
      [unbounded]: 'unbounded',
      [timeLimit]: 'time-limit',
    };
    // The raw call reports a failed solve as a status, where the other throws.
    this.native.raw.run();
    return statuses[this.native.getModelStatus()] ?? 'failed';
  }

  private flush(): void {
    const { native, newVariables, newRows } = this;
    const first = this.variableCount - newVariables.length;
    if (newVariables.length > 0) {
      native.addCols({
        cost: Float64Array.from(newVariables, ({ objective = 0 }) => objective),
        lower: Float64Array.from(newVariables, ({ min = 0 }) => min),
        upper: Float64Array.from(newVariables, ({ max = Infinity }) => max),
        matrix: {
          format: 'csc',
          numRows: this.rowCount - newRows.length,
          numCols: newVariables.length,
          ...compressed(newVariables),
        },
      });
    }
    newVariables.forEach(({ integer }, i) => {
      if (!integer) return;
      native.changeColIntegrality(first + i, this.highs.constants.variableType.integer);
      this.hasIntegers = true;
    });
    if (newRows.length > 0) {
      native.addRows({
        lower: Float64Array.from(newRows, ({ min = -Infinity }) => min),
        upper: Float64Array.from(newRows, ({ max = Infinity }) => max),
        matrix: { format: 'csr', numRows: newRows.length, numCols: this.variableCount, ...compressed(newRows) },
      });
    }
    [this.newVariables, this.newRows] = [[], []];
  }
}

function compressed(lines: readonly Pick<Row, 'terms'>[]): Pick<SparseMatrix, 'starts' | 'indices' | 'values'> {
  const starts = new Int32Array(lines.length + 1);
  const indices: number[] = [];
  const values: number[] = [];
  lines.forEach(({ terms }, line) => {
    for (const [index, value] of mergedTerms(terms)) {
      indices.push(index);
      values.push(value);
    }
    starts[line + 1] = indices.length;
  });
  return { starts, indices: new Int32Array(indices), values: new Float64Array(values) };
}
