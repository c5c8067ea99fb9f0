import { FINE_SHARE, ROW_ROUNDING } from "../../../numerics/tolerances";
import { BASIC } from "../../place";
import { Verdict } from "../verdict";
import { Checkpoints } from "./checkpoints";
import { DualMethod } from "./dual";
import { PrimalMethod } from "./primal";
import { Problem } from "./problem";
import { Proofs } from "./proofs";
import { Step, Vertex } from "./vertex";

/** The tolerances' multiplier in each round of dual and then primal steps. */
const LENIENCIES: StaticArray<f64> = [1, 1, 1, 1, 1, 1, 3, 3, 10, 10, 30, 30, 100, 100];
const MOST_REFINEMENTS = 3;
/** A solve needs a few steps for each variable; this many means that it is going in circles. */
const STEPS_PER_VARIABLE: f64 = 50;
const SPARE_STEPS: f64 = 2000;

enum Stage {
  Start,
  Dual,
  Primal,
  /** The primal method on magnified costs. */
  Refining,
}

/**
 * The dual method reaches a feasible vertex, shifting costs where it must; the primal method then
 * finishes with the true costs. A solve that runs out of pivots goes on at the next call.
 */
export class Solver {
  vertex: Vertex;
  proofs: Proofs;
  dual: DualMethod;
  primal: PrimalMethod;
  /** Scaled. */
  objective: f64 = 0;
  bound: f64 = -Infinity;
  pivots: f64 = 0;
  private checkpoints: Checkpoints;
  private stage: Stage = Stage.Start;
  private round: i32 = 0;
  private refinements: i32 = 0;
  private hasRestarted: bool = false;
  private hasRay: bool = false;
  private stepLimit: f64 = 0;
  private stageStart: f64 = 0;
  /** A proof costs a pass over the matrix, so each failure doubles the wait for the next. */
  private nextProof: f64 = 0;

  constructor(
    private problem: Problem,
    rowCapacity: i32,
  ) {
    const vertex = new Vertex(problem, rowCapacity);
    const proofs = new Proofs(vertex);
    const dual = new DualMethod(vertex, proofs);
    this.vertex = vertex;
    this.proofs = proofs;
    this.dual = dual;
    this.primal = new PrimalMethod(vertex);
    this.checkpoints = new Checkpoints(vertex, dual.candidates.weights);
    problem.basisChanged = true;
  }

  /** Forgets a solve that was cut short. */
  interrupt(): void {
    this.stage = Stage.Start;
  }

  /** An optimum counts as proven within `gap`, which is relative above 1. */
  solve(cutoff: f64, mostPivots: f64, gap: f64, isFine: bool): Verdict {
    const verdict = this.run(cutoff * this.problem.costScale, mostPivots, gap, isFine);
    if (verdict === Verdict.Limit) this.objective = this.dual.objective;
    else this.stage = Stage.Start;
    return verdict;
  }

  private run(cutoff: f64, mostPivots: f64, gap: f64, isFine: bool): Verdict {
    const lastPivot = this.pivots + mostPivots;
    if (this.stage === Stage.Start) {
      this.hasRestarted = false;
      this.vertex.fineness = isFine ? FINE_SHARE : 1;
      if (!this.begin()) return Verdict.Crossed;
    }
    while (true) {
      if (this.stage === Stage.Dual && this.isCutOff(cutoff)) return Verdict.Cutoff;
      let step = Step.Blocked;
      if (this.pivots < this.stepLimit) {
        step = this.stage === Stage.Dual ? this.dual.step() : this.primal.step();
      }
      if (step === Step.Moved) {
        if (++this.pivots >= lastPivot) return Verdict.Limit;
        continue;
      }
      if (step === Step.Infeasible) return Verdict.Infeasible;
      if (step === Step.Ray) this.hasRay = true;
      if (step === Step.Blocked && this.stage !== Stage.Refining) {
        this.round = LENIENCIES.length;
      } else if (this.stage === Stage.Dual) {
        if (this.dual.confirmFeasible()) {
          if (this.hasRay) return Verdict.Unbounded;
          this.useTrueCosts();
          this.enter(Stage.Primal);
          continue;
        }
      } else if (this.stage === Stage.Primal && this.pivots === this.stageStart) {
        if (this.hasRay) return Verdict.Unbounded;
        const verdict = this.judge(cutoff, gap);
        if (verdict !== Verdict.Unproven || this.refinements++ === MOST_REFINEMENTS) return verdict;
        this.vertex.fineness = FINE_SHARE;
        if (this.proofs.magnifyCosts()) {
          this.enter(Stage.Refining);
          continue;
        }
        this.refinements = MOST_REFINEMENTS;
      }
      if (!this.nextRound()) return Verdict.Trouble;
    }
  }

