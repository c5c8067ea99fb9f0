import type { LpRow, LpStatus } from "../../../lp/simplex.js";
import { SparseSimplex } from "../../../lp/sparse/simplex.js";
import { CERTIFICATE_CANCELLATION } from "../../../numerics/tolerances.js";
import type { GuardedSum } from "../encoding/encode.js";
import { CONTINUOUS } from "../encoding/grid.js";
import type { Problem } from "../encoding/problem.js";
import type { Inequality } from "../encoding/system.js";
import type { Trail } from "../trail.js";
import { excessOf, explainExcess } from "./sums.js";

/** The LP over the rows whose guards hold. When it is infeasible, its certificate is a conflict. */
export class Relaxation {
  /** By variable, after `optimal`. */
  readonly values: Float64Array;
  private readonly rows: readonly GuardedSum[];
  private readonly simplex: SparseSimplex;
  /** The LP works in the program's units: variable = unit · LP column, row = size · LP row. */
  private readonly units: Float64Array;
  private readonly sizes: Float64Array;
  private readonly isOn: Uint8Array;
  private readonly multipliers: Float64Array;

  constructor(
    private readonly trail: Trail,
    private readonly problem: Problem,
  ) {
    const { edges, sums, scales, objective, isDiscrete, meanings } = problem;
    const count = isDiscrete.length - meanings.size;
    this.values = new Float64Array(isDiscrete.length);
    this.rows = [
      ...sums,
      ...edges.map(({ from, to, weight, guard }) => {
        return { views: [from, to ^ 1], coefficients: [1, 1], bound: -weight, guard };
      }),
    ];
    const units = (this.units = new Float64Array(count).fill(1));
    scales.forEach((scale, column) => (units[column + 1] = scale === CONTINUOUS ? 1 : scale));
    if (objective.views.length > 1) units[objective.view >> 1] = objective.scale;
    this.sizes = Float64Array.from(this.rows, ({ views, coefficients }) =>
      views.reduce((size, view, k) => Math.max(size, coefficients[k] * units[view >> 1]), 0),
    );
    this.isOn = new Uint8Array(this.rows.length);
    this.multipliers = new Float64Array(this.rows.length);
    const cost = new Float64Array(count);
    cost[objective.view >> 1] = objective.view & 1 ? -1 : 1;
    this.simplex = new SparseSimplex({
      cost,
      lower: units.map((unit, variable) => trail.lower[2 * variable] / unit),
      upper: units.map((unit, variable) => -trail.lower[2 * variable + 1] / unit),
      rows: this.rows.map((row, index) => this.lpRowOf(row, this.sizes[index])),
    });
  }

  get pivots(): number {
    return this.simplex.pivots;
  }

  solve(deadline: number): LpStatus {
    const { simplex, values, units } = this;
    const pivots = simplex.pivots;
    this.copyBounds();
    const status = simplex.solve(Infinity, deadline);
    const size = units.length + this.rows.length;
    this.trail.steps += size * (40 + 10 * (simplex.pivots - pivots));
    if (status !== "optimal") return status;
    simplex.readValues(values.subarray(0, units.length));
    for (let variable = 0; variable < units.length; variable++) values[variable] *= units[variable];
    return status;
  }

  /** After `infeasible`: sets the conflict from the Farkas sum. False if that is too inexact. */
  explainInfeasibility(): boolean {
    const { trail } = this;
    const conflict = trail.beginConflict();
    this.simplex.readMultipliers(this.multipliers);
    const sums = new Float64Array(this.units.length);
    const magnitudes = new Float64Array(this.units.length);
    let bound = 0;
    this.rows.forEach((row, index) => {
      const weight = -this.multipliers[index] / this.sizes[index];
      if (!this.isOn[index] || !(weight > 0)) return;
      conflict.addGuard(row.guard);
      bound += weight * row.bound;
      row.views.forEach((view, k) => {
        sums[view >> 1] += (view & 1 ? -weight : weight) * row.coefficients[k];
        magnitudes[view >> 1] += weight * row.coefficients[k];
      });
    });
    const sum = this.overDiscreteVariables(sums, magnitudes, bound);
    if (!(excessOf(trail, sum, -1, 0, trail.size) > 0)) return false;
    explainExcess(trail, sum, -1, 0, trail.size, conflict);
    return true;
  }

  private overDiscreteVariables(
    sums: Float64Array,
    magnitudes: Float64Array,
    bound: number,
  ): Inequality {
    const views: number[] = [];
    const coefficients: number[] = [];
    sums.forEach((sum, variable) => {
      if (sum === 0) return;
      const view = 2 * variable + (sum < 0 ? 1 : 0);
      const least = this.boundOf(view);
      if (this.problem.isDiscrete[variable]) {
        views.push(view);
        coefficients.push(Math.abs(sum));
      } else if (
        least > -Infinity ||
        Math.abs(sum) > CERTIFICATE_CANCELLATION * magnitudes[variable]
      ) {
        bound -= Math.abs(sum) * least;
      }
    });
    return { views, coefficients, bound };
  }

  /** A tighter bound on a continuous variable only follows from the rows, unless it is the cutoff. */
  private boundOf(view: number): number {
    const { problem, trail } = this;
    if (problem.isDiscrete[view >> 1]) return trail.lower[view];
    return view === (problem.objective.view ^ 1) ? trail.rootLower[view] : problem.lower[view];
  }

  private copyBounds(): void {
    const { trail, simplex, units, rows, isOn } = this;
    for (let variable = 0; variable < units.length; variable++) {
      const lower = this.boundOf(2 * variable) / units[variable];
      const upper = -this.boundOf(2 * variable + 1) / units[variable];
      if (lower !== simplex.lower(variable) || upper !== simplex.upper(variable)) {
        simplex.setBounds(variable, lower, upper);
      }
    }
    for (let index = 0; index < rows.length; index++) {
      const holds = trail.holds(rows[index].guard) && rows[index].views.length > 0;
      if (holds === Boolean(isOn[index])) continue;
      isOn[index] = Number(holds);
      const upper = holds ? rows[index].bound / this.sizes[index] : Infinity;
      simplex.setBounds(units.length + index, -Infinity, upper);
    }
  }

  private lpRowOf({ views, coefficients }: Inequality, size: number): LpRow {
    return {
      indices: views.map((view) => view >> 1),
      coefficients: views.map(
        (view, k) => ((view & 1 ? -1 : 1) * coefficients[k] * this.units[view >> 1]) / size,
      ),
      lower: -Infinity,
      upper: Infinity,
    };
  }
}
