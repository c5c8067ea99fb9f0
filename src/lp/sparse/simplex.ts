import { FINE_PROOF_GAP, PROOF_GAP } from "../../numerics/tolerances.js";
import { ExactSimplex, type ExactAnswer } from "../exact/simplex.js";
import { BASIC } from "../place.js";
import { columnScales } from "../scaling.js";
import { inverseRowFromTableau, programOf } from "../reading.js";
import type { Basis, LinearProgram, LpRow, LpStatus, Simplex, TableauRow } from "../simplex.js";
import { Heap } from "./kernels.js";
import { Verdict } from "./verdict.js";

const PIVOTS_BETWEEN_CLOCKS = 64;
/** The work in rationals that an LP may do unasked: at first, and for each pivot in doubles. */
const FIRST_EXACT_WORK = 2e6;
const EXACT_WORK_PER_PIVOT = 50;
/** The work that one `solveExactly` may do, which is about a second's. */
const MOST_EXACT_WORK = 2e7;

const STATUSES: Readonly<Record<Verdict, LpStatus>> = {
  [Verdict.Optimal]: "optimal",
  [Verdict.Unproven]: "optimal",
  [Verdict.Infeasible]: "infeasible",
  [Verdict.Crossed]: "infeasible",
  [Verdict.Unbounded]: "unbounded",
  [Verdict.Cutoff]: "cutoff",
  [Verdict.Limit]: "limit",
  [Verdict.Trouble]: "trouble",
};

/**
 * The revised simplex method on a sparse factorisation, in ./assembly. Where doubles cannot prove
 * a verdict, it goes on from the same basis in rationals.
 */
export class SparseSimplex implements Simplex {
  readonly columnCount: number;
  pivots = 0;
  objective = NaN;
  private readonly heap: Heap;
  private rows: LpRow[] = [];
  private cost = new Float64Array(0);
  /** For each level below the current one. */
  private readonly rowCounts: number[] = [];
  private verdict = Verdict.Trouble;
  /** Stands in for the kernels' answer until the next solve. */
  private exact: ExactAnswer | undefined;
  private exactWork = 0;
  private exactFailures = 0;

  constructor({ cost, lower, upper, rows }: LinearProgram) {
    this.columnCount = cost.length;
    const heap = (this.heap = new Heap(cost.length, rows.length));
    heap.write(columnScales(cost.length, rows));
    heap.kernels.takeScales();
    heap.write(lower);
    heap.kernels.takeColumnBounds(false);
    heap.write(upper);
    heap.kernels.takeColumnBounds(true);
    this.setCost(cost);
    for (const row of rows) this.addRow(row);
  }

  get rowCount(): number {
    return this.rows.length;
  }

  lower(variable: number): number {
    return this.heap.kernels.lowerOf(variable);
  }

  upper(variable: number): number {
    return this.heap.kernels.upperOf(variable);
  }

  readBounds(lower: Float64Array, upper: Float64Array): void {
    this.heap.kernels.giveBounds(false, lower.length);
    lower.set(this.heap.read(lower.length));
    this.heap.kernels.giveBounds(true, upper.length);
    upper.set(this.heap.read(upper.length));
  }

  setBounds(variable: number, lower: number, upper: number): void {
    this.heap.kernels.setBounds(variable, lower, upper);
  }

  setCost(cost: ArrayLike<number>): void {
    this.cost = new Float64Array(cost);
    this.heap.write(this.cost);
    this.heap.kernels.takeCost();
  }

  addRow(row: LpRow): number {
    const { heap } = this;
    heap.write(row.coefficients);
    heap.writeIndices(row.indices);
    heap.kernels.takeRow(row.indices.length, row.lower, row.upper);
    return this.columnCount + this.rows.push(row) - 1;
  }

  removeRows(variables: readonly number[]): void {
    const stays = new Int32Array(this.columnCount + this.rowCount).fill(1);
    for (const variable of variables) stays[variable] = 0;
    this.heap.writeIndices(stays);
    this.heap.kernels.keepRows();
    this.rows = this.rows.filter((_, r) => stays[this.columnCount + r]);
  }

  push(): void {
    this.rowCounts.push(this.rows.length);
    this.heap.kernels.push();
  }

  pop(): void {
    const rowCount = this.rowCounts.pop();
    if (rowCount === undefined) throw new Error("pop without push");
    this.rows.length = rowCount;
    this.heap.kernels.pop();
  }

  isBasic(variable: number): boolean {
    return this.heap.kernels.placeOf(variable) === BASIC;
  }

  saveBasis(): Basis {
    const { heap } = this;
    return new Int8Array(
      heap.readIndices(this.columnCount + this.rowCount, heap.kernels.placesAt()),
    );
  }

  loadBasis(basis: Basis): void {
    const places = new Int32Array(this.columnCount + this.rowCount).fill(BASIC);
    places.set(basis.subarray(0, places.length));
    this.heap.writeIndices(places);
    this.heap.kernels.takeBasis();
  }

