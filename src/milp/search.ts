// Usually one call to the back end, whose polished point meets its bound. When it does not, the
// program is tightened and solved again with care, and then split until every part is settled.
import { cutoffFor, type Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { valueAt } from "../model/affine.js";
import { note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import type { BackEndAnswer } from "./back-end.js";
import { formulate } from "./formulate.js";
import type { Milp } from "./milp.js";
import type { FormulationName } from "./options.js";
import { pieceAround, roundedPoint, satisfies, solvePiece } from "./polish.js";
import { branchOnLeak, hasChoices, tightened } from "./repair.js";
import type { Session } from "./session.js";

export type Finding = Omit<Outcome, "stats">;

/** Splitting on integers without bounds need not end. */
const MOST_REPAIRS = 2000;
/** The best point at a time limit is still worth polishing. */
const POLISHING_GRACE_MILLISECONDS = 1000;

/** A part of the solution set that is not settled yet. */
interface Part {
  readonly program: DisjunctiveProgram;
  readonly bound: number;
}

export class Search {
  private best = Infinity;
  private point: Float64Array | undefined;
  private isUnbounded = false;
  private readonly open: Part[] = [];
  /** The least bound of the settled parts. */
  private settledBound = Infinity;
  private repairs = 0;
  private complaint: string | undefined;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly formulation: FormulationName | undefined,
    private readonly session: Session,
  ) {}

  async run(milp: Milp): Promise<Finding> {
    const whole = { program: this.program, bound: -Infinity };
    const first = await this.ask(milp, false);
    if (first.status === "limit") return this.finding("limit", first.bound);
    if (!this.settle(whole, first)) this.open.push(whole);

    while (this.open.length > 0 && !this.isUnbounded) {
      if (this.session.isOver) return this.finding("limit");
      if (this.repairs >= MOST_REPAIRS || !(await this.repair(this.open.pop()!))) {
        return this.finding(this.session.isOver ? "limit" : "failed", -Infinity);
      }
    }
    if (this.isUnbounded) return { status: "unbounded", bound: -Infinity, diagnostics: [] };
    return this.finding(this.point ? "optimal" : "infeasible");
  }

  private async ask(milp: Milp, careful: boolean): Promise<BackEndAnswer> {
    const answer = await this.session.solve(milp, careful);
    this.complaint = answer.complaint ?? this.complaint;
    if (answer.point) this.polish(answer.point);
    return answer;
  }

  private polish(raw: ArrayLike<number>): void {
    const { program } = this;
    const { deadline, tolerance } = this.session.control;
    const rounded = roundedPoint(program, raw);
    const piece = pieceAround(program, rounded);
    const holds = satisfies(piece, rounded, tolerance);
    // With no choice to fix, polishing would only solve the back end's LP a second time.
    if (holds && !hasChoices(program)) return this.offer(rounded);
    const until = Math.max(deadline, performance.now() + POLISHING_GRACE_MILLISECONDS);
    const { status, point } = solvePiece(program, piece, until, rounded);
    if (point) this.offer(point);
    else if (status === "unbounded") this.isUnbounded = true;
    else if (status !== "infeasible" && holds) this.offer(rounded);
  }

  private offer(point: Float64Array): void {
    const value = valueAt(this.program.objective, point);
    if (value < this.best) [this.best, this.point] = [value, point];
  }

  /** A bound may fall short of the best point by the gap, and by what the tolerance adds to it. */
  private closesGap(bound: number): boolean {
    const { gap, tolerance } = this.session.control;
    return bound >= cutoffFor(this.best, gap + tolerance / 2);
  }

  private settle({ program }: Part, { status, bound }: BackEndAnswer): boolean {
    if (status === "infeasible") return hasChoices(program);
    if (status !== "optimal" || !this.closesGap(bound)) return false;
    this.settledBound = Math.min(this.settledBound, bound);
    return true;
  }

  /** Settles or splits a part. False if neither can be done. */
  private async repair(part: Part): Promise<boolean> {
    if (this.point && this.program.objective.indices.length === 0) return true;
    if (this.closesGap(part.bound)) {
      this.settledBound = Math.min(this.settledBound, part.bound);
      return true;
    }
    const program = tightened(part.program, this.best);
    if (program.disjunctions.some(({ disjuncts }) => disjuncts.length === 0)) return true;
    if (!hasChoices(program)) return this.solveConvex(program);

    this.repairs++;
    const { milp } = await formulate(program, this.formulation, this.session.control);
    const answer = await this.ask(milp, true);
    if (this.settle({ ...part, program }, answer)) return true;
    const bound = Math.max(part.bound, answer.bound);
    if (answer.status === "limit") this.open.push({ program, bound });
    else for (const child of branchOnLeak(program, answer.point)) this.open.push({ program: child, bound });
    return true;
  }

  private solveConvex(program: DisjunctiveProgram): boolean {
    const { status, point } = solvePiece(program, program.rows, this.session.control.deadline);
    if (point) this.offer(point);
    if (status === "unbounded") this.isUnbounded = true;
    return status !== "limit" && status !== "trouble";
  }

  private finding(status: Finding["status"], otherBound = Infinity): Finding {
    const bounds = [this.best, this.settledBound, otherBound];
    const bound = this.open.reduce((least, part) => Math.min(least, part.bound), Math.min(...bounds));
    return { status, point: this.point, bound, diagnostics: this.diagnosticsFor(status) };
  }

  private diagnosticsFor(status: Finding["status"]): Diagnostic[] {
    const { title } = this.session.backEnd;
    if (status === "failed") {
      const said = this.complaint ? ` (${this.complaint})` : "";
      const hint = "tighter bounds, coefficients of more even size, or --target native may help";
      return [warning("back-end-failed", `${title} gave no answer that checks${said}`, undefined, hint)];
    }
    if (this.repairs === 0) return [];
    const solves = this.repairs === 1 ? "one more solve" : `${this.repairs} more solves`;
    return [note("answer-repaired", `the first answer of ${title} was in doubt, which took ${solves}`)];
  }
}
