import {
  PRIMAL_TOLERANCE,
  PROOF_GAP,
  RELATIVE_PRIMAL_TOLERANCE,
} from "../../numerics/tolerances.js";
import { inverseRowFromTableau, programOf } from "../reading.js";
import type {
  Basis,
  Linear,
  LinearProgram,
  LpRow,
  LpStatus,
  Simplex,
  TableauRow,
} from "../simplex.js";
import { SparseSimplex } from "../sparse/simplex.js";
import { Frames } from "./frames.js";
import { instantiateKernels, type Kernels } from "./kernels.js";
import { Step } from "./step.js";

/** A run of pivots is cut into rounds, between which ties are broken and the clock is read. */
const LEAST_ROUND_PIVOTS = 50;
const MOST_ROUNDS = 200;
const ROUNDS_BEFORE_CLOCK = 4;
const ROUNDS_BEFORE_BLAND = 10;
const MOST_REFACTORISATIONS = 2;
/** Values are refined against the original rows once this much rounding may have come in. */
const WEAR_BEFORE_REFINING = 2000;
const MOST_REFINEMENTS = 3;

/**
 * The simplex method on a full tableau, for LPs that are small or dense: a pivot is one pass of
 * SIMD over it, and `push` is one copy. It has at least one column. What it cannot prove, and
 * every ray, it leaves to a sparse simplex that starts from its basis.
 */
export class DenseSimplex implements Simplex {
  readonly columnCount: number;
  objective = 0;
  private readonly frames: Frames;
  private roundToResume = 0;
  /** How the last solve ended, and the basic row that its proof used, if any. */
  private status: LpStatus = "limit";
  private proofPosition = -1;
  private proofMultiplier = 0;
  private bound = -Infinity;
  /** Answers in place of the tableau until the next solve. */
  private deputy: SparseSimplex | undefined;
  private lastCopy: { readonly lp: SparseSimplex; readonly rows: readonly Linear[] } | undefined;
  /** The variables whose bounds may cross, at this level or below it. */
  private suspects: number[] = [];
  private readonly formerSuspects: number[][] = [];

  constructor(
    program: LinearProgram,
    private readonly kernels: Kernels = instantiateKernels(),
  ) {
    this.columnCount = program.cost.length;
    this.frames = new Frames(kernels, program);
    for (let variable = 0; variable < this.columnCount + this.rowCount; variable++) {
      if (this.lower(variable) > this.upper(variable)) this.suspects.push(variable);
    }
  }

  get rowCount(): number {
    return this.frames.rows.length;
  }

  get pivots(): number {
    return this.kernels.pivotCount.value;
  }

  lower(variable: number): number {
    return this.kernels.lowerOf(variable);
  }

  upper(variable: number): number {
    return this.kernels.upperOf(variable);
  }

  readBounds(lower: Float64Array, upper: Float64Array): void {
    for (let variable = 0; variable < lower.length; variable++) {
      lower[variable] = this.lower(variable);
      upper[variable] = this.upper(variable);
    }
  }

  setBounds(variable: number, lower: number, upper: number): void {
    if (lower > upper) this.suspects = [...this.suspects, variable];
    this.kernels.setBounds(variable, lower, upper);
  }

  setCost(cost: ArrayLike<number>): void {
    this.frames.setCost(cost);
  }

  addRow(row: LpRow): number {
    const variable = this.columnCount + this.rowCount;
    this.frames.addRow(row);
    this.setBounds(variable, row.lower, row.upper);
    return variable;
  }

  removeRows(variables: readonly number[]): void {
    this.frames.removeRows(variables);
    this.suspects = this.suspects
      .filter((suspect) => !variables.includes(suspect))
      .map((suspect) => suspect - variables.filter((gone) => gone < suspect).length);
  }

  isBasic(variable: number): boolean {
    return this.kernels.isBasic(variable) !== 0;
  }

  saveBasis(): Basis {
    return this.frames.saveBasis();
  }

