// From a problem to its pictures, for the command and the playground alike.
import type { NodeEvent } from "../native/core/node.js";
import type { Answer } from "../solve/answer.js";
import type { RunOptions } from "../solve/options.js";
import type { Problem } from "../solve/prepare.js";
import { solveProblem } from "../solve/solve.js";
import type { Host } from "../solve/target.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import type { Page } from "./key.js";
import { pictureSvg, type Ending } from "./picture.js";
import { axesOf, planeThrough, type PlaneChoice } from "./plane.js";
import { MAX_TREE_NODES, treeSvg } from "./tree.js";

export interface Search {
  readonly answer: Answer;
  /** Of the first nodes only. */
  readonly events: readonly NodeEvent[];
  readonly nodeCount: number;
}

export async function recordSearch(
  problem: Problem,
  options: RunOptions,
  host: Host,
): Promise<Search> {
  const events: NodeEvent[] = [];
  let nodeCount = 0;
  const onNode = (event: NodeEvent): void => {
    if (++nodeCount <= MAX_TREE_NODES) events.push(event);
  };
  const answer = await solveProblem(problem, { ...options, threads: 1 }, { ...host, onNode });
  if (answer.status === "error") throw new DiagnosticError(answer.diagnostics);
  return { answer, events, nodeCount };
}

export function drawTree(page: Page, { events, nodeCount, answer }: Search): string {
  return treeSvg(page, events, nodeCount, answer);
}

export function drawPlane(
  page: Page,
  { model, program }: Problem,
  choice: PlaneChoice,
  ending: Ending,
): string {
  const plane = planeThrough(model, program, axesOf(model, choice), ending.values, choice.window);
  return pictureSvg(page, model, plane, ending);
}
