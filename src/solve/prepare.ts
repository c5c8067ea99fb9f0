import { lower } from "../dnf/lower.js";
import { isDenseAndBounded, presolve } from "../dnf/presolve.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import type { Model } from "../model/model.js";
import type { Diagnostic } from "../syntax/diagnostic.js";

/** A model with the presolved program that every method starts from. */
export interface Problem {
  readonly model: Model;
  readonly program: DisjunctiveProgram;
  readonly diagnostics: readonly Diagnostic[];
  /** What lowering and presolving took. It counts towards each run's time. */
  readonly seconds: number;
}

/** `skipsDense` leaves a dense, bounded program as it is lowered, for a search that goes by LP alone. */
export function prepare(model: Model, { skipsDense = false, presolves = true } = {}): Problem {
  const started = performance.now();
  const { program, diagnostics } = lower(model);
  const presolved =
    !presolves || (skipsDense && isDenseAndBounded(program)) ? program : presolve(program);
  return { model, program: presolved, diagnostics, seconds: (performance.now() - started) / 1000 };
}

/** Whether presolve has left nothing of the model's constraints but bounds, or a contradiction. */
export function isDecidedByPresolve({
  model,
  program,
}: Pick<Problem, "model" | "program">): boolean {
  const { rows, disjunctions, curves } = program;
  if (disjunctions.some(({ disjuncts }) => disjuncts.length === 0)) return true;
  return model.constraints.length > 0 && rows.length + disjunctions.length + curves.length === 0;
}
