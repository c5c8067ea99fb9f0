import { describe, expect, test } from "vitest";
import { valuesByName } from "../../src/model/values.js";
import { evaluated, modelOf } from "../support/model.js";

const DATA = `
  param A = [[1, 2], [3, 4], [5, 6]]
  param v = [10, 20]
  param ragged = [[1], [2, 3], []]
  param v_1 = 7
  param row_max = [8, 9]
  set Odd = {1, 3, 3}
  def twice(v) = 2 * v
  def upto(n) = 1..n
  var x[2], y[0..1]
`;
const valueOf = (expression) =>
  evaluated(`${DATA}minimize ${expression}`, [1, -2], [3, 5]).objective;

describe("at x = [1, -2] and y = [3, 5]", () => {
  test.each([
    ["2^3^2 - -2^2 + 2^-1", 512 + 4 + 0.5],
    ["12 / 3 / 2 * 5", 10],
    ["A_3_2 + A[2][1] + A[1, 2]", 6 + 3 + 2],
    ["v_1 + v_2 + row_max_2", 7 + 20 + 9],
    ["y_0 + 10 * y[1] + (y + 0)[1]", 3 + 50 + 3],
    ["v·x", -30],
    ["[1, 0, 1]·(A * x)", -3 - 7],
    ["sum(transpose(A) * [1, 1, 0])", 4 + 6],
    ["sum(x + y - 1)", 5],
    ["sum(abs(A - 3))", 2 + 1 + 0 + 1 + 2 + 3],
    ["sum(max(x, 0, -x - 1))", 1 + 1],
    ["max(A) + min(ragged) + sum(ragged) + len(ragged) + len(ragged_3)", 6 + 1 + 6 + 3],
    ["sum(i for i in Odd) + len(Odd)", 4 + 2],
    ["sum(i * j for i in upto(3), j in i..3 where i != j)", 2 + 3 + 6],
    ["sum(x_i for i in 2..1)", 0],
    ["[[i, j] for i in 1..2, j in 1..2][3, 1]", 2],
    ["max(p·x for p in {[1, 1], [1, -1]})", 3],
    ["twice(twice(x_1) + twice(x_2))", -4],
    ["mod(-7, 3) + mod(7, -3) + floor(-0.5) + ceil(0.2)", 2 - 2 - 1 + 1],
    ["sin(pi / 6) + cos(0) + tan(pi / 4) + log(exp(2)) + sqrt(9)", 7.5],
    ["norm([3, 4]) + norm(x, 1) + norm(x, inf) + norm(y - [0, 1])", 5 + 3 + 2 + 5],
    ["x_2^2 + exp(x_1) + log(y_0) - sqrt(y_1 - 1)", 4 + Math.E + Math.log(3) - 2],
    ["max(x_2, 0)^2 + min(max(x_1, 2), -abs(x_2))", -2],
    ["max([-inf, 4] + x)", 2],
    ["count(x_i >= 0 for i in 1..2) + count(y_0 = 3, y_1 < 5, true)", 3],
    ["max(A_i·x) - min(A_i·x) over i in 1..3", 4],
    ["max(x_i - max(y)) over i in 1..2", -4],
    ["max(sum(A_i_j * x_j for j in 1..2)) over i in 1..3 where i > 1", -5],
    ["sum(v) over v in 1..len(v)", 3],
  ])("%s is %d", (expression, expected) => {
    expect(valueOf(expression)).toBeCloseTo(expected, 12);
  });

  test.each([
    ["max(u·x) over u in ball([1, 0], 2)", 1 + 2 * Math.sqrt(5)],
    ["min(u·x) over u in ellipsoid([0, 0], [[3, 0], [0, 2]])", -5],
    ["max(u·x) over u in box([0, -1], [2, 3])", 4],
    ["min(u·x) over u in simplex(2)", -2],
    ["max(u·x) over u in hull([[0, 1], [4, 1], [1, -1]])", 3],
    ["max(u·x) over u in polytope([[-1, 0], [0, -1], [1, 2]], [0, 0, 2])", 2],
    ["max(cos(t) * x_1 + sin(t) * x_2) over t in [0, 2 * pi]", Math.sqrt(5)],
    ["min(t^2 + t * x_2) over t in [-3, 3]", -1],
    ["max(abs(t^2 - y_0)) over t in [1, 2]", 2],
    ["max(abs(t - y_0) / t) over t in [1, 2]", 2],
    ["min(-t * abs(t - y_0)) over t in [0, 3]", -2.25],
    ["max(t * x_i - t^2) over i in 1..2, t in [-2, 2]", 1],
    ["max(max(s * t * x_1 - s^2 for s in [0, 1]) for t in [0, 1])", 0.25],
    ["max(sin(t) for t in [0, 3])", 1],
    ["max(u·x - norm(u)^2) over u in [-5, 5]^2", 1.25],
  ])("%s is %d over the continuum", (expression, expected) => {
    expect(valueOf(expression)).toBeCloseTo(expected, 7);
  });
});

test("equal functions of equal arguments are one quantity", () => {
  const model = modelOf(
    "var x, y\nabs(x - y) >= 1\nminimize abs(y - x) + max(x, y) + max(y, x, y)",
  );
  expect(model.quantities.filter(({ kind }) => kind === "max")).toHaveLength(2);
});

test("a written-out sum gathers its terms in ascending order", () => {
  const terms = Array.from({ length: 20_000 }, (_, k) => `x_${5000 - (k % 5000)}`);
  const { indices, coefficients } = modelOf(`var x[5000]\nminimize ${terms.join(" + ")}`).objective
    .expression;
  expect(indices).toEqual(Array.from({ length: 5000 }, (_, k) => k));
  expect(new Set(coefficients)).toEqual(new Set([4]));
});

test("a ground constraint knows its label and indices", () => {
  const { constraints } = modelOf(`
    var x[2, 2]
    rows: forall i in 1..2 {
      let top = i + 1
      forall j in i..2: x_i_j <= top
      last: x_i_2 >= 0
    }`);
  expect(constraints.map(({ origin }) => [origin.label, origin.indices])).toEqual([
    ["rows", { i: 1, j: 1 }],
    ["rows", { i: 1, j: 2 }],
    ["last", { i: 1 }],
    ["rows", { i: 2, j: 2 }],
    ["last", { i: 2 }],
  ]);
});

test("values come back by name, without auxiliary variables", () => {
  const model = modelOf("var a\n2 * a in 0..100\nvar m[2, {0, 1}], none[0]");
  expect(model.variables.map(({ name }) => name).slice(2)).toEqual([
    "m[1,0]",
    "m[1,1]",
    "m[2,0]",
    "m[2,1]",
  ]);
  expect(valuesByName(model, [-0, 9, 1, 2, 3, 4])).toEqual({
    a: 0,
    m: [
      [1, 2],
      [3, 4],
    ],
    none: [],
  });
});

test("supplied data overrides a default, which is then not evaluated", () => {
  const model = modelOf("param n = 1 / 0\nvar x[n]", { data: { n: 3 } });
  expect(model.variables).toHaveLength(3);
});
