import picocolors from "picocolors";
import { expect, test } from "vitest";
import { renderAnswer } from "../../src/cli/print-answer.js";
import { nodeHost } from "../../src/node/host.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solveModel } from "../../src/solve/solve.js";
import { solve } from "../parts/support.js";
import { modelOf } from "../support/model.js";

/** The lines after the summary. */
async function printed(text: string, options: SolveOptions = {}, data = {}): Promise<string[]> {
  const model = modelOf(text, { data });
  const answer = await solveModel(model, options, nodeHost);
  const lines = renderAnswer(answer, model, options.show, picocolors.createColors(false)).split(
    "\n",
  );
  return lines.slice(lines.indexOf("") + 1, -1);
}

test("the last key goes across a grid, and wide letters keep it aligned", async () => {
  const text = 'var x[{"Oslo", "東京"}, w in 1..2] in [0, 10^w]\nmaximize sum(x)';
  expect(await printed(text)).toEqual([
    "x =",
    "         1    2",
    "  Oslo  10  100",
    "  東京  10  100",
  ]);
});

test("a sparse set of pairs is a list", async () => {
  const text = 'var x[{("a", "b"), ("b", "c"), ("c", "a")}] in [0, 1]\nmaximize sum(x)';
  expect(await printed(text)).toEqual(["x =", "  a  b  1", "  b  c  1", "  c  a  1"]);
});

test("a long table loses its zeros, unless it is shown by name", async () => {
  const data = { S: Array.from({ length: 50 }, (_, k) => `k${k}`) };
  const text = 'set S\nvar x[S] in [0, 1]\nvar y in [0, 1]\nmaximize 2*x["k40"] - sum(x) + y';
  expect(await printed(text, {}, data)).toEqual([
    "x =",
    "  k40  1",
    "  … and 49 that are 0",
    "y = 1",
  ]);
  expect(await printed(text, { show: ["x"] }, data)).toHaveLength(51);
});

test("a key cannot command the terminal or start a line", async () => {
  const lines = await printed("set S\nvar x[S] in [1, 1]", {}, { S: ["a\x1b[2J\nstatus optimal"] });
  expect(lines).toEqual(["x =", "  a\uFFFD[2J\uFFFDstatus optimal  1"]);
});

test("a conflict is grouped by label, with its keys", async () => {
  const text = `var x[{"a", "b"}, 2]
cap: forall k in {"a", "b"}, w in 1..2 {
  x[k, w] <= 1
}
sum(x) >= 5`;
  expect(await printed(text, { explain: true })).toEqual([
    "These cannot all hold:",
    "  model.qla:3: cap: x[k, w] <= 1",
    '    k = "a", w = 1, 2',
    '    k = "b", w = 1, 2',
    "  model.qla:5: sum(x) >= 5",
  ]);
});

test("a let is shown at each solution, whatever it holds", async () => {
  const text = `var n in 1..3
    let twice = [2*n, max(n, 2.5)]
    let large = n > 2
    let word = "text"
    let undefined = log(n - 5)
    maximize n`;
  const { solutions } = await solve(text, {
    best: 2,
    show: ["twice", "large", "word", "undefined"],
  });
  expect(solutions!.map(({ values }) => values)).toEqual([
    { n: 3, twice: [6, 3], large: true, word: "text" },
    { n: 2, twice: [4, 2.5], large: false, word: "text" },
  ]);
});

test("a name that cannot be shown is an error, with the nearest", async () => {
  const { status, diagnostics } = await solve("var speed\nlet range = 1..3", { show: ["sped"] });
  expect([status, diagnostics[0].hint]).toEqual(["error", "did you mean `speed`?"]);
});
