import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { analyseModel } from "../../src/model/analyse.js";
import { scratchFolder } from "../support/command.js";
import { faultsOf, modelOf } from "../support/model.js";

const NAMES = "param cost = [1, 2, 3]\nvar x[2], width in [0, 1]\n";

test.each([
  ["widht <= 1", "unknown-name", "widht", "`width`"],
  ["cots_1 <= width", "unknown-name", "cots_1", "`cost_1`"],
  ["forall i in 1..2, j in 1..2: x_ij <= 1", "unknown-name", "x_ij", "`x_i_j`"],
  ["forall i in range(2): x_i <= 1", "unknown-name", "range", "`1..n`"],
  ["width in ball(0, 1)", "wrong-type", "ball(0, 1)", "[c - r, c + r]"],
  ["x_k <= 1", "unknown-name", "x_k", "forall k"],
  ["late <= 1\nvar late", "unknown-name", "late", "before it is declared"],
  ["def unused(a) = a + b", "unknown-name", "b", "declare"],
  ["forall i in 1..0: missing", "unknown-name", "missing", "declare"],
  ["forall i in 1..2 { let y = x_i }\ny <= 1", "unknown-name", "y", "declare"],
  ["def f(t) = f(t)", "recursive-definition", "f", "recursive"],
  ["var cost\ncost <= 1", "duplicate-name", "cost", "line 1"],
  ["forall i in 1..2 { var z; z <= i }", "misplaced-statement", "var z", "block"],
  ["param demand\nx <= demand", "missing-data", "demand", "--data"],
  ["param total = sum(x)", "wrong-type", "sum(x)", "`let`"],
  ["x(1) <= 1", "not-a-function", "x", "x[i]"],
  ["max <= 1", "uncalled-function", "max", "max(…)"],
  ["abs(x, 1) <= 1", "wrong-argument-count", "abs(x, 1)", "1 argument"],
  ["forall i in 1..3: x_i <= 1", "index-out-of-range", "x_i", "(i = 3)"],
  ["def at(i) = x_i\nat(0) <= 1", "index-out-of-range", "x_i", "call on line 4"],
  ["x[1.5] <= 1", "not-integer", "x[1.5]", "floor"],
  ["cost[width] <= 1", "not-constant", "cost[width]", "exists"],
  ["forall i in [1, 2]: x_i <= 1", "not-constant", "x_i", "a..b"],
  ["forall i in 1..2 where x_i > 0: true", "not-constant", "x_i > 0", "=>"],
  ["width_1 <= 1", "not-an-array", "width_1", "array"],
  ["cost·x <= 1", "shape-mismatch", "cost·x", "3 entries"],
  ["[[1, 2], [3, 4]] + x <= 1", "shape-mismatch", "[[1, 2], [3, 4]] + x", "shapes"],
  ["var z[3] in [0, 1]^2", "shape-mismatch", "z[3]", "2 entries"],
  ["var z[1] in box([0, 0], [1, 1])", "shape-mismatch", "z[1]", "2 entries"],
  ["minimize x", "wrong-type", "x", "`sum`"],
  ["width + 1", "wrong-type", "width + 1", "condition"],
  ["sum(x_i >= 1 for i in 1..2) = 1", "wrong-type", "sum(x_i >= 1 for i in 1..2)", "count"],
  ["width in cost", "wrong-type", "cost", "{2, 3, 5}"],
  ["(-2)^width <= 1", "undefined-value", "(-2)^width", "positive base"],
  ["width / (2 - 2) <= 1", "division-by-zero", "width / (2 - 2)", "zero"],
  ["width <= inf - inf", "undefined-value", "inf - inf", "undefined"],
  ["width <= sqrt(-1)", "undefined-value", "sqrt(-1)", "undefined"],
  ["inf * width <= 1", "undefined-value", "inf * width", "inf"],
  ["width <= 10^400", "overflow", "10^400", "too large"],
  ["1e200 * width * 1e200 <= 1", "overflow", "1e200 * width * 1e200", "too large"],
  ["max([]) <= width", "empty-max", "max([])", "empty"],
  ["max(x_i) = cost_i over i in 1..2", "index-outside-call", "i", "forall"],
  ["max(sum(cost_i * x)) = 1 over i in 1..2", "index-in-nested-calls", "i", "for"],
  ["width <= 1 over i in 1..2", "unused-over", "i in 1..2", "no effect"],
  ["sum(i * x for i in 1..2) <= 1", "sum-of-arrays", "sum(i * x for i in 1..2)", "one number"],
  ["max((width - t)^2) <= 1 over t in [0, 1]", "continuum-body", "(width - t)^2", "affine"],
  ["min(abs(width - t)) <= 1 over t in [0, 1]", "continuum-body", "min(abs(width - t))", "mixes"],
  [
    "max(t * abs(width - t)) <= 1 over t in [-1, 1]",
    "continuum-body",
    "t * abs(width - t)",
    "sign",
  ],
  ["sum(t * width) <= 1 over t in [0, 1]", "continuum-not-allowed", "sum(t * width)", "a..b"],
  ["max(log(t) * width) <= 1 over t in [-1, 1]", "undefined-value", "max(log(t) * width)", "log"],
  ["max(t * width) <= 1 over t in [0, inf]", "unbounded-index-set", "[0, inf]", "bounded"],
  [
    "max(u·x) <= 1 over u in polytope([[1, 1]], [1])",
    "unbounded-index-set",
    "polytope([[1, 1]], [1])",
    "bounded",
  ],
  ["max(u_1) <= 1 over u in polytope([[1], [-1]], [0, -1])", "empty-max", "max(u_1)", "empty"],
  ["minimize width\nmaximize width", "second-objective", "maximize width", "line 3"],
  ['import "std/overlpa"\nno_overlap(x, 1)', "import-not-found", '"std/overlpa"', "std/overlap"],
  [
    'import "std/maxplus"\nmax_plus([cost], x) = 0',
    "shape-mismatch",
    "max_plus([cost], x)",
    "inside",
  ],
])("%j is one fault, %s", (text, code, at, words) => {
  const faults = faultsOf(NAMES + text);
  expect(faults).toMatchObject([{ code, at }]);
  expect(`${faults[0].message} ${faults[0].hint}`).toContain(words);
});

