import { expect, it } from "vitest";
import { codesOf, solveText } from "./solve.js";

const { sqrt, SQRT1_2 } = Math;

const bothSigns = (x: number, y: number): number[][] =>
  [-x, x].flatMap((first) => [-y, y].map((second) => [first, second]));

it.each<[string, number[][]]>([
  ["var x; x^2 = 4", [[-2], [2]]],
  ["var x; x^2 = 1e-6", [[-1e-3], [1e-3]]],
  ["var x; x^2 = -1", []],
  ["var x; x^2 = 4 or x = 5", [[-2], [2], [5]]],
  ["var x; exp(x) = x + 1", [[0]]],
  [
    "var x, y; y = x^2; x = y^2",
    [
      [0, 0],
      [1, 1],
    ],
  ],
  ["var x[2]; norm(x) = 1; norm([x_1/2, 2*x_2]) = 1", bothSigns(sqrt(0.8), sqrt(0.2))],
  ["var x[2]; norm(x) = 1; sum(x) = sqrt(2)", [[SQRT1_2, SQRT1_2]]],
  [
    "var x[2] integer; norm(x) <= 1",
    [
      [-1, 0],
      [0, -1],
      [0, 0],
      [0, 1],
      [1, 0],
    ],
  ],
  [
    "var x[2] in [0, 3]; max(cos(t)*x_1 + sin(t)*x_2) = 1 over t in [0, pi/2]; sum(x) = 1.4",
    [
      [0.6, 0.8],
      [0.8, 0.6],
    ],
  ],
  ["var x[2]; norm(x) <= 1; maximize norm(x, 1)", bothSigns(SQRT1_2, SQRT1_2)],
  ["var x in [-2, 1.999]; maximize x^2", [[-2]]],
  ["var x; minimize (x - 1)^2 + 1000", [[1]]],
])("lists the points of %s", async (text, expected) => {
  const { status, solutions } = await solveText(text, { all: true });
  const points = solutions!
    .map(({ values }) => Object.values(values).flat() as number[])
    .sort((a, b) => Math.round(1e4 * (a[0] - b[0])) || a[1] - b[1]);
  expect(points).toEqual(expected.map((point) => point.map((entry) => expect.closeTo(entry, 5))));
  expect(solutions!.every(({ isolated }) => isolated)).toBe(true);
  expect(["optimal", "feasible", "infeasible"]).toContain(status);
});

it.each([
  "var x[2]; norm(x) = 1",
  "var x; x^2 = 4 or x >= 5",
  "var x; var y in [0, 0.005]; x^2 = 4",
  "var x[2]; norm(x) <= 1; maximize norm(x)",
  "var x; var y in [0, 0.05]; minimize (x - 1)^2 + 1000",
])("refuses the continuum of %s", async (text) => {
  expect(codesOf(await solveText(text, { all: true }))).toEqual(["all-needs-polyhedra"]);
});

it.each(["x^2 - 2*x + 1 = 1e-9", "x^2 = 1e-11"])(
  "says when one point stands for the two roots of %s",
  async (text) => {
    const answer = await solveText(`var x; ${text}`, { all: true });
    expect([answer.solutions!.length, codesOf(answer)]).toEqual([1, ["solution-blurred"]]);
  },
);

it("stops at --max-solutions", async () => {
  const answer = await solveText("var x[3]; forall i in 1..3: x_i^2 = i", { maxSolutions: 5 });
  expect([answer.status, answer.solutions!.length, codesOf(answer)]).toEqual([
    "limit",
    5,
    ["max-solutions"],
  ]);
});
