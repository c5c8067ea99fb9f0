import { Box } from "../dnf/box.js";
import { cutoffFor, type Control, type Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { constantForm, valueAt } from "../model/affine.js";
import { fail, warning } from "../syntax/diagnostic.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "./back-end.js";
import { explainBigMs, leakWarnings } from "./big-m-report.js";
import { formulate } from "./formulate.js";
import { leverageOf, sizeOf, type Milp } from "./milp.js";
import type { FormulationName, MilpOptions } from "./options.js";
import { pieceAround, solvePiece } from "./polish.js";
import { HOPELESS_LEVERAGE, Search, type Finding } from "./search.js";
import { Session } from "./session.js";

/** A program with its MILP. */
interface Task {
  readonly program: DisjunctiveProgram;
  readonly formulation: FormulationName | undefined;
  readonly milp: Milp;
}

const INFEASIBLE: Finding = { status: "infeasible", bound: Infinity, diagnostics: [] };

export async function solveMilp(
  program: DisjunctiveProgram,
  { formulation, explainM }: MilpOptions,
  backEnd: BackEnd,
  control: Control,
): Promise<Outcome> {
  if (formulation === "indicator") {
    const hint = "write it with `qlac compile`, for CPLEX, Gurobi or SCIP";
    fail("export-only", `${backEnd.title} cannot solve indicator constraints`, undefined, hint);
  }
  const formulated = await formulate(program, formulation, control);
  const task = { program, formulation, milp: formulated.milp };
  const session = new Session(backEnd, control);
  const { rootBound, ...finding } = await decide(task, session);
  const { nodes, startupSeconds } = session;
  return {
    ...finding,
    stats: { nodes, rootBound, size: sizeOf(task.milp), startupSeconds },
    diagnostics: [
      ...(explainM ? explainBigMs(formulated) : []),
      ...leakWarnings(formulated, "solve"),
      ...finding.diagnostics,
    ],
  };
}

async function decide(task: Task, session: Session): Promise<Finding & { rootBound?: number }> {
  const { columns, rows, objective } = task.milp;
  if (rows.some(({ indices, lower, upper }) => indices.length === 0 && (lower > 0 || upper < 0))) {
    return INFEASIBLE;
  }
  if (columns.length === 0) {
    return { status: "optimal", point: [], bound: objective.constant, diagnostics: [] };
  }

  const hasIntegers = columns.some((column) => column.integer);
  const relaxed =
    hasIntegers && objective.indices.length > 0 ? await relax(task.milp, session) : undefined;
  const rootBound = relaxed?.status === "optimal" ? relaxed.bound : undefined;
  const found = await find(task, session, relaxed);
  const finding = session.backEnd.confirmedBy
    ? await confirm(found, task, session, relaxed)
    : found;
  if (finding.status === "optimal" && !hasIntegers) return { ...finding, rootBound: finding.bound };
  if (finding.status !== "limit") return { ...finding, rootBound };
  return { ...finding, bound: Math.max(finding.bound, rootBound ?? -Infinity), rootBound };
}

/** The LP relaxation gives the root bound, and shows whether the model can be unbounded. */
async function relax(milp: Milp, session: Session): Promise<BackEndAnswer> {
  if (leverageOf(milp) >= HOPELESS_LEVERAGE) return withoutResult("failed");
  const columns = milp.columns.map((column) => ({ ...column, integer: false }));
  return session.offTheClock(() => session.reference().solve({ ...milp, columns }));
}

async function find(task: Task, session: Session, relaxed?: BackEndAnswer): Promise<Finding> {
  const { program, formulation, milp } = task;
  const [least] = new Box(program.columns).range(program.objective);
  if (relaxed && relaxed.status !== "optimal" && least === -Infinity) {
    const finding = await testUnbounded(task, session);
    if (finding) return finding;
  }
  return new Search(program, formulation, session).run(milp);
}

/**
 * An unbounded relaxation says nothing until the model has a solution. Then, as every M is finite,
 * the convex piece around that solution has the same rays, and an LP over it decides.
 */
async function testUnbounded(task: Task, session: Session): Promise<Finding | undefined> {
  const { program, formulation, milp } = task;
  const objective = constantForm(0);
  const search = new Search({ ...program, objective }, formulation, session);
  const { status, point, diagnostics } = await search.run({ ...milp, objective });
  if (status === "infeasible") return { ...INFEASIBLE, diagnostics };
  if (!point) return { status, bound: -Infinity, diagnostics };
  const piece = solvePiece(program, pieceAround(program, point), session.control.deadline);
  return piece.status === "unbounded"
    ? { status: "unbounded", bound: -Infinity, diagnostics }
    : undefined;
}

/** Points and rays are checked here, but that there is no better point rests on the back end. */
async function confirm(
  finding: Finding,
  task: Task,
  session: Session,
  relaxed?: BackEndAnswer,
): Promise<Finding> {
  const { status, point } = finding;
  const { objective } = task.program;
  if (status === "optimal" && objective.indices.length === 0) return finding;
  if (status !== "optimal" && status !== "infeasible") return { ...finding, bound: -Infinity };

  const second = await session.offTheClock(() => find(task, session.reference(), relaxed));
  const { gap, tolerance } = session.control;
  const best = point ? valueAt(objective, point) : Infinity;
  if (second.bound >= cutoffFor(best, gap + tolerance)) return finding;

  const { title, confirmedBy } = session.backEnd;
  const isRefuted = second.status !== "limit" && second.status !== "failed";
  const verdict = isRefuted ? "shows that this is wrong" : "could not confirm it";
  const doubt = warning(
    "unconfirmed",
    `${title} answered \`${status}\`, but ${confirmedBy!.title} ${verdict}`,
    undefined,
    "use another --solver",
  );
  return {
    status: second.status === "limit" ? "limit" : "failed",
    point,
    bound: Math.min(best, second.bound),
    diagnostics: [...finding.diagnostics, doubt],
  };
}
