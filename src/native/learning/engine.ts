import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Engine, EngineSettings } from "../engine.js";
import { problemOf } from "./encoding/problem.js";
import { Search } from "./search/search.js";

/** A search by propagation and clause learning, or undefined where it does not apply. */
export function learningEngine(
  program: DisjunctiveProgram,
  settings: EngineSettings,
): Engine | undefined {
  const problem = problemOf(program, settings.tolerance);
  return problem && new Search(problem, settings);
}