  private begin(): bool {
    const vertex = this.vertex;
    const problem = this.problem;
    vertex.leniency = 1;
    if (!vertex.restoreBounds()) return false;
    this.round = this.refinements = 0;
    this.hasRay = false;
    this.stepLimit = this.pivots + STEPS_PER_VARIABLE * <f64>problem.variableCount + SPARE_STEPS;
    if (problem.rowsChanged || problem.costChanged) this.checkpoints.clear();
    const isRestored = problem.basisChanged && this.checkpoints.restore();
    const hasValues = isRestored || !problem.basisChanged;
    if (!hasValues) vertex.refactorise();
    if (isRestored) {
      vertex.restoreCosts();
    } else {
      if (!hasValues || problem.costChanged) vertex.costsAreShifted = true;
      this.useTrueCosts();
    }
    problem.rowsChanged = problem.basisChanged = problem.costChanged = false;
    this.dual.start(hasValues);
    const willPivot = this.dual.candidates.count > 0;
    if (problem.depth > 0 && willPivot && !isRestored && !vertex.costsAreShifted) {
      this.checkpoints.save();
    }
    this.enter(Stage.Dual);
    return true;
  }

  /** When the rounds are used up, starts once more from the basis of the rows' variables. */
  private nextRound(): bool {
    if (++this.round >= LENIENCIES.length) {
      if (this.hasRestarted) return false;
      this.hasRestarted = true;
      this.problem.resetBasis();
      this.dual.candidates.weights.fill(1);
      this.checkpoints.clear();
      return this.begin();
    }
    this.vertex.leniency = LENIENCIES[this.round];
    if (this.stage !== Stage.Dual) {
      this.vertex.restoreBounds();
      this.useTrueCosts();
      this.dual.start(true);
    }
    this.enter(Stage.Dual);
    return true;
  }

  private enter(stage: Stage): void {
    this.stage = stage;
    this.stageStart = this.nextProof = this.pivots;
    if (stage !== Stage.Dual) this.primal.start();
  }

  private useTrueCosts(): void {
    if (!this.vertex.costsAreShifted) return;
    this.vertex.restoreCosts();
    this.vertex.computeReducedCosts();
  }

  private isCutOff(cutoff: f64): bool {
    if (this.pivots < this.nextProof || !(this.dual.objective >= cutoff)) return false;
    this.nextProof = 2 * this.pivots - this.stageStart + 1;
    this.objective = this.bound = this.proofs.provenBound(cutoff, false);
    return this.bound >= cutoff;
  }

  /** The objective is taken within the bounds, since a penalty makes much of a small violation. */
  private judge(cutoff: f64, gap: f64): Verdict {
    const problem = this.problem;
    const cost = problem.cost;
    const value = this.vertex.value;
    let objective: f64 = 0;
    for (let j = 0, count = problem.columnCount; j < count; j++) {
      if (cost[j] === 0) continue;
      if (problem.places[j] !== BASIC) objective += cost[j] * value[j];
      else objective += cost[j] * min(max(this.snap(j), problem.lower[j]), problem.upper[j]);
    }
    if (!isFinite(objective)) return Verdict.Trouble;
    const wanted = objective - gap * max(problem.costScale, abs(objective));
    const bound = this.proofs.provenBound(wanted, true);
    this.bound = min(bound, objective);
    this.objective = this.bound >= cutoff ? this.bound : objective;
    return this.bound >= cutoff
      ? Verdict.Cutoff
      : bound >= wanted
        ? Verdict.Optimal
        : Verdict.Unproven;
  }

  /** Puts a basic column on its bound, if no row can tell that from rounding. Returns its value. */
  private snap(column: i32): f64 {
    const vertex = this.vertex;
    const value = vertex.value[column];
    const lower = this.problem.lower[column];
    const upper = this.problem.upper[column];
    const bound = value - lower <= upper - value ? lower : upper;
    const columns = this.problem.columns;
    for (let k = columns.start[column]; k < columns.start[column + 1]; k++) {
      const change = abs(columns.value[k] * (value - bound));
      if (!(change <= (ROW_ROUNDING / 8) * vertex.rowSizes[columns.index[k]])) return value;
    }
    return (vertex.value[column] = bound);
  }
}
