import { expect, test } from "vitest";
import { Random } from "../../src/generate/random.js";
import type { SolveOptions } from "../../src/solve/options.js";
import { solve } from "./support.js";

async function conflictOf(lines: readonly string[], options: SolveOptions = {}) {
  const { status, conflict, diagnostics } = await solve(lines.join("\n"), {
    explain: true,
    ...options,
  });
  expect(status).toBe("infeasible");
  expect(diagnostics.filter(({ code }) => code.startsWith("conflict"))).toEqual([]);
  return conflict!;
}

test.each<SolveOptions>([{}, { target: "milp" }, { cell: "simplex" }])(
  "a conflict has its lines, labels, indices and bounds (%j)",
  async (options) => {
    const lines = [
      "var x[4] in [-9, 5]",
      "spare: x_1 + x_4 <= 9",
      "apart: forall i in 1..3: x[i + 1] >= x_i + 2 or x[i + 1] >= x_i + 3",
      "start: x_2 >= 1.5",
      "x_1 <= 4",
    ];
    expect(await conflictOf(lines, options)).toMatchObject([
      { line: 1, label: null, indices: {}, bound: "x[4] <= 5" },
      { line: 3, label: "apart", indices: { i: 2 } },
      { line: 3, label: "apart", indices: { i: 3 } },
      { line: 4, label: "start", indices: {} },
    ]);
  },
);

test("bounds that the conflict does not need are left out", async () => {
  const conflict = await conflictOf(["var x, y in [-9, 9]", "abs(x) = 1", "y >= x", "abs(x) = 2"]);
  expect(conflict.map(({ line }) => line)).toEqual([2, 4]);
});

test("an integer stays an integer", async () => {
  const conflict = await conflictOf(["var n integer in [0, 9]", "n <= 7", "2*n = 3"]);
  expect(conflict.map(({ line }) => line)).toEqual([3]);
});

test("the objective takes part through the domain of its logarithm", async () => {
  const conflict = await conflictOf(["var x in [-9, 9]", "x <= -1", "maximize log(x)"]);
  expect(conflict.map(({ line }) => line)).toEqual([2, 3]);
});

test("a model with a solution has no conflict", async () => {
  expect((await solve("var x; x >= 1", { explain: true })).conflict).toBeUndefined();
});

test("on random models, the conflict has no solution and each smaller one has", async () => {
  const random = new Random(1);
  const form = () => `${JSON.stringify(random.vector(3, -3, 3))}*x`;
  const hasSolution = async (constraints: readonly string[]) =>
    (await solve(["var x[3]", ...constraints].join("\n"))).status === "feasible";
  let explained = 0;
  for (let draw = 0; draw < 25; draw++) {
    const lines = Array.from({ length: 8 }, (_, k) => {
      const relation = ["=", "<=", ">="][k % 3];
      return `max(${form()}, ${form()}) ${relation} ${random.integer(-5, 5)}`;
    });
    lines.unshift("var x[3] in [-2, 2]");
    if ((await solve(lines.join("\n"))).status !== "infeasible") continue;
    explained++;
    const members = (await conflictOf(lines)).map(({ line, bound }) => bound ?? lines[line - 1]);
    expect(await hasSolution(members)).toBe(false);
    for (const k of members.keys()) expect(await hasSolution(members.toSpliced(k, 1))).toBe(true);
  }
  expect(explained).toBeGreaterThan(10);
});
