import { beforeDeadline } from "../convex/deadline.js";
import { UNWATCHED, type Control } from "../dnf/outcome.js";
import type { Model } from "../model/model.js";
import { isLeftToSolver, withNativeDefaults } from "../native/options.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import {
  errorAnswer,
  withEarlier,
  type Answer,
  type ModelSolver,
  type ProgramSolver,
} from "./answer.js";
import { checkOutcome, inModelSense } from "./check.js";
import { DEFAULT_TOLERANCE, solveTargetOf, type RunOptions, type SolveOptions } from "./options.js";
import { PointReporter } from "./points.js";
import { prepare, type Problem } from "./prepare.js";
import { loadTarget, type Host } from "./target.js";

/** How long past the deadline the check of a point may spend on maximising over continua. */
const CHECKING_MILLISECONDS = 1000;

/** What the solves behind one answer share. */
interface Session {
  readonly problem: Problem;
  readonly options: SolveOptions;
  readonly control: Control;
  readonly reporter?: PointReporter;
  readonly writeCertificate: Host["writeCertificate"];
  readonly solveProgram: ProgramSolver;
  /** For the models that we derive, which may lack a bound that the chosen method needs. */
  readonly solveAnyhow: ProgramSolver;
}

function controlFor({ model, seconds }: Problem, options: SolveOptions): Control {
  const { timeLimit = Infinity, tolerance = DEFAULT_TOLERANCE, gap = tolerance } = options;
  const { threads = "auto", signal, onProgress } = options;
  return {
    deadline: performance.now() + (timeLimit - seconds) * 1000,
    tolerance,
    gap,
    threads,
    signal,
    onProgress:
      onProgress &&
      (({ nodes, best, bound }) =>
        onProgress({
          nodes,
          objective: inModelSense(model, best),
          bound: inModelSense(model, bound),
        })),
  };
}

/** Solves the session's model, or one derived from it, for its first objective. */
async function solveOnce(session: Session, model: Model, control: Control): Promise<Answer> {
  const { problem, options } = session;
  const isOriginal = model === problem.model;
  const { program } = isOriginal ? problem : prepareFor(model, options);
  const solveProgram = isOriginal ? session.solveProgram : session.solveAnyhow;
  if (options.method === "polytope" || options.segments !== undefined) {
    const { solveByPolytopes } = await import("./polytope/solve.js");
    const cold = { ...control, start: undefined };
    return solveByPolytopes(model, program, solveProgram, cold, options.segments);
  }
  if ((options.all || options.maxSolutions !== undefined) && !model.laterObjectives?.length) {
    const { solveAll } = await import("./all/solve.js");
    const cold = { ...control, start: undefined };
    return solveAll(model, program, solveProgram, cold, options.maxSolutions ?? Infinity);
  }
  const outcome = await solveProgram(program, control);
  return (
    beforeDeadline(control.deadline + CHECKING_MILLISECONDS, () =>
      checkOutcome(model, outcome, control),
    ) ?? checkOutcome(model, { ...outcome, status: "limit", point: undefined }, control)
  );
}

/** One solve; one for each objective; and all of those for each of the best plans. */
async function solverFor(session: Session): Promise<ModelSolver> {
  const { problem, options, control } = session;
  let solve: ModelSolver = async (model, start) => {
    // Progress is in the terms of the first objective.
    const isWatched = model.objective === problem.model.objective;
    const own = isWatched ? control : { ...control, ...UNWATCHED };
    const once = (given: Control): Promise<Answer> => solveOnce(session, model, given);
    const answer = await (start
      ? (await import("./point/start.js")).solveFrom(model, start, own, once)
      : once(own));
    // Not every solver reports its points as it finds them.
    if (isWatched && !answer.approximation) session.reporter?.offer(answer);
    return answer;
  };
  if (problem.model.laterObjectives?.length) {
    solve = (await import("./plans/ordered.js")).inOrder(solve, control.tolerance);
  }
  if (options.best === undefined) return solve;
  return (await import("./plans/best.js")).bestPlans(solve, options.best);
}

async function findAnswer(session: Session): Promise<Answer> {
  const { problem, options, control } = session;
  const solve = await solverFor(session);
  if (!options.start) return solve(problem.model);
  const { startFrom } = await import("./point/start.js");
  const repairing = { ...session, options: { ...options, all: false, maxSolutions: undefined } };
  const repair = (model: Model, deadline: number): Promise<Answer> =>
    solveOnce(repairing, model, { ...control, deadline, ...UNWATCHED }).catch(answerForRefusal);
  const { point, diagnostics } = await startFrom(problem.model, options.start, repair, control);
  return withEarlier(diagnostics, await solve(problem.model, point));
}

