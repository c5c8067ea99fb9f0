import { lower } from "../dnf/lower.js";
import { presolve } from "../dnf/presolve.js";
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

export function prepare(model: Model): Problem {
  const started = performance.now();
  const { program, diagnostics } = lower(model);
  const presolved = presolve(program);
  return { model, program: presolved, diagnostics, seconds: (performance.now() - started) / 1000 };
}
