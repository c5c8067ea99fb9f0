import type { Control } from "../dnf/outcome.js";
import type { Model } from "../model/model.js";
import { isLeftToSolver, withNativeDefaults } from "../native/options.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { errorAnswer, withEarlier, type Answer, type ProgramSolver } from "./answer.js";
import { checkOutcome, inModelSense } from "./check.js";
import { DEFAULT_TOLERANCE, solveTargetOf, type SolveOptions } from "./options.js";
import { prepare, type Problem } from "./prepare.js";
import { loadTarget, type Host } from "./target.js";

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

async function findAnswer(
  { model, program }: Problem,
  options: SolveOptions,
  solveProgram: ProgramSolver,
  control: Control,
): Promise<Answer> {
  if (options.method === "polytope" || options.segments !== undefined) {
    const { solveByPolytopes } = await import("./polytope/solve.js");
    return solveByPolytopes(model, program, solveProgram, control, options.segments);
  }
  if (options.all || options.maxSolutions !== undefined) {
    const { solveAll } = await import("./all/solve.js");
    return solveAll(model, program, solveProgram, control, options.maxSolutions ?? Infinity);
  }
  return checkOutcome(model, await solveProgram(program, control), control);
}

async function withConflict(
  answer: Answer,
  model: Model,
  solveProgram: ProgramSolver,
  control: Control,
): Promise<Answer> {
  const { findConflict } = await import("./explain/conflict.js");
  const { conflict, diagnostics } = await findConflict(model, solveProgram, control);
  return { ...answer, conflict, diagnostics: [...answer.diagnostics, ...diagnostics] };
}

async function timedAnswer(problem: Problem, options: SolveOptions, host: Host): Promise<Answer> {
  const target = await loadTarget(options, host);
  let startupSeconds = 0;
  const solveProgram: ProgramSolver = async (program, control) => {
    const outcome = await target(program, control);
    startupSeconds += outcome.stats.startupSeconds ?? 0;
    return outcome;
  };
  const started = performance.now();
  const control = controlFor(problem, options);
  let answer = await findAnswer(problem, options, solveProgram, control);
  if (options.explain && answer.status === "infeasible") {
    answer = await withConflict(answer, problem.model, solveProgram, control);
  }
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

export function solveProblem(problem: Problem, options: SolveOptions, host: Host): Promise<Answer> {
  return timedAnswer(problem, options, host).catch(answerForRefusal);
}

export async function solveModel(model: Model, options: SolveOptions, host: Host): Promise<Answer> {
  try {
    return await timedAnswer(prepare(model, { skipsDense: isPlainSearch(options) }), options, host);
  } catch (failure) {
    return answerForRefusal(failure);
  }
}
