// Usually one call to the back end, whose polished point meets its bound. When it does not, the
// program is tightened and solved again with care, and then split until every part is settled.
import type { Outcome } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { note, warning, type Diagnostic } from "../syntax/diagnostic.js";
import { audit, entryCountOf } from "./audit.js";
import type { BackEndAnswer } from "./back-end.js";
import { formulate } from "./formulate.js";
import { Ledger } from "./ledger.js";
import { leverageOf, type Milp } from "./milp.js";
import type { FormulationName } from "./options.js";
import { branchOnLeak, hasChoices, isContradictory, tightened } from "./repair.js";
import type { Session } from "./session.js";

export type Finding = Omit<Outcome, "stats">;

/** From this leverage on, a first answer is not believed; and from the next, no claim at all. */
const DOUBTFUL_LEVERAGE = 1e6;
export const HOPELESS_LEVERAGE = 1e9;
/** The matrix entries that the LPs of an audit may hold in all: as a routine, and in doubt. */
const ROUTINE_AUDIT_ENTRIES = 40_000;
const THOROUGH_AUDIT_ENTRIES = 400_000;
/** Splitting on integers without bounds need not end. */
const MOST_REPAIRS = 2000;

/** A part of the solution set that is not settled yet. */
interface Part {
  readonly program: DisjunctiveProgram;
  readonly bound: number;
}

export class Search {
  private readonly ledger: Ledger;
  private repairs = 0;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly formulation: FormulationName | undefined,
    private readonly session: Session,
  ) {
    this.ledger = new Ledger(program, session.control);
  }

  async run(milp: Milp): Promise<Finding> {
    const leverage = leverageOf(milp);
    const proven = leverage >= HOPELESS_LEVERAGE ? await this.audit(false) : undefined;
    if (proven === undefined) return this.solveAndCheck(milp, leverage);
    const message = `an M is too large for ${this.session.backEnd.title}, so the model was solved by branching`;
    return { ...this.decided(proven), diagnostics: [note("solved-by-branching", message)] };
  }

  private async solveAndCheck(milp: Milp, leverage: number): Promise<Finding> {
    const { ledger, session } = this;
    let first = await this.ask(milp, false);
    // Solvers crash mostly in their presolve, which a careful solve leaves out.
    if (first.status === "failed") first = await this.ask(milp, true);
    const isDoubtful = leverage >= DOUBTFUL_LEVERAGE;
    if (ledger.isFinal) return this.decided(ledger.best);
    if (first.status === "limit")
      return this.undecided("limit", isDoubtful ? -Infinity : first.bound);
    if (first.status === "failed" && !isDoubtful)
      return this.undecided("failed", -Infinity, first.complaint);

    const claimed = this.boundClaimedBy(first, this.program);
    // Such a back end is checked by the other one, and gets no credit for what an audit finds.
    if (claimed !== undefined && session.backEnd.confirmedBy) return this.decided(claimed);
    const isRoutine = claimed !== undefined && !isDoubtful;
    const bestOfFirst = ledger.best;
    const stands = (): boolean =>
      claimed !== undefined && ledger.closesGap(ledger.best, bestOfFirst);
    const proven = await session.offTheClock(() => this.audit(isRoutine), stands);
    if (proven === undefined && isRoutine && stands()) return this.decided(claimed);

    const finding = proven === undefined ? await this.repair() : this.decided(proven);
    if (stands() && !ledger.isUnbounded) return finding;
    return { ...finding, diagnostics: [this.repairNote(first), ...finding.diagnostics] };
  }

  private async ask(milp: Milp, careful: boolean): Promise<BackEndAnswer> {
    const answer = await this.session.solve(milp, careful);
    if (answer.point) this.ledger.polish(answer.point);
    return answer;
  }

  /** The bound of an answer that would settle its program. An infeasible LP is left to the audit. */
  private boundClaimedBy(answer: BackEndAnswer, program: DisjunctiveProgram): number | undefined {
    const { status, bound } = answer;
    if (status === "infeasible") return hasChoices(program) ? Infinity : undefined;
    return status === "optimal" && this.ledger.closesGap(bound) ? bound : undefined;
  }

  private audit(isRoutine: boolean): Promise<number | undefined> {
    const entries = isRoutine ? ROUTINE_AUDIT_ENTRIES : THOROUGH_AUDIT_ENTRIES;
    const mostLps = Math.floor(entries / entryCountOf(this.program));
    return audit(this.program, this.ledger, mostLps, this.session.control);
  }

  private async repair(): Promise<Finding> {
    const { ledger } = this;
    const { control } = this.session;
    const open: Part[] = [{ program: this.program, bound: -Infinity }];
    let settled = Infinity;
    while (open.length > 0 && !ledger.isFinal) {
      const isExhausted = isOver(control) || this.repairs >= MOST_REPAIRS;
      const outcome = isExhausted ? undefined : await this.settleOrSplit(open[open.length - 1]);
      if (outcome === undefined) {
        const bound = open.reduce((least, part) => Math.min(least, part.bound), settled);
        return this.undecided(isOver(control) ? "limit" : "failed", bound);
      }
      open.pop();
      if (typeof outcome === "number") settled = Math.min(settled, outcome);
      else for (const part of outcome) open.push(part);
    }
    return this.decided(settled);
  }

  /** A bound that settles the part, or the parts that replace it, or nothing. */
  private async settleOrSplit(part: Part): Promise<number | Part[] | undefined> {
    const { ledger } = this;
    const { control } = this.session;
    if (ledger.closesGap(part.bound)) return part.bound;
    const program = tightened(part.program, ledger.best);
    if (isContradictory(program)) return Infinity;
    if (!hasChoices(program)) return audit(program, ledger, 1, control);

    this.repairs++;
    const { milp } = await formulate(program, this.formulation, control);
    const bestBefore = ledger.best;
    const answer = await this.ask(milp, true);
    const isBelieved = leverageOf(milp) < HOPELESS_LEVERAGE;
    const claimed = this.boundClaimedBy(answer, program);
    if (isBelieved && claimed !== undefined) return claimed;
    const bound = isBelieved ? Math.max(part.bound, answer.bound) : part.bound;
    // A first point may shrink the Ms so much that there is no need to split.
    const staysWhole = answer.status === "limit" || (bestBefore === Infinity && ledger.point);
    const programs = staysWhole ? [program] : branchOnLeak(program, answer.point);
    return programs.map((each) => ({ program: each, bound }));
  }

  private decided(bound: number): Finding {
    const { isUnbounded, point, best } = this.ledger;
    if (isUnbounded) return { status: "unbounded", bound: -Infinity, diagnostics: [] };
    const status = point ? "optimal" : "infeasible";
    return { status, point, bound: Math.min(bound, best), diagnostics: [] };
  }

  private undecided(status: "limit" | "failed", bound: number, complaint?: string): Finding {
    const { backEnd } = this.session;
    const known = { point: this.ledger.point, bound: Math.min(bound, this.ledger.best) };
    if (status === "limit") return { status, ...known, diagnostics: [] };
    const failure = warning(
      "back-end-failed",
      `${backEnd.title} gave no answer that checks${complaint ? ` (${complaint})` : ""}`,
      undefined,
      "tighter bounds, coefficients of more even size, or --target native may help",
    );
    return { status, ...known, diagnostics: [failure] };
  }

  private repairNote({ status }: BackEndAnswer): Diagnostic {
    const { title } = this.session.backEnd;
    const message = `the answer of ${title} (${status}) did not check, so the search went on from it`;
    return note("answer-repaired", message);
  }
}
