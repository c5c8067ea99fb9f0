import { snapToColumns } from "../dnf/feasibility.js";
import { cutoffFor, type Control } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import { rowHolds } from "../numerics/row-test.js";
import { pieceAround, solvePiece } from "./polish.js";
import { hasChoices } from "./repair.js";

/** The best point at a time limit is still worth polishing. */
const POLISHING_GRACE_MILLISECONDS = 1000;

/** What has been established about a program without taking a back end's word for it. */
export class Ledger {
  best = Infinity;
  point: Float64Array | undefined;
  isUnbounded = false;

  constructor(
    readonly program: DisjunctiveProgram,
    private readonly control: Control,
  ) {}

  /** Nothing better can be found: a system has a solution, or an objective falls without end. */
  get isFinal(): boolean {
    return (
      this.isUnbounded || (this.best < Infinity && this.program.objective.indices.length === 0)
    );
  }

  /** A bound may fall short of the best point by the gap, and by what the tolerance adds to it. */
  closesGap(bound: number, best = this.best): boolean {
    return bound >= cutoffFor(best, this.control.gap + this.control.tolerance / 2);
  }

  /** Takes the best solution with the same choices as a point that may be none itself. */
  polish(raw: ArrayLike<number>): void {
    const { program } = this;
    const { deadline, tolerance } = this.control;
    const rounded = snapToColumns(program, raw);
    const piece = pieceAround(program, rounded);
    const holds = piece.every((row) => rowHolds(row, program.columns, rounded, tolerance));
    // With no choice to fix, polishing would only solve the same LP a second time.
    if (holds && !hasChoices(program)) return this.offer(rounded);
    const until = Math.max(deadline, performance.now() + POLISHING_GRACE_MILLISECONDS);
    const { status, point } = solvePiece(program, piece, until, rounded);
    if (status === "optimal") this.offer(point!);
    else if (status === "unbounded") this.isUnbounded = true;
    else if (status !== "infeasible" && holds) this.offer(rounded);
  }

  offer(solution: Float64Array): void {
    const value = valueAt(this.program.objective, solution);
    if (value < this.best) [this.best, this.point] = [value, solution];
  }
}
