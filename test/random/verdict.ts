import type { Answer } from "../../src/solve/answer.js";
import { leastValue } from "./oracle.js";
import { nameOf, type Tree } from "./tree.js";

/** A point may gain this much from the tolerances, relative to the size of its numbers. */
const SLACK = 2e-5;
/** How far a reported point may lie from an exact solution, relative to its size. */
const NEARBY = 2 ** -13;

/** The least value lies between these. They differ only by the margins inside a `count`. */
export interface Truth {
  lowest: number;
  highest: number;
}

export function truthOf(tree: Tree, mostNodes = Infinity): Truth {
  return {
    lowest: leastValue(tree, 0, mostNodes),
    highest: leastValue(tree, tree.margin, mostNodes),
  };
}

/** The same model on a tiny box around the point. */
function around(tree: Tree, point: number[], size: number): Tree {
  const variables = tree.variables.map(({ type, lower, upper }, j) => {
    const step = NEARBY * 2 ** Math.ceil(Math.log2(size));
    const centre = Math.round(point[j] / step) * step;
    return {
      type,
      lower: Math.max(lower, centre - 2 * step),
      upper: Math.min(upper, centre + 2 * step),
    };
  });
  return { ...tree, variables };
}

/** What is untrue in an answer. A `limit` claims only its point and its bound. */
export function untruthIn(answer: Answer, tree: Tree, truth: Truth): string | undefined {
  const { status, values } = answer;
  const { lowest, highest } = truth;
  const sign = tree.objective?.sense === "maximize" ? -1 : 1;
  const point = values ? tree.variables.map((_, j) => values[nameOf(j)] as number) : [];
  const size = Math.max(1, ...point.map(Math.abs));
  const [value, bound] = [sign * (answer.objective ?? 0), sign * (answer.bound ?? NaN)];
  const slack = SLACK * Math.max(Math.abs(value), Math.min(size, 100));

  if (status === "infeasible") return highest === Infinity ? undefined : "a solution exists";
  if (status === "unbounded") return lowest === -Infinity ? undefined : "it is not unbounded";
  if (status !== "limit" && status !== (tree.objective ? "optimal" : "feasible")) {
    return "it is no answer";
  }
  if (bound > highest + slack) return "the bound cuts off the optimum";
  if (!values) return status === "limit" ? undefined : "it has no point";
  if (value < lowest - slack) return "the point is better than any solution";
  if (status !== "limit" && value > highest + slack) return "a better solution exists";
  const nearby = leastValue(around(tree, point, size), 0);
  return nearby <= value + slack ? undefined : "no solution that good is near the point";
}