  solve(cutoff = Infinity, deadline = Infinity, mostPivots = Infinity): LpStatus {
    const verdict = this.pivot(cutoff, deadline, mostPivots, false);
    if (verdict !== Verdict.Unproven && verdict !== Verdict.Trouble) return STATUSES[verdict];
    const allowed = FIRST_EXACT_WORK + EXACT_WORK_PER_PIVOT * this.pivots - this.exactWork;
    const status = this.goOnExactly(Math.min(allowed, this.mostExactWork), deadline);
    if (status !== "optimal" || this.provenBound() < cutoff) return status;
    this.objective = this.provenBound();
    return "cutoff";
  }

  solveExactly(deadline = Infinity): LpStatus {
    const verdict = this.pivot(Infinity, deadline, Infinity, true);
    const isDecided = verdict === Verdict.Limit || STATUSES[verdict] === "infeasible";
    return isDecided ? STATUSES[verdict] : this.goOnExactly(this.mostExactWork, deadline);
  }

  provenBound(): number {
    if (this.exact) return this.exact.bound;
    const { kernels } = this.heap;
    return this.verdict === Verdict.Limit ? kernels.boundSoFar() : kernels.lastBound();
  }

  readMultipliers(into: Float64Array): void {
    const { heap, verdict } = this;
    into.fill(0);
    if (this.exact) return into.set(this.exact.multipliers);
    if (verdict === Verdict.Crossed) return;
    if (verdict === Verdict.Limit) heap.kernels.boundSoFar();
    heap.kernels.giveMultipliers(verdict !== Verdict.Infeasible);
    into.set(heap.read(this.rowCount));
  }

  readValues(into: Float64Array): void {
    if (this.exact) return into.set(this.exact.values.subarray(0, into.length));
    const count = Math.min(into.length, this.columnCount + this.rowCount);
    this.heap.kernels.giveValues(count);
    into.set(this.heap.read(count));
  }

  readRay(into: Float64Array): void {
    if (this.exact) return into.set(this.exact.ray.subarray(0, into.length));
    const count = Math.min(into.length, this.columnCount + this.rowCount);
    this.heap.kernels.giveRay(count);
    into.set(this.heap.read(count));
  }

  reducedCost(variable: number): number {
    return this.exact?.reducedCosts[variable] ?? this.heap.kernels.reducedCostOf(variable);
  }

  readTableauRow(variable: number, into: TableauRow): void {
    const { heap } = this;
    if (this.exact) return this.exact.readTableauRow(variable, into);
    if (this.isBasic(variable)) {
      into.count = heap.kernels.giveTableauRow(variable);
      into.slopes.set(heap.read(into.count));
      into.nonbasic.set(heap.readIndices(into.count));
    } else {
      into.count = 1;
      into.nonbasic[0] = variable;
      into.slopes[0] = 1;
    }
  }

  readInverseRow(variable: number, into: Float64Array): void {
    if (this.exact) return inverseRowFromTableau(this, variable, into);
    this.heap.kernels.giveInverseRow(variable);
    into.set(this.heap.read(this.rowCount));
  }

  /** An LP that has been too large for rationals is likely to be so again. */
  private get mostExactWork(): number {
    return MOST_EXACT_WORK / (1 + this.exactFailures) ** 3;
  }

  private pivot(cutoff: number, deadline: number, mostPivots: number, isFine: boolean): Verdict {
    const { kernels } = this.heap;
    const lastPivot = this.pivots + mostPivots;
    const gap = isFine ? FINE_PROOF_GAP : PROOF_GAP;
    this.exact = undefined;
    do {
      const slice = Math.min(PIVOTS_BETWEEN_CLOCKS, lastPivot - this.pivots);
      this.verdict = kernels.solve(cutoff, slice, gap, isFine);
      this.pivots = kernels.pivotCount();
    } while (
      this.verdict === Verdict.Limit &&
      this.pivots < lastPivot &&
      (deadline === Infinity || performance.now() < deadline)
    );
    this.objective = kernels.objective();
    return this.verdict;
  }

  /** If that takes more than this much work, the verdict in doubles stands as far as it is proven. */
  private goOnExactly(work: number, deadline: number): LpStatus {
    if (work > 0) {
      const simplex = new ExactSimplex(programOf(this, this.cost, this.rows), work, deadline);
      this.exact = simplex.solve(this.saveBasis());
      this.exactWork += simplex.work;
      if (!this.exact && work === this.mostExactWork) this.exactFailures++;
    }
    if (!this.exact) {
      const isEmpty = this.verdict === Verdict.Unproven && this.provenBound() === -Infinity;
      return isEmpty ? "trouble" : STATUSES[this.verdict];
    }
    this.loadBasis(this.exact.basis);
    this.objective = this.exact.objective;
    return this.exact.status;
  }
}
