import { basename } from "node:path";
import { nodeHost } from "../node/host.js";
import { drawPlane, drawTree, recordSearch } from "../plot/draw.js";
import { axesOf, type PlaneChoice } from "../plot/plane.js";
import type { RunOptions } from "../solve/options.js";
import { prepare } from "../solve/prepare.js";
import { solveProblem } from "../solve/solve.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { exitStatusOf } from "./exit-status.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { writeOutput } from "./output.js";
import { printDiagnostics } from "./print-diagnostics.js";
import { watched } from "./watch.js";

export interface PlotFlags extends ModelFlags, RunOptions, PlaneChoice {
  readonly output?: string;
  readonly tree?: boolean;
}

/** Returns the exit status. */
export async function runPlot(file: string, flags: PlotFlags): Promise<number> {
  const { model, timeLimit } = await loadModel(file, flags);
  // A mistyped axis is reported before the solve, which may be long.
  if (!flags.tree) axesOf(model, flags);
  const problem = prepare(model);
  const page = { title: basename(file) };
  const { answer, draw } = await watched(async (watch) => {
    const options = { ...flags, ...watch.options, timeLimit, threads: 1 };
    if (flags.tree) {
      const search = await recordSearch(problem, options, nodeHost);
      return { answer: search.answer, draw: () => drawTree(page, search) };
    }
    const solved = await solveProblem(problem, options, nodeHost);
    return { answer: solved, draw: () => drawPlane(page, problem, flags, solved) };
  });
  if (answer.status === "error") throw new DiagnosticError(answer.diagnostics);
  printDiagnostics(answer.diagnostics);
  await writeOutput(flags.output, draw());
  return exitStatusOf(answer.status);
}
