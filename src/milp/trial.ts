// Usually one call to the back end, whose polished point meets its bound and survives a short audit.
// When it does not, the program is tightened and solved again with care. What is still open after
// that is left to the native search.
import { rowOf } from "../dnf/columns.js";
import type { Outcome } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import { presolve } from "../dnf/presolve.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { shift, valueAt } from "../model/affine.js";
import { note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { audit, type Effort } from "./audit.js";
import type { BackEndAnswer } from "./back-end.js";
import { conditioned, strainOf } from "./conditioning.js";
import { formulate } from "./formulate.js";
import { Incumbent } from "./incumbent.js";
import { hasChoices, type Milp } from "./milp.js";
import { supports } from "./options.js";
import type { Session } from "./session.js";

export type Finding = Omit<Outcome, "stats">;

/** From this strain on, a first answer is not believed; and from the next, no claim at all. */
const DOUBTFUL_STRAIN = 1e6;
const HOPELESS_STRAIN = 1e9;
/** The best point stays well inside the tightened program, so that it is no harder to find. */
const OBJECTIVE_ROOM = 1e-2;

/** Several steps of one solve ask, and a large MILP takes long to read. */
const strains = new WeakMap<Milp, number>();

export function trustIn(milp: Milp): "full" | "careful" | "none" {
  const strain = strains.get(milp) ?? strainOf(conditioned(milp).milp);
  strains.set(milp, strain);
  return strain < DOUBTFUL_STRAIN ? "full" : strain < HOPELESS_STRAIN ? "careful" : "none";
}

/** Only points about as good as the best are still wanted, which often shrinks the bounds a lot. */
function tightened(program: DisjunctiveProgram, best: number): DisjunctiveProgram {
  const { objective, columns, rows } = program;
  if (best === Infinity || objective.indices.length === 0) return program;
  const worstWanted = best + OBJECTIVE_ROOM * Math.max(1, Math.abs(best));
  const cutoff = rowOf(shift(objective, -worstWanted), 1, columns[objective.indices[0]].origin);
  const presolved = presolve({ ...program, rows: [...rows, cutoff] });
  return { ...presolved, rows: presolved.rows.filter((row) => row !== cutoff) };
}

function boundOf(outcome: Outcome | undefined): number {
  return outcome?.status === "infeasible" ? Infinity : (outcome?.bound ?? -Infinity);
}

/** Puts a back end's answer to one program on trial. */
export class Trial {
  private readonly incumbent: Incumbent;
  /** The best bound that may be reported. */
  private bound = -Infinity;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly session: Session,
  ) {
    this.incumbent = new Incumbent(program, session.control);
    if (session.control.start) this.incumbent.offer(session.control.start);
  }

  async run(milp: Milp): Promise<Finding> {
    const { incumbent, session } = this;
    if (isOver(session.control)) return this.finding("limit");
    const trust = trustIn(milp);
    if (trust === "none" && (await this.audit("thorough"))) {
      const message = `the model's numbers are too far apart for ${session.backEnd.title}, so the native search solved it`;
      return this.finding("limit", note("solved-by-branching", message));
    }
    let first = await this.ask(milp, false);
    // Solvers crash mostly in their presolve, which a careful solve leaves out.
    const gaveUp = first.status === "failed" || first.status === "undecided";
    if (gaveUp && !first.point) first = await this.ask(milp, true);
    if (incumbent.isFinal) return this.finding("limit");
    const isLocal = !supports(session.options.solver, "bounds") && first.bound === -Infinity;
    if (isLocal && !isOver(session.control)) return this.confirmLocal(first);
    if (first.status === "limit") {
      if (trust === "full") this.believe(first.bound);
      return this.finding("limit");
    }
    if (first.status === "failed" && trust === "full") return this.failure(first);

    const claimed = this.boundClaimedBy(first, this.program);
    // Such a back end is checked by the other one, and gets no credit for what an audit finds.
    if (session.backEnd.confirmedBy && this.believe(claimed)) return this.finding("failed");
    const bestOfFirst = incumbent.best;
    const isClaim = claimed > -Infinity || (first.status === "infeasible" && !incumbent.point);
    const stands = (): boolean =>
      isClaim && !incumbent.isUnbounded && incumbent.closesGap(incumbent.best, bestOfFirst);
    const isRoutine = claimed > -Infinity && trust === "full";
    const isSettled =
      (await session.offTheClock(() => this.audit(isRoutine ? "routine" : "thorough"), stands)) ||
      (isRoutine && stands() && this.believe(claimed)) ||
      (await this.solveWithCare()) ||
      (await this.audit("full"));
    if (!isSettled && !isOver(session.control)) return this.failure(first);
    if (stands()) return this.finding("limit");
    return this.finding("limit", this.repairNote(first));
  }

  private get isSettled(): boolean {
    return this.incumbent.isFinal || this.incumbent.closesGap(this.bound);
  }

  /** Takes a bound unless a checked point refutes it. Says whether the program is now settled. */
  private believe(bound: number): boolean {
    if (this.incumbent.refutes(this.bound)) this.bound = -Infinity;
    if (!this.incumbent.refutes(bound)) this.bound = Math.max(this.bound, bound);
    return this.isSettled;
  }

  private async ask(milp: Milp, careful: boolean): Promise<BackEndAnswer> {
    const start = careful ? undefined : this.session.control.start;
    const answer = await this.session.solve(milp, { careful, start });
    if (answer.point) await this.incumbent.polish(answer.point);
    return answer;
  }

  /** The bound of an answer that would settle its program. An infeasible LP is left to the audit. */
  private boundClaimedBy({ status, bound }: BackEndAnswer, program: DisjunctiveProgram): number {
    const isLp = !hasChoices(program) && program.curves.length === 0;
    const claimed =
      status === "infeasible" && !isLp ? Infinity : status === "optimal" ? bound : -Infinity;
    const { incumbent } = this;
    return incumbent.closesGap(claimed) && !incumbent.refutes(claimed) ? claimed : -Infinity;
  }

  private async audit(effort: Effort): Promise<boolean> {
    const { incumbent, program, session } = this;
    const outcome = await audit(program, effort, { ...session.control, start: incumbent.point });
    if (outcome?.point) incumbent.offer(outcome.point);
    incumbent.isUnbounded ||= outcome?.status === "unbounded";
    return this.believe(boundOf(outcome));
  }

  /** Goes on while better points come, since each may shrink the Ms further. */
  private async solveWithCare(): Promise<boolean> {
    const { incumbent, session } = this;
    while (!isOver(session.control)) {
      const bestBefore = incumbent.best;
      const program = tightened(this.program, bestBefore);
      const { milp } = await formulate(program, session.options, session.control);
      const answer = await this.ask(milp, true);
      const bound = answer.status === "limit" ? answer.bound : this.boundClaimedBy(answer, program);
      if (this.believe(trustIn(milp) === "none" ? -Infinity : bound)) return true;
      if (incumbent.closesGap(incumbent.best, bestBefore)) break;
    }
    return false;
  }

  /** A solver that gives no bound may have stopped at a local optimum. Its point stays the answer. */
  private async confirmLocal(answer: BackEndAnswer): Promise<Finding> {
    const { incumbent, program, session } = this;
    const start = incumbent.point;
    // A point that leaks through an M is no local optimum, but a wrong answer like any other.
    const value =
      answer.status === "optimal" && answer.point
        ? valueAt(program.objective, answer.point)
        : Infinity;
    if (!incumbent.closesGap(value) && (await this.audit("thorough"))) {
      return this.finding("limit", this.repairNote(answer));
    }
    const second = await session.offTheClock(() =>
      audit(program, "thorough", { ...session.control, start }),
    );
    if (start || answer.status !== "failed") {
      incumbent.isUnbounded = second?.status === "unbounded";
      this.believe(boundOf(second));
    }
    if (this.isSettled) return this.finding("limit");
    if (!start) return this.failure(answer);
    const doubt = warning(
      "unconfirmed",
      `${session.backEnd.title} found this point but gave no bound, so there may be a better one`,
      undefined,
      "a global solver proves an optimum: --target native or --solver scip",
    );
    return this.finding("limit", doubt);
  }

  private finding(otherwise: "limit" | "failed", ...diagnostics: Diagnostic[]): Finding {
    const { isUnbounded, isFinal, point, best } = this.incumbent;
    if (isUnbounded) return { status: "unbounded", bound: -Infinity, diagnostics };
    const status = !this.believe(-Infinity) ? otherwise : point ? "optimal" : "infeasible";
    return { status, point, bound: isFinal ? best : Math.min(this.bound, best), diagnostics };
  }

  private repairNote({ status }: BackEndAnswer): Diagnostic {
    const { title } = this.session.backEnd;
    const message = `the answer of ${title} (${status}) did not check, so the search went on from it`;
    return note("answer-repaired", message);
  }

  private failure({ complaint }: BackEndAnswer): Finding {
    const failure = warning(
      "back-end-failed",
      `${this.session.backEnd.title} gave no answer that checks${complaint ? ` (${complaint})` : ""}`,
      undefined,
      "tighter bounds, coefficients of more even size, or --target native may help",
    );
    return this.finding("failed", failure);
  }
}
