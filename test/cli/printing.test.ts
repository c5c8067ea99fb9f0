import picocolors from "picocolors";
import { expect, test } from "vitest";
import { renderComparison } from "../../src/cli/print-comparison.js";
import { valueLines } from "../../src/cli/print-values.js";
import { exitStatusOfRuns } from "../../src/cli/run-compare.js";
import type { Answer } from "../../src/solve/answer.js";
import { modelOf } from "../support/model.js";

const PLAIN = picocolors.createColors(false);
const linesOf = (declaration: string, x: unknown) =>
  valueLines({ x } as never, modelOf(declaration).declarations);

test("a matrix is a table under its own indices", () => {
  expect(
    linesOf("var x[0..1, 2]", [
      [1, 1 / 3],
      [-20, 1e-17],
    ]),
  ).toEqual(["x =", "       [1]         [2]", "  [0]    1  0.33333333", "  [1]  -20           0"]);
});

test("a long vector is cut short", () => {
  const [line] = linesOf("var x[1000]", [...Array(1000).keys()]);
  expect(line).toMatch(/^x = \[0, 1, .*, 20, …, 998, 999\] \(1,000 entries\)$/);
});

function runOf(method: string, status: Answer["status"], objective: number, seconds: number) {
  return { method, answer: { status, objective, stats: { nodes: 1, seconds }, diagnostics: [] } };
}

test("the ratio is to the fastest method that decided the model", () => {
  const runs = [
    runOf("a", "optimal", 1, 0.5),
    runOf("b", "limit", 2, 10),
    runOf("c", "optimal", 1, 2),
  ];
  const table = renderComparison({ runs, disagreements: [] }, PLAIN);
  expect(table).toMatch(/^a .* 1×\nb .* > 20×\nc .* 4×$/m);
});

test("a disagreement is loud, and is exit status 3", () => {
  const runs = [runOf("a", "optimal", 1, 1), runOf("b", "optimal", 2, 1)];
  const compared = { runs, disagreements: ["a and b disagree"] };
  expect(renderComparison(compared, PLAIN)).toContain("THE ANSWERS DISAGREE");
  expect(exitStatusOfRuns(compared)).toBe(3);
});