  loadBasis(basis: Basis): void {
    this.frames.loadBasis(basis);
  }

  push(): void {
    this.formerSuspects.push(this.suspects);
    this.frames.push();
  }

  pop(): void {
    this.suspects = this.formerSuspects.pop()!;
    this.frames.pop();
  }

  solve(cutoff = Infinity, deadline = Infinity, mostPivots = Infinity): LpStatus {
    this.deputy = undefined;
    this.proofPosition = -1;
    this.proofMultiplier = 0;
    if (this.suspects.length > 0 && this.boundsCross()) return (this.status = "infeasible");
    this.status = this.run(cutoff, deadline, mostPivots);
    if (this.status === "trouble") return this.handOver((lp) => lp.solve(cutoff, deadline));
    if (this.status === "infeasible" || this.status === "cutoff") {
      this.proofPosition = this.kernels.proofPosition.value;
      this.proofMultiplier = this.kernels.proofMultiplier.value;
    }
    if (this.status === "limit") this.objective = this.kernels.objective() / this.frames.costScale;
    return this.status;
  }

  solveExactly(deadline = Infinity): LpStatus {
    return this.handOver((lp) => lp.solveExactly(deadline));
  }

  provenBound(): number {
    if (this.deputy) return this.deputy.provenBound();
    if (this.status !== "limit") return this.bound;
    return this.kernels.provenBound(true, -1, 0, -Number.MAX_VALUE) / this.frames.costScale;
  }

  readMultipliers(into: Float64Array): void {
    if (this.deputy) return this.deputy.readMultipliers(into);
    const { columnCount, rowCount, frames, kernels, status } = this;
    const hasCost = status !== "infeasible";
    const scale = hasCost ? frames.costScale : 1;
    const wanted = hasCost ? this.provenBound() * scale : Number.MIN_VALUE;
    kernels.provenBound(hasCost, this.proofPosition, this.proofMultiplier, wanted);
    kernels.transferMultipliers();
    const multipliers = frames.transferred(columnCount + rowCount);
    for (let r = 0; r < rowCount; r++) into[r] = multipliers[columnCount + r] / scale;
  }

  readValues(into: Float64Array): void {
    if (this.deputy) return this.deputy.readValues(into);
    this.kernels.transferValues(into.length);
    into.set(this.frames.transferred(into.length));
  }

  readRay(into: Float64Array): void {
    this.deputy!.readRay(into);
  }

  reducedCost(variable: number): number {
    if (this.deputy) return this.deputy.reducedCost(variable);
    return this.kernels.reducedCostOf(variable) / this.frames.costScale;
  }

  readTableauRow(variable: number, into: TableauRow): void {
    if (this.deputy) return this.deputy.readTableauRow(variable, into);
    const { kernels, columnCount } = this;
    const nonbasic = kernels.variableAt.value;
    kernels.transferSlopes(variable, nonbasic);
    into.count = columnCount;
    into.slopes.set(this.frames.transferred(columnCount));
    into.nonbasic.set(new Int32Array(kernels.memory.buffer, nonbasic, columnCount));
  }

  readInverseRow(variable: number, into: Float64Array): void {
    inverseRowFromTableau(this, variable, into);
  }

  /** After `optimal`: how far `target` is for a variable, along the edges that leave the vertex. */
  distance(variable: number, target: number): number {
    return this.kernels.distance(variable, target);
  }

  /** After `optimal`: whether so many pivots prove that no point below the cutoff reaches `target`. */
  rulesOut(variable: number, target: number, cutoff: number, mostPivots: number): boolean {
    return this.kernels.rulesOut(variable, target, cutoff * this.frames.costScale, mostPivots);
  }

