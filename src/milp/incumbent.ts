import { beforeDeadline } from "../convex/deadline.js";
import { satisfiesRows, snapToColumns } from "../dnf/feasibility.js";
import { cutoffFor, type Control } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import { Completion } from "../native/curves/completion.js";
import { finishLocally } from "../native/curves/finish.js";
import { TOLERANCE_SHARE } from "../numerics/tolerances.js";
import { audit } from "./audit.js";
import { hasChoices } from "./milp.js";
import { pieceAround, solvePiece } from "./polish.js";

/** The best point at a time limit is still worth polishing. */
const POLISHING_GRACE_MILLISECONDS = 1000;

/** What has been established about a program without taking a back end's word for it. */
export class Incumbent {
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

  /** Whether the best point is better than a bound allows, by more than tolerances explain. */
  refutes(bound: number): boolean {
    return this.isUnbounded || !this.closesGap(this.best, bound);
  }

  /** Takes the best solution with the same choices as a point that may be none itself. */
  async polish(raw: ArrayLike<number>): Promise<void> {
    const rounded = snapToColumns(this.program, raw);
    if (!rounded.every(Number.isFinite)) return;
    const deadline = Math.max(
      this.control.deadline,
      performance.now() + POLISHING_GRACE_MILLISECONDS,
    );
    if (this.program.curves.length > 0) await this.polishCurved(rounded, deadline);
    else this.polishLinear(rounded, deadline);
  }

  offer(solution: ArrayLike<number>): void {
    const value = valueAt(this.program.objective, solution);
    if (!(value < this.best)) return;
    [this.best, this.point] = [value, Float64Array.from(solution)];
    this.control.onPoint?.(solution);
  }

  private polishLinear(rounded: Float64Array, deadline: number): void {
    const holds = this.holdsAt(rounded);
    // With no choice to fix, polishing would only solve the same LP a second time.
    if (holds && !hasChoices(this.program)) return this.offer(rounded);
    const { status, point } = solvePiece(pieceAround(this.program, rounded), deadline);
    if (status === "unbounded") this.isUnbounded = true;
    else if (point && this.holdsAt(point)) this.offer(point);
    else if (status !== "infeasible" && holds) this.offer(rounded);
  }

  /** A point that misses its curves is moved onto them: locally, or else by a search of its piece. */
  private async polishCurved(rounded: Float64Array, deadline: number): Promise<void> {
    const { program, control } = this;
    const completion = new Completion(program, TOLERANCE_SHARE * control.tolerance);
    const completed = completion.complete(rounded);
    // The hull leaves a curve's column at 0 where its disjunct is off, which would look chosen.
    const guide = completed.map((value, j) => (Number.isFinite(value) ? value : rounded[j]));
    const solution = completion.isSolution(completed)
      ? completed
      : beforeDeadline(deadline, () => finishLocally(completion, guide))?.solution;
    if (solution) return this.offer(solution);
    const piece = pieceAround(program, guide);
    const outcome = await audit(piece, "thorough", { ...control, deadline, start: undefined });
    if (outcome?.status === "unbounded") this.isUnbounded = true;
    else if (outcome?.point) this.offer(outcome.point);
  }

  private holdsAt(point: ArrayLike<number>): boolean {
    return satisfiesRows(this.program, point, this.control.tolerance / 2);
  }
}
