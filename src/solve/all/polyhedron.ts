import type { FormBound } from "../../dnf/forms.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { LinearProgram, LpStatus, Simplex } from "../../lp/simplex.js";
import { dot, type Linear } from "../../model/affine.js";

/** Thrown when an LP gives no answer, since a list that rests on it could not be trusted. */
export class Undecided extends Error {
  constructor(readonly status: "limit" | "failed") {
    super(status);
  }
}

interface Extreme {
  /** Infinite if there is no end. The point then lies a unit step along a ray. */
  readonly value: number;
  readonly point: Float64Array;
}

/** The solutions of linear constraints, probed by LP. Variables are numbered as in `Simplex`. */
export class Polyhedron {
  private readonly simplex: Simplex;
  private readonly cost: Float64Array;
  private hasCost = false;

  constructor(
    constraints: Omit<LinearProgram, "cost">,
    private readonly deadline: number,
  ) {
    this.cost = new Float64Array(constraints.lower.length);
    this.simplex = new SparseSimplex({ ...constraints, cost: this.cost.slice() });
  }

  boundsOf(variable: number): FormBound {
    return { variable, lower: this.simplex.lower(variable), upper: this.simplex.upper(variable) };
  }

  setBounds({ variable, lower, upper }: FormBound): void {
    this.simplex.setBounds(variable, lower, upper);
  }

  restrict({ variable, lower, upper }: FormBound): void {
    const { simplex } = this;
    const from = Math.max(lower, simplex.lower(variable));
    const to = Math.min(upper, simplex.upper(variable));
    if (from > to && isRounding(from - to, to)) simplex.setBounds(variable, to, to);
    else simplex.setBounds(variable, from, to);
  }

  push(): void {
    this.clearCost();
    this.simplex.push();
  }

  pop(): void {
    this.clearCost();
    this.simplex.pop();
  }

  /** By variable; undefined if the polyhedron is empty. */
  anyPoint(): Float64Array | undefined {
    this.clearCost();
    return this.solve() === "infeasible" ? undefined : this.readPoint();
  }

  /** Where a form is least (sense −1) or greatest (sense 1). The polyhedron must not be empty. */
  extreme(form: Linear, sense: 1 | -1): Extreme {
    const cost = this.cost.fill(0);
    form.indices.forEach((j, k) => (cost[j] = -sense * form.coefficients[k]));
    this.simplex.setCost(cost);
    this.hasCost = true;
    const status = this.solve();
    if (status === "infeasible") throw new Undecided("failed");
    const point = this.readPoint();
    if (status === "optimal") return { value: dot(form, point), point };
    const ray = new Float64Array(point.length);
    this.simplex.readRay(ray);
    const length = form.indices.reduce((most, j) => Math.max(most, Math.abs(ray[j])), 0);
    return { value: sense * Infinity, point: point.map((start, v) => start + ray[v] / length) };
  }

  private solve(): LpStatus {
    const status = this.simplex.solve(Infinity, this.deadline);
    if (status === "limit" || performance.now() > this.deadline) throw new Undecided("limit");
    if (status === "trouble") throw new Undecided("failed");
    return status;
  }

  private readPoint(): Float64Array {
    const point = new Float64Array(this.simplex.columnCount + this.simplex.rowCount);
    this.simplex.readValues(point);
    return point;
  }

  private clearCost(): void {
    if (this.hasCost) this.simplex.setCost(this.cost.fill(0));
    this.hasCost = false;
  }
}

const ROUNDING = 1e-9;
const RELATIVE_ROUNDING = 1e-11;

/** Whether an excess is no more than an LP's error in a value of this size. */
export function isRounding(excess: number, size: number): boolean {
  return excess <= ROUNDING + RELATIVE_ROUNDING * Math.abs(size);
}
