import { beforeDeadline } from "../convex/deadline.js";
import { Box } from "../dnf/box.js";
import { cutoffFor, type Control, type Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { constantForm, valueAt } from "../model/affine.js";
import { fail, warning } from "../syntax/diagnostic.js";
import { withoutResult, type BackEnd, type BackEndAnswer } from "./back-end.js";
import { explainBigMs, leakWarnings } from "./big-m-report.js";
import { formulate, requireLinear } from "./formulate.js";
import { sizeOf, type Milp, type MilpRow } from "./milp.js";
import { barredOptionIn, supports, type MilpSolveOptions } from "./options.js";
import { pieceAround, solvePiece } from "./polish.js";
import { Session } from "./session.js";
import { Trial, trustIn, type Finding } from "./trial.js";

/** A program with its MILP. */
interface Task {
  readonly program: DisjunctiveProgram;
  readonly milp: Milp;
}

const INFEASIBLE: Finding = { status: "infeasible", bound: Infinity, diagnostics: [] };
/** The root bound is a statistic, and may take only this share of a time limit. */
const RELAXATION_SHARE = 0.2;

export async function solveMilp(
  program: DisjunctiveProgram,
  options: MilpSolveOptions,
  backEnd: BackEnd,
  control: Control,
): Promise<Outcome> {
  const { formulation, solver, explainM } = options;
  if (formulation === "indicator" && !supports(solver, "indicators")) {
    const hint = "use --solver scip, or write a file with `qlac compile`";
    fail("export-only", `${backEnd.title} cannot solve indicator constraints`, undefined, hint);
  }
  const barred = barredOptionIn(options);
  if (barred) {
    const message = `with the option \`${barred}\`, ${backEnd.title} would not answer for the whole model`;
    const hint = "limit the objective by a constraint, as with --with, or give --gap";
    fail("bad-solver-option", message, undefined, hint);
  }
  if (!supports(solver, "curves")) requireLinear(program);
  const formulated = await beforeDeadline(control.deadline, () =>
    formulate(program, options, control),
  );
  if (!formulated)
    return { status: "limit", bound: -Infinity, stats: { nodes: 0 }, diagnostics: [] };
  const task = { program, milp: formulated.milp };
  const session = new Session(backEnd, options, control);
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
  const isFalse = ({ indices, lower, upper, when, nonlinear }: MilpRow): boolean =>
    indices.length === 0 && !when && !nonlinear && (lower > 0 || upper < 0);
  if (rows.some(isFalse)) return INFEASIBLE;
  if (columns.length === 0) {
    return { status: "optimal", point: [], bound: objective.constant, diagnostics: [] };
  }

  const hasIntegers = columns.some((column) => column.integer);
  const relaxed =
    hasIntegers && objective.indices.length > 0 ? await relax(task, session) : undefined;
  const rootBound = relaxed?.status === "optimal" ? relaxed.bound : undefined;
  const found = await find(task, session, relaxed);
  const finding = session.backEnd.confirmedBy
    ? await confirm(found, task, session, relaxed)
    : found;
  const { status, point, bound } = finding;
  if (status === "optimal" && !hasIntegers) return { ...finding, rootBound: bound };
  if (status !== "limit" || rootBound === undefined || trustIn(task.milp) !== "full") {
    return { ...finding, rootBound };
  }
  const best = point ? valueAt(objective, point) : Infinity;
  return { ...finding, bound: rootBound > best ? bound : Math.max(bound, rootBound), rootBound };
}

/** The convex relaxation gives the root bound, and shows whether the model can be unbounded. */
async function relax(
  { program, milp }: Task,
  session: Session,
): Promise<BackEndAnswer | undefined> {
  const isConvex =
    program.curves.every(({ hypograph }) => !hypograph) &&
    milp.rows.every(({ nonlinear, role }) => !nonlinear || role === "curve");
  if (!isConvex || !supports(session.options.solver, "bounds")) return undefined;
  if (trustIn(milp) === "none") return withoutResult("failed");
  const columns = milp.columns.map((column) => ({ ...column, integer: false }));
  const rows = milp.rows.filter(({ when }) => !when);
  const { backEnd, options, control } = session.reference();
  const now = performance.now();
  const deadline = now + Math.max(RELAXATION_SHARE * (control.deadline - now), 0);
  const brief = new Session(backEnd, options, { ...control, deadline });
  const solve = (): Promise<BackEndAnswer> => brief.solve({ ...milp, columns, rows });
  // Time that was spent in vain is not given back.
  return session.offTheClock(solve, () => performance.now() < deadline);
}

async function find(task: Task, session: Session, relaxed?: BackEndAnswer): Promise<Finding> {
  const { program, milp } = task;
  const [least] = new Box(program.columns).range(program.objective);
  const mayBeUnbounded = relaxed && relaxed.status !== "optimal" && relaxed.status !== "limit";
  if (mayBeUnbounded && least === -Infinity && program.curves.length === 0) {
    const finding = await testUnbounded(task, session);
    if (finding) return finding;
  }
  return new Trial(program, session).run(milp);
}

/**
 * An unbounded relaxation says nothing until the model has a solution. Then, as every M is finite,
 * the convex piece around that solution has the same rays, and an LP over it decides.
 */
async function testUnbounded(task: Task, session: Session): Promise<Finding | undefined> {
  const { program, milp } = task;
  const objective = constantForm(0);
  const trial = new Trial({ ...program, objective }, session);
  const { status, point, diagnostics } = await trial.run({ ...milp, objective });
  if (status === "infeasible") return { ...INFEASIBLE, diagnostics };
  if (!point) return { status, bound: -Infinity, diagnostics };
  const relaxed = { ...pieceAround(program, point), columns: program.columns };
  const piece = solvePiece(relaxed, session.control.deadline);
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