test("one run reports independent faults, and none that follow from them", () => {
  const faults = faultsOf(`param n = 1 / 0
    var x[n], y[2]
    let broken = 1 + + *
    sum(x) + broken <= 1
    first + second <= 1
    forall i in 1..3 {
      y_i <= 1
      y_1 / 0 <= i
    }`);
  expect(faults.map(({ line }) => line)).toEqual([1, 3, 5, 5, 7, 8]);
});

test("a key that the model does not declare gets a warning", () => {
  const faults = faultsOf("param size = 1", { data: { sise: 2, title: "text" } });
  expect(faults).toMatchObject([
    { code: "unused-data", hint: "did you mean `size`?" },
    { code: "unused-data" },
  ]);
});

describe("imports", () => {
  const within = (files) => ({ file: join(scratchFolder(files), "main.qla") });

  test("a file that is reached twice is read once", () => {
    const options = within({
      "parts/left.qla": 'import "../base.qla"\nlet left = x + 1',
      "base.qla": "var x\nx >= 0",
    });
    const model = modelOf('import "./parts/left.qla"\nimport "./base.qla"\nleft <= x + x', options);
    expect([model.variables.length, model.constraints.length]).toEqual([1, 2]);
  });

  test("a model's names do not change what a library means", () => {
    const text =
      'param A_i = 9\ndef max(a) = 0\nimport "std/maxplus"\nminimize max_plus([[1, 2]], 3)[1]';
    expect(modelOf(text).objective.expression.constant).toBe(5);
  });

  test("a cycle is one fault", () => {
    const main = 'import "./other.qla"\nvar x';
    const options = within({ "main.qla": main, "other.qla": 'import "./main.qla"\nx >= 0' });
    options.file = options.file.replace("main.qla", "./main.qla");
    expect(faultsOf(main, options)).toMatchObject([{ code: "import-cycle", at: '"./main.qla"' }]);
  });
});

describe("an editor's analysis", () => {
  const text = `param a, b
    var x[len(a)], y[0..2] integer in [0, 5]
    let bowl = abs(y_0) - min(y_1, 2)
    forall i in 1..len(a): max(a_i_j * x_j) = b_i + typo over j in 1..i`;
  const { diagnostics, symbols, references } = analyseModel({ name: "model.qla", text });

  test("finds unknown names, and does not ask for data", () => {
    expect(diagnostics.map(({ message }) => message)).toEqual(["unknown name `typo`"]);
  });

  test("gives shape, bounds and curvature", () => {
    const summaries = Object.fromEntries(symbols.map(({ name, summary }) => [name, summary]));
    expect(summaries).toMatchObject({
      y: "vector [0..2], integer, in [0, 5]",
      bowl: "scalar, convex",
    });
  });

  test("finds each use of a name once, also in subscripts", () => {
    const uses = references.filter(({ symbol }) => symbol.name === "i");
    expect(uses.map(({ span }) => text.slice(span.start, span.end))).toEqual(["i", "i", "i", "i"]);
  });
});
