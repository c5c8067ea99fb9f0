import type { LinearProgram, LpRow, LpStatus, Simplex, TableauRow } from "../simplex.js";
import { DUAL_TOLERANCE, PIVOT_TOLERANCE } from "../../numerics/tolerances.js";
import { Frames } from "./frames.js";
import { instantiateKernels, type Kernels } from "./kernels.js";
import { Step } from "./step.js";

/** A run of pivots is cut into rounds, between which ties are broken and the clock is read. */
const LEAST_ROUND_PIVOTS = 50;
const MOST_ROUNDS = 200;
const ROUNDS_BEFORE_CLOCK = 4;
const ROUNDS_BEFORE_BLAND = 10;
const MOST_REFACTORISATIONS = 4;
/** Values are checked against the original rows once this much rounding may have come in. */
const WEAR_BEFORE_CHECK = 2000;
/** When a certificate fails, smaller pivots and reduced costs count, by this factor. */
const SECOND_LOOK = 1e-3;
/** Bounds that cross by less than this, relative to their size, meet. */
const CROSSING = 1e-9;

/**
 * The simplex method on a full tableau, for LPs that are small or dense: a pivot is one pass of
 * SIMD over it, and `push` is one copy. It has at least one column.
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

  push(): void {
    this.formerSuspects.push(this.suspects);
    this.frames.push();
  }

  pop(): void {
    this.suspects = this.formerSuspects.pop()!;
    this.frames.pop();
  }

  solve(cutoff = Infinity, deadline = Infinity, mostPivots = Infinity): LpStatus {
    this.proofPosition = -1;
    this.proofMultiplier = 0;
    if (this.suspects.length > 0 && this.boundsCross()) return (this.status = "infeasible");
    this.status = this.run(cutoff, deadline, mostPivots);
    if (this.status === "infeasible" || this.status === "cutoff") {
      this.proofPosition = this.kernels.proofPosition.value;
      this.proofMultiplier = this.kernels.proofMultiplier.value;
    }
    if (this.status === "limit") this.objective = this.kernels.objective() / this.frames.costScale;
    return this.status;
  }

  provenBound(): number {
    const { kernels, frames } = this;
    return kernels.provenBound(1, this.proofPosition, this.proofMultiplier) / frames.costScale;
  }

  readMultipliers(into: Float64Array): void {
    const { columnCount, rowCount, frames } = this;
    const costWeight = this.status === "infeasible" ? 0 : 1;
    this.kernels.transferMultipliers(costWeight, this.proofPosition, this.proofMultiplier);
    const multipliers = frames.transferred(columnCount + rowCount);
    const scale = costWeight === 0 ? 1 : frames.costScale;
    for (let r = 0; r < rowCount; r++) into[r] = multipliers[columnCount + r] / scale;
  }

  private run(cutoff: number, deadline: number, mostPivots: number): LpStatus {
    const { kernels } = this;
    const { costScale } = this.frames;
    const lastPivot = mostPivots === Infinity ? Infinity : this.pivots + mostPivots;
    const firstRound = this.roundToResume;
    this.roundToResume = 0;
    let fineness = 1;
    let refactorisations = 0;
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
      const pivotTolerance = fineness * PIVOT_TOLERANCE;
      let step = kernels.runDual(cutoff * costScale, roundPivots, pivotTolerance);
      if (step === Step.Infeasible) return "infeasible";
      if (step === Step.Cutoff) {
        this.objective = kernels.cutoffBound.value / costScale;
        return "cutoff";
      }
      if (step === Step.OutOfPivots && this.pivots >= lastPivot) return "limit";
      if (step === Step.OutOfPivots) kernels.perturbCosts(round);
      if (step === Step.Done) {
        const bland = round >= ROUNDS_BEFORE_BLAND;
        step = kernels.runPrimal(roundPivots, fineness * DUAL_TOLERANCE, pivotTolerance, bland);
      }
      if (step === Step.Moved) continue;
      if (step === Step.OutOfPivots) {
        if (kernels.valuesAreAccurate()) continue;
      } else if (step === Step.Unbounded) {
        if (fineness < 1) return "unbounded";
        fineness = SECOND_LOOK;
      } else if (step === Step.Unproven) {
        if (refactorisations > 0) fineness = SECOND_LOOK;
      } else if (kernels.wear() < WEAR_BEFORE_CHECK || kernels.valuesAreAccurate()) {
        this.objective = kernels.objective() / costScale;
        if (this.objective < cutoff) return "optimal";
        if (kernels.provenBound(1, -1, 0) >= cutoff * costScale) return "cutoff";
        if (fineness < 1) return "optimal";
        fineness = SECOND_LOOK;
      }
      if (refactorisations++ === MOST_REFACTORISATIONS) break;
      kernels.saveBasis();
      kernels.loadBasis();
    }
    return "trouble";
  }

  readValues(into: Float64Array): void {
    this.kernels.transferValues(into.length);
    into.set(this.frames.transferred(into.length));
  }

  readRay(into: Float64Array): void {
    this.kernels.transferRay(into.length);
    into.set(this.frames.transferred(into.length));
  }

  reducedCost(variable: number): number {
    return this.kernels.reducedCostOf(variable) / this.frames.costScale;
  }

  readTableauRow(variable: number, into: TableauRow): void {
    const { kernels, columnCount } = this;
    const nonbasic = kernels.variableAt.value;
    kernels.transferSlopes(variable, nonbasic);
    into.count = columnCount;
    into.slopes.set(this.frames.transferred(columnCount));
    into.nonbasic.set(new Int32Array(kernels.memory.buffer, nonbasic, columnCount));
  }

  /** After `optimal`: how far `target` is for a variable, along the edges that leave the vertex. */
  distance(variable: number, target: number): number {
    return this.kernels.distance(variable, target);
  }

  /** After `optimal`: whether so many pivots prove that no point below the cutoff reaches `target`. */
  rulesOut(variable: number, target: number, cutoff: number, mostPivots: number): boolean {
    return this.kernels.rulesOut(variable, target, cutoff * this.frames.costScale, mostPivots);
  }

  private boundsCross(): boolean {
    return this.suspects.some((variable) => {
      const [lower, upper] = [this.lower(variable), this.upper(variable)];
      return !(lower - upper <= CROSSING * Math.max(1, Math.min(Math.abs(lower), Math.abs(upper))));
    });
  }
}