  private run(cutoff: number, deadline: number, mostPivots: number): LpStatus {
    const { kernels } = this;
    const { costScale } = this.frames;
    const lastPivot = mostPivots === Infinity ? Infinity : this.pivots + mostPivots;
    const firstRound = this.roundToResume;
    this.roundToResume = 0;
    let refactorisations = 0;
    let refinements = 0;
    for (let round = firstRound; round < MOST_ROUNDS; round++) {
      if (round > firstRound + ROUNDS_BEFORE_CLOCK && performance.now() >= deadline) {
        this.roundToResume = round;
        return "limit";
      }
      const pivotsLeft = lastPivot === Infinity ? Infinity : lastPivot - this.pivots;
      const roundPivots = Math.min(
        LEAST_ROUND_PIVOTS + 2 * this.columnCount,
        Math.max(1, pivotsLeft),
      );
      let step = kernels.runDual(cutoff * costScale, roundPivots);
      if (step === Step.Infeasible) return "infeasible";
      if (step === Step.Cutoff) {
        this.objective = this.bound = kernels.cutoffBound.value / costScale;
        return "cutoff";
      }
      if (step === Step.OutOfPivots && this.pivots >= lastPivot) return "limit";
      if (step === Step.OutOfPivots) kernels.perturbCosts(round);
      if (step === Step.Done) step = kernels.runPrimal(roundPivots, round >= ROUNDS_BEFORE_BLAND);
      if (step === Step.Unproven) break;
      if (step === Step.Moved) continue;
      const isWorn = kernels.wear() >= WEAR_BEFORE_REFINING && refinements++ < MOST_REFINEMENTS;
      if (step === Step.OutOfPivots || isWorn) {
        if (kernels.refineValues()) continue;
      } else {
        const status = this.judge(cutoff);
        if (status !== "trouble" || refactorisations > 0) return status;
      }
      if (refactorisations++ === MOST_REFACTORISATIONS) break;
      kernels.saveBasis();
      kernels.loadBasis();
    }
    return "trouble";
  }

  /** At a vertex where no pivot is left to make. */
  private judge(cutoff: number): LpStatus {
    const { costScale } = this.frames;
    const objective = this.kernels.costWithinBounds() / costScale;
    const wanted = objective - PROOF_GAP * Math.max(1, Math.abs(objective));
    const bound = this.kernels.provenBound(true, -1, 0, wanted * costScale) / costScale;
    // A bound far above the point's cost shows that the values have drifted.
    if (!(Math.abs(objective - bound) <= objective - wanted)) return "trouble";
    this.bound = Math.min(bound, objective);
    this.objective = this.bound >= cutoff ? this.bound : objective;
    return this.bound >= cutoff ? "cutoff" : "optimal";
  }

  private handOver(solve: (deputy: SparseSimplex) => LpStatus): LpStatus {
    const deputy = (this.deputy = this.sparseCopy());
    const basis = this.saveBasis();
    deputy.loadBasis(basis);
    this.status = solve(deputy);
    this.objective = deputy.objective;
    const reached = deputy.saveBasis();
    if (reached.some((place, v) => place !== basis[v])) this.loadBasis(reached);
    return this.status;
  }

  /** A search among unbounded LPs needs one at many nodes, so the last is used while its rows fit. */
  private sparseCopy(): SparseSimplex {
    const { cost, rows } = this.frames;
    const last = this.lastCopy;
    if (last?.rows.length !== rows.length || last.rows.some((row, r) => row !== rows[r])) {
      this.lastCopy = { lp: new SparseSimplex(programOf(this, cost, rows)), rows: [...rows] };
      return this.lastCopy.lp;
    }
    last.lp.setCost(cost);
    for (let v = 0; v < cost.length + rows.length; v++) {
      last.lp.setBounds(v, this.lower(v), this.upper(v));
    }
    return last.lp;
  }

  private boundsCross(): boolean {
    return this.suspects.some((variable) => {
      const [lower, upper] = [this.lower(variable), this.upper(variable)];
      const size = Math.min(Math.abs(lower), Math.abs(upper));
      return !(lower - upper <= PRIMAL_TOLERANCE + RELATIVE_PRIMAL_TOLERANCE * size);
    });
  }
}
