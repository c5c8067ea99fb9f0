import { basename } from "node:path";
import type { NodeEvent } from "../native/core/node.js";
import { nodeHost } from "../node/host.js";
import { pictureSvg } from "../plot/picture.js";
import { axesOf, planeThrough, type PlaneChoice } from "../plot/plane.js";
import { MAX_TREE_NODES, treeSvg } from "../plot/tree.js";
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
  const { model } = await loadModel(file, flags);
  const axes = flags.tree ? undefined : axesOf(model, flags);
  const problem = prepare(model);

  const events: NodeEvent[] = [];
  let nodeCount = 0;
  const onNode = (event: NodeEvent): void => {
    if (++nodeCount <= MAX_TREE_NODES) events.push(event);
  };
  const host = flags.tree ? { ...nodeHost, onNode } : nodeHost;
  const answer = await watched(({ options }) =>
    solveProblem(problem, { ...flags, ...options, threads: 1 }, host),
  );
  if (answer.status === "error") throw new DiagnosticError(answer.diagnostics);
  printDiagnostics(answer.diagnostics);

  const title = basename(file);
  const plane = axes && planeThrough(model, problem.program, axes, answer.values, flags.window);
  const svg = plane
    ? pictureSvg(title, model, plane, answer)
    : treeSvg(title, events, nodeCount, answer);
  await writeOutput(flags.output, svg);
  return exitStatusOf(answer.status);
}