async function provenAnswer(session: Session, write: (text: string) => void): Promise<Answer> {
  const { certifiedAnswer } = await import("./certified.js");
  const search = (control: Control): Promise<Answer> => findAnswer({ ...session, control });
  return certifiedAnswer(session.problem.model, search, session.control, write);
}

/** The answer, with what the options ask to be told about it. */
async function fullAnswer(session: Session): Promise<Answer> {
  const { problem, options, control } = session;
  const { model } = problem;
  // A mistyped name is reported before the solve, which may be long.
  const addLets = options.show && (await import("./show.js")).letAdder(model, options.show);
  const write = session.writeCertificate;
  let answer = await (write ? provenAnswer(session, write) : findAnswer(session));
  if (options.explain && answer.status === "infeasible") {
    const { findConflict } = await import("./explain/conflict.js");
    const { conflict, diagnostics } = await findConflict(model, session.solveAnyhow, control);
    answer = { ...answer, conflict, diagnostics: [...answer.diagnostics, ...diagnostics] };
  }
  if (options.duals) {
    answer = await (await import("./duals/prices.js")).withPrices(model, answer, control);
  }
  return addLets ? addLets(answer, control.tolerance) : answer;
}

async function timedAnswer(problem: Problem, options: SolveOptions, host: Host): Promise<Answer> {
  const target = await loadTarget(options, host);
  let startupSeconds = 0;
  const solveProgram: ProgramSolver = async (program, control) => {
    const outcome = await target(program, control);
    startupSeconds += outcome.stats.startupSeconds ?? 0;
    return outcome;
  };
  const solveAnyhow: ProgramSolver = (program, control) =>
    solveProgram(program, control).catch(async (failure: unknown) => {
      if (!(failure instanceof DiagnosticError)) throw failure;
      return (await loadTarget({}, host))(program, control);
    });
  const started = performance.now();
  const settings = controlFor(problem, options);
  const reporter =
    options.onPoint && new PointReporter(problem.model, settings.tolerance, options.onPoint);
  const control: Control = {
    ...settings,
    onPoint:
      reporter &&
      ((point) => beforeDeadline(settings.deadline, () => reporter.offerColumns(point))),
  };
  const answer = await fullAnswer({
    problem,
    options,
    control,
    reporter,
    writeCertificate: host.writeCertificate,
    solveProgram,
    solveAnyhow,
  });
  const seconds = problem.seconds + (performance.now() - started) / 1000 - startupSeconds;
  return withEarlier(problem.diagnostics, { ...answer, stats: { ...answer.stats, seconds } });
}

/** A fault in the model, or a method that cannot apply to it, is an answer and not an exception. */
function answerForRefusal(failure: unknown): Answer {
  if (failure instanceof DiagnosticError) return errorAnswer(failure.diagnostics);
  throw failure;
}

function isPlainSearch(options: SolveOptions): boolean {
  const { method = "branch", all, maxSolutions } = options;
  return (
    solveTargetOf(options) === "native" &&
    method === "branch" &&
    !all &&
    maxSolutions === undefined &&
    isLeftToSolver(withNativeDefaults(options))
  );
}

function prepareFor(model: Model, options: SolveOptions): Problem {
  return prepare(model, { skipsDense: isPlainSearch(options), presolves: options.presolve });
}

/** Undefined if the time limit passes first. */
export function inTime<Value>(
  { timeLimit = Infinity }: RunOptions,
  work: () => Value,
): Value | undefined {
  return beforeDeadline(performance.now() + 1000 * timeLimit, work);
}

export function outOfTime({ timeLimit = 0 }: RunOptions): Answer {
  return { status: "limit", stats: { nodes: 0, seconds: timeLimit }, diagnostics: [] };
}

export function solveProblem(problem: Problem, options: SolveOptions, host: Host): Promise<Answer> {
  return timedAnswer(problem, options, host).catch(answerForRefusal);
}

export async function solveModel(model: Model, options: SolveOptions, host: Host): Promise<Answer> {
  try {
    const problem = inTime(options, () => prepareFor(model, options));
    return problem ? await timedAnswer(problem, options, host) : outOfTime(options);
  } catch (failure) {
    return answerForRefusal(failure);
  }
}
