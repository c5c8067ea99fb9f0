import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { csvTable } from "../../src/data/csv.js";
import { parseJsonData } from "../../src/data/json.js";
import { buildModel } from "../../src/model/build.js";
import { Budget } from "../../src/model/ground/budget.js";
import { loadModelFile } from "../../src/load/load-model.js";
import { scratchFolder } from "../support/command.js";
import { faultsOf, modelOf, programOf } from "../support/model.js";

const lines = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join("\n");

test.each([
  ["variables", "var x[1e6, 1e6]"],
  ["a range", "var x\nforall i in 1..1e12: x >= i"],
  ["nested binders", "var x\nforall i in 1..1e5, j in 1..1e5: x >= i + j"],
  ["rounds that are filtered out", "forall i in 1..1e5, j in 1..1e5 where i < 0: false"],
  ["an array", "param a = [[0 for i in 1..1e5] for j in 1..1e5]"],
  ["an index's dimension", "var x[5e4]\nminimize max(u·x) over u in [0, 1]^5e4"],
  ["dense rows", "var x[1e5]\nlet total = sum(x)\nx + total <= 1"],
  ["doubling arrays", `let a0 = 1\n${lines(60, (k) => `let a${k + 1} = [a${k}, a${k}]`)}`],
  [
    "doubling calls",
    `def f0(t) = t\n${lines(60, (k) => `def f${k + 1}(t) = f${k}(f${k}(t))`)}\nf60(1) = 1`,
  ],
  [
    "a chain of calls",
    `def f0(t) = t\n${lines(5000, (k) => `def f${k + 1}(t) = f${k}(t)`)}\nf5000(1) = 1`,
  ],
  ["binders", `forall ${lines(9000, (k) => `i${k} in 1..1,`)} j in 1..1: true`],
  ["empty rows", "var x[i in 1..2, 10^12, i - i]"],
  ["a product of sets", "param a[cross(1..10^6, 1..10^6)] = 0"],
  ["nested arrays", `let a0 = 1\n${lines(200, (k) => `let a${k + 1} = [a${k}]`)}`],
])("too much in %s is refused, and the limit is named", (_, text) => {
  const [first] = faultsOf(text);
  expect(first.message).toMatch(/limit of [\d,]+/);
});

describe("under a limit of a million steps", () => {
  const built = (text, options = {}) =>
    buildModel(
      { name: "model.qla", text },
      { budget: new Budget(1_000_000, 1_000_000), ...options },
    );
  const HEAD = "var x[500]\nparam A = [[i + j for j in 1..40] for i in 1..40]\n";

  test.each([
    ["comparisons", (k) => `x <= ${k}`],
    ["maxima", (k) => `abs(x - ${k}) <= 1`],
    ["named expressions", (k) => `let y${k} = x + ${k}`],
    ["sets", (k) => `set S${k} = hull(A)`],
    ["products", (k) => `param B${k} = [A*A_i for i in 1..40]`],
  ])("%s that fit one by one are refused together, once and at a statement", (_, line) => {
    expect(built(HEAD + lines(3, line)).diagnostics).toEqual([]);
    const { diagnostics } = built(HEAD + lines(300, line));
    expect(diagnostics).toMatchObject([{ code: "model-too-large" }]);
    expect(diagnostics[0].span.start).toBeGreaterThan(HEAD.length + lines(3, line).length);
  });

  test.each([1, 2, 3, 4])("one dear round, number %i, is not taken for the rule", (round) => {
    const text = `var x[3000]\nforall i in 1..3000: i = ${round} => x <= 1`;
    expect(built(text).diagnostics).toEqual([]);
  });

  test("imports count together, and none is read after the one that is refused", () => {
    const read = [];
    const resolveImport = (name) => {
      read.push(name);
      return { name, text: `def ${name}(t) = ${"t + ".repeat(2000)}1` };
    };
    const text = `${lines(20, (k) => `import "f${k}"`)}\nf19(1) = 1`;
    const { diagnostics } = built(text, { resolveImport });
    expect(read.length).toBeLessThan(20);
    expect(diagnostics).toMatchObject([
      { code: "file-too-large", span: { source: { name: read.at(-1) } } },
    ]);
  });

  test.each([
    ["JSON", `{"a": [${"1,".repeat(50_000)}1]}`, parseJsonData],
    ["CSV", "1\n".repeat(5000), csvTable],
  ])("%s files count together", (_, text, read) => {
    const budget = new Budget(1_000_000, 1_000_000);
    read({ name: "a", text }, budget);
    expect(() => read({ name: "b", text }, budget)).toThrow(/limit of/);
  });
});

test("a data file past the limit is the only fault", async () => {
  const folder = scratchFolder({ "model.qla": "param a, b", "a.csv": "1\n".repeat(2_000_000) });
  const data = [`a=${join(folder, "a.csv")}`, `b=${join(folder, "a.csv")}`];
  const { diagnostics } = await loadModelFile(join(folder, "model.qla"), { data });
  expect(diagnostics).toMatchObject([{ code: "file-too-large", span: { start: 0 } }]);
});

test("a long maximum beside a long sum gets a column, so that the sum stands once", () => {
  const { rows } = programOf("var x[2000], y[2000]\nmax(x) + sum(y) <= 1");
  expect(rows.flatMap((row) => row.indices)).toHaveLength(2 * 2000 + 2001);
});

test("a long condition that is copied into many others is refused in lowering", () => {
  const text = "var x[2000]\nlet all = x <= 1\nforall i in 1..2000: all or x_i >= 2";
  expect(() => programOf(text)).toThrow(/limit of [\d,]+ comparisons/);
});

test.each([
  ["max(x, y, 1) + max(1, y, x, y)", 1],
  ["max(x, y, 1, 2*x, 2*y, x) + max(2*y, 2*x, y, x, 1)", 1],
  ["max(x, y) + max(x, y + 1e-300) + max(x, -y)", 3],
  ["abs(x - y) + abs(y - x)", 1],
  ["norm([x, y]) + norm([x, y]) + norm([x, y, y]) + exp(x) + x^2", 4],
  ["count(x <= y, y >= x, x = y, y <= x)", 3],
])("%s holds %i distinct functions", (expression, count) => {
  expect(modelOf(`var x, y\nminimize ${expression}`).quantities).toHaveLength(2 + count);
});
