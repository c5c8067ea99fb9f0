import { valueOf } from "../convex/evaluate.js";
import { satisfiesRows, snapToColumns } from "../dnf/feasibility.js";
import { cutoffFor, type Control } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import { audit } from "./audit.js";
import { hasChoices, pieceAround, solvePiece } from "./polish.js";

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
    const { program } = this;
    const rounded = snapToColumns(program, raw);
    if (!rounded.every(Number.isFinite)) return;
    for (const { column, shape, arguments: forms } of program.curves) {
      const operands = forms.map((form) => valueAt(form, rounded));
      rounded[column] = valueOf(shape, operands);
    }
    const holds = this.holdsAt(rounded);
    const isCurved = program.curves.length > 0;
    // With no choice to fix, polishing would only solve the same LP a second time.
    if (holds && (isCurved || !hasChoices(program))) return this.offer(rounded);

    const deadline = Math.max(
      this.control.deadline,
      performance.now() + POLISHING_GRACE_MILLISECONDS,
    );
    const piece = pieceAround(program, isCurved ? snapToColumns(program, raw) : rounded);
    const { status, point } = isCurved
      ? ((await audit(piece, "thorough", { ...this.control, deadline, start: undefined })) ?? {})
      : solvePiece(piece, deadline);
    if (status === "unbounded") this.isUnbounded = true;
    else if (point && this.holdsAt(point)) this.offer(point);
    else if (status !== "infeasible" && holds) this.offer(rounded);
  }

  offer(solution: ArrayLike<number>): void {
    const value = valueAt(this.program.objective, solution);
    if (!(value < this.best)) return;
    [this.best, this.point] = [value, Float64Array.from(solution)];
    this.control.onPoint?.(solution);
  }

  private holdsAt(point: ArrayLike<number>): boolean {
    return satisfiesRows(this.program, point, this.control.tolerance / 2);
  }
}
