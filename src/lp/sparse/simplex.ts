import type { LinearProgram, LpRow, LpStatus, Simplex, TableauRow } from "../simplex.js";
import { DualMethod } from "./dual.js";
import { PrimalMethod } from "./primal.js";
import { BASIC, Problem } from "./problem.js";
import { Proofs } from "./proofs.js";
import { NEGLIGIBLE } from "./sparse-vector.js";
import { Vertex } from "./vertex.js";

const STEPS_BETWEEN_PAUSES = 32;
/** The tolerances' multiplier in each round of dual and then primal steps. */
const LENIENCIES = [1, 1, 1, 1, 3, 3, 10, 10, 30, 30, 100, 100];
/** A solve needs a few steps for each variable; this many means that it is going in circles. */
const STEPS_PER_VARIABLE = 50;
const SPARE_STEPS = 2000;

/** A solve that pauses now and then, so that it can be resumed after a deadline. */
type Run<Verdict> = Generator<void, Verdict>;

/** All that has a size fixed by the number of rows. */
interface Workspace {
  readonly vertex: Vertex;
  readonly proofs: Proofs;
  readonly dual: DualMethod;
  readonly primal: PrimalMethod;
}

function workspaceFor(problem: Problem, rowCapacity: number): Workspace {
  const vertex = new Vertex(problem, rowCapacity);
  const proofs = new Proofs(vertex);
  const dual = new DualMethod(vertex, proofs);
  return { vertex, proofs, dual, primal: new PrimalMethod(vertex, proofs) };
}

/**
 * The revised simplex method on a sparse factorisation. The dual method reaches a feasible vertex,
 * shifting costs where it must; the primal method then finishes with the true costs.
 */
export class SparseSimplex implements Simplex {
  readonly columnCount: number;
  pivots = 0;
  objective = NaN;
  private problem: Problem;
  private workspace: Workspace;
  private paused: Run<LpStatus> | undefined;
  private status: LpStatus | undefined;
  private cutoff = Infinity;
  private stepLimit = 0;
  private pauseAt = Infinity;

  constructor(lp: LinearProgram) {
    this.problem = new Problem(lp);
    this.columnCount = this.problem.columnCount;
    this.workspace = workspaceFor(this.problem, lp.rows.length);
  }

  get rowCount(): number {
    return this.problem.rows.length;
  }

  lower(variable: number): number {
    return this.problem.lower[variable];
  }

  upper(variable: number): number {
    return this.problem.upper[variable];
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.paused = undefined;
    this.problem.setBounds(variable, lower, upper);
  }

  setCost(cost: ArrayLike<number>): void {
    this.paused = undefined;
    this.problem.setCost(cost);
  }

  addRow(row: LpRow): number {
    this.paused = undefined;
    return this.problem.addRow(row);
  }

  removeRows(variables: readonly number[]): void {
    const { columnCount, cost, lower, upper, places, rows } = this.problem;
    const gone = new Set(variables);
    const keepsBasis = variables.every((v) => places[v] === BASIC);
    this.paused = undefined;
    this.problem = new Problem({
      cost,
      lower: lower.slice(0, columnCount),
      upper: upper.slice(0, columnCount),
      rows: rows
        .map((row, i) => ({ ...row, lower: lower[columnCount + i], upper: upper[columnCount + i] }))
        .filter((_, i) => !gone.has(columnCount + i)),
    });
    const kept = places.filter((_, v) => !gone.has(v));
    if (keepsBasis) kept.forEach((place, v) => this.problem.setPlace(v, place));
    this.workspace = workspaceFor(this.problem, rows.length);
  }

  isBasic(variable: number): boolean {
    return this.problem.places[variable] === BASIC;
  }

  provenBound(): number {
    return this.workspace.proofs.provenBound();
  }

  push(): void {
    this.problem.push();
  }

  pop(): void {
    this.paused = undefined;
    this.problem.pop();
  }

  solve(cutoff = Infinity, deadline = Infinity, mostPivots = Infinity): LpStatus {
    this.pauseAt = this.pivots + mostPivots;
    const run = this.paused ?? this.run();
    this.cutoff = cutoff;
    this.paused = undefined;
    do {
      const { done, value } = run.next();
      if (done) return (this.status = value);
    } while (this.pivots < this.pauseAt && (deadline === Infinity || performance.now() < deadline));
    this.objective = this.workspace.dual.objective / this.problem.costScale;
    this.paused = run;
    return "limit";
  }

  readValues(into: Float64Array): void {
    const { value } = this.workspace.vertex;
    const { scales, variableCount } = this.problem;
    const count = Math.min(into.length, variableCount);
    for (let v = 0; v < count; v++) into[v] = value[v] / scales[v];
  }

  readRay(into: Float64Array): void {
    into.set(this.workspace.proofs.ray.subarray(0, into.length));
  }

  readMultipliers(into: Float64Array): void {
    const { proofs } = this.workspace;
    into.fill(0);
    if (this.problem.hasCrossedBounds()) return;
    if (this.status !== "infeasible") proofs.provenBound();
    proofs.readMultipliers(into);
  }

  reducedCost(variable: number): number {
    const { scales, costScale } = this.problem;
    return (this.workspace.vertex.reduced[variable] * scales[variable]) / costScale;
  }

  readTableauRow(variable: number, into: TableauRow): void {
    const { vertex } = this.workspace;
    const { places, scales } = this.problem;
    into.count = 0;
    if (places[variable] !== BASIC) {
      into.nonbasic[0] = variable;
      into.slopes[into.count++] = 1;
      return;
    }
    vertex.computeRow(variable);
    const { indices, values, count } = vertex.row;
    for (let k = 0; k < count; k++) {
      const v = indices[k];
      if (places[v] === BASIC || Math.abs(values[v]) < NEGLIGIBLE) continue;
      into.nonbasic[into.count] = v;
      into.slopes[into.count++] = (-values[v] * scales[v]) / scales[variable];
    }
  }

  private *run(): Run<LpStatus> {
    const { problem, rowCount } = this;
    if (problem.hasCrossedBounds()) return "infeasible";
    if (rowCount > this.workspace.vertex.rowCapacity) {
      this.workspace = workspaceFor(problem, Math.ceil(1.5 * rowCount) + 16);
    }
    const status = yield* this.alternate();
    if (status !== "trouble") return status;
    problem.resetBasis();
    this.workspace = workspaceFor(problem, this.workspace.vertex.rowCapacity);
    return yield* this.alternate();
  }

  private *alternate(): Run<LpStatus> {
    const { vertex, dual, proofs } = this.workspace;
    this.stepLimit = this.pivots + STEPS_PER_VARIABLE * this.problem.variableCount + SPARE_STEPS;
    vertex.restoreBounds();
    vertex.restoreCosts();
    vertex.value.fill(0);
    if (this.problem.basisChanged) vertex.refactorise();
    let hasRay = false;
    for (const leniency of LENIENCIES) {
      vertex.leniency = leniency;
      const dualVerdict = yield* this.runDual();
      if (dualVerdict !== "done") return dualVerdict;
      if (!dual.confirmFeasible()) continue;
      if (!proofs.valuesAgree()) {
        vertex.refactorise();
        continue;
      }
      if (hasRay) return "unbounded";
      const pivotsBefore = this.pivots;
      const primalVerdict = yield* this.runPrimal();
      if (primalVerdict === "trouble") return primalVerdict;
      hasRay = primalVerdict === "ray";
      if (this.pivots === pivotsBefore) return hasRay ? "unbounded" : this.finish();
      vertex.restoreBounds();
    }
    return "trouble";
  }

  private *runDual(): Run<"done" | "infeasible" | "cutoff" | "trouble"> {
    const { dual } = this.workspace;
    dual.start();
    // A proof costs a pass over the matrix, so each failure doubles the wait for the next.
    for (let steps = 0, nextProof = 0; this.pivots < this.stepLimit; steps++) {
      if (steps >= nextProof && dual.objective >= this.cutoff * this.problem.costScale) {
        if (this.isCutOff()) return "cutoff";
        nextProof = 2 * steps + 1;
      }
      const step = dual.step();
      if (step !== "moved") return step === "blocked" ? "trouble" : step;
      if (++this.pivots % STEPS_BETWEEN_PAUSES === 0 || this.pivots >= this.pauseAt) yield;
    }
    return "trouble";
  }

  private *runPrimal(): Run<"done" | "ray" | "trouble"> {
    const { vertex, primal } = this.workspace;
    vertex.restoreCosts();
    primal.start();
    while (this.pivots < this.stepLimit) {
      const step = primal.step();
      if (step !== "moved") return step === "blocked" ? "trouble" : step;
      if (++this.pivots % STEPS_BETWEEN_PAUSES === 0 || this.pivots >= this.pauseAt) yield;
    }
    return "trouble";
  }

  private isCutOff(): boolean {
    this.objective = this.workspace.proofs.provenBound();
    return this.objective >= this.cutoff;
  }

  private finish(): LpStatus {
    const { cost, scales } = this.problem;
    const { value } = this.workspace.vertex;
    let objective = 0;
    for (let j = 0; j < cost.length; j++) objective += (cost[j] * value[j]) / scales[j];
    if (objective >= this.cutoff && this.isCutOff()) return "cutoff";
    this.objective = objective;
    return Number.isFinite(objective) ? "optimal" : "trouble";
  }
}
