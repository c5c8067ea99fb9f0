// Curves are exported as they are, and solvers that prove nothing are never said to.
import { spawnSync } from "node:child_process";
import { chmodSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import { Incumbent } from "../../src/milp/incumbent.js";
import { scratchFolder } from "../support/command.js";
import { programOf } from "../support/model.js";
import { lacks } from "../support/programs.js";
import { codesOf, compile, SETTINGS, solve } from "./support.js";

const DISCS = `var x[2] in [-9, 9]
  (x_1 - 3)^2 + (x_2 - 4)^2 <= 1 or (x_1 + 3)^2 + (x_2 - 4)^2 <= 4
  minimize x_1 + x_2`;

const CURVED: Record<string, { text: string; answer: number }> = {
  "two discs": { text: DISCS, answer: 1 - 2 * Math.SQRT2 },
  "two balls": {
    text: "var x[2] in [-9, 9]; norm(x - [3, 4]) <= 1 or norm(x + [6, 8]) <= 2; maximize 7 - norm(x)",
    answer: 3,
  },
  "the outside of a disc, with an integer": {
    text: "var n in 0..3; var y in [0, 3]; n^2 + y^2 >= 6; minimize 1.1*n + y",
    answer: Math.sqrt(6),
  },
  "exp and log in disjuncts": {
    text: "var x in [1, 4]; var y in [0, 60]; y >= exp(x) or y >= 9 - log(x); minimize y - 2*x",
    answer: 1 - Math.log(4),
  },
  "a root that is not chosen restricts nothing": {
    text: "var x in [-5, 9]; x <= -4 or sqrt(x) >= 2; minimize x",
    answer: -5,
  },
  "a divisor may be 0 where it is not chosen": {
    text: `var x in [1, 4]; var y in [0, 3]; var t in [0, 9]
      y <= 0 or (y >= 1 and t <= x/y); minimize x + y - t`,
    answer: -8,
  },
  "and divides where it is": {
    // At y = 1/4, t reaches 9 with x = 9/4.
    text: `var x in [1, 4]; var y in [0, 3]; var t in [0, 9]
      (y <= 0 and t <= 0.5) or (y >= 0.25 and t <= x/y); minimize x + y - t`,
    answer: -6.5,
  },
  "a curve that has no bound for an M": {
    text: "var x in [1, 4]; var y in [0, 3]; var t in [0, 9]; x >= 4 or t >= x/y; minimize x + y + t",
    answer: 3,
  },
  "a logarithm of 0 where it is not chosen": {
    text: "var x, y in [0, 5]; (x = 0 and y = 1) or (x >= 2 and y = log(x)); minimize x + y",
    answer: 1,
  },
  "a product in the objective and in a row, of an integer too": {
    // x = 6.5/n, so the objective is 6.5 + n·y − n, and n is at least 2.
    text: "var n in 0..30; var x in [0, 4]; var y in [2, 3]; n*x >= 6.5; minimize n*x + n*y - n",
    answer: 8.5,
  },
  "a constraint that is only a bound on a curve": {
    text: "var x, y in [-4, 4]; exp(x*y) <= 1; x*y >= -2; x >= 1; maximize 3 + x*y - x - y",
    answer: 2,
  },
  "a formula that is used twice, one level down": {
    text: "var x, y in [0, 2]; let w = exp(x*y + x); w + y <= 3; maximize w - 4*y",
    answer: 3,
  },
  "links that are far shorter than a solver's tolerance allows for": {
    // The ends of 10 links of 0.002 are at most 0.02 apart.
    text: `var x[0..10], y[0..10]; x_0 = 0; y_0 = 0
      forall i in 1..10: norm([x_i - x[i - 1], y_i - y[i - 1]]) <= 0.002
      maximize 30*x[10] + 40*y[10]`,
    answer: 1,
  },
  "an entropy whose argument the rows hold at 0": {
    text: `var p[3] in [0, 1]; sum(p) = 1; p_1 + p_2 - p_3 = 1
      maximize -sum(p_i*log(p_i) for i in 1..3)`,
    answer: Math.log(2),
  },
  "an equation": {
    text: "var x, y in [-2, 5]; y = x^2 or y = x - 1; maximize y - 3*x",
    answer: 10,
  },
};

describe.skipIf(lacks("scip")).each(["bigm", "hull", "psplit"])("SCIP with %s", (formulation) => {
  test.each(Object.entries(CURVED))("solves the .nl file of %s", async (_, { text, answer }) => {
    const cwd = scratchFolder({
      "m.nl": (await compile(text, { formulation, format: "nl" })).text,
    });
    const { stdout } = spawnSync("scip", ["-c", "read m.nl optimize quit"], {
      cwd,
      encoding: "utf8",
    });
    expect(Number(/Primal Bound +: (\S+)/.exec(stdout)?.[1])).toBeCloseTo(answer, 4);
  });

  test("gives a checked answer, with no approximation", async () => {
    const answer = await solve(DISCS, { solver: "scip", formulation });
    expect(answer).toMatchObject({ status: "optimal", diagnostics: [] });
    expect(answer.objective).toBeCloseTo(CURVED["two discs"].answer, 5);
  });
});

test.skipIf(lacks("scip"))(
  "a point that SCIP leaves a little off a curve is moved onto it",
  async () => {
    const text = `var size in [25, 350]; var cost in [0, 9000]
    cost = 1000*(size/25)^0.6 or (cost = 0 and size <= 30); maximize 20*size - cost`;
    const answer = await solve(text, { solver: "scip" });
    expect(answer).toMatchObject({ status: "optimal", diagnostics: [] });
    expect(answer.objective).toBeCloseTo(7000 - 1000 * 14 ** 0.6, 2);
  },
);

test.each(["bigm", "hull"])(
  "the margin of a derived bound makes no M in %s",
  async (formulation) => {
    const text = `var x in [0, 9]; var y in [0, 2]; var on binary
    (on and exp(y) - 1 = x) or (not on and x = 0 and y = 0); maximize x - 2*y - on`;
    expect(codesOf(await compile(text, { formulation, format: "nl" }))).toEqual([]);
  },
);

test("under the hull, a point keeps the disjunct whose curve it nearly meets", async () => {
  const text = `var x in [0, 10]; var d in [0, 20]
    (x - 1)^2 <= d or (x - 9)^2 <= d; minimize d + abs(x - 7)*2`;
  const program = presolve(programOf(text));
  // The optimum is 3, at x = 8 and d = 1. Every column of a curve is left at 0.
  const raw = program.columns.map((_, j) => [8, 1 - 1e-5][j] ?? 0);
  const incumbent = new Incumbent(program, SETTINGS);
  await incumbent.polish(raw);
  expect(incumbent.best).toBeCloseTo(3, 5);
});

test("a formula stands where it is used, with no column of its own", async () => {
  const text = "var x, y in [0, 4]; x*y + exp(x) <= 9; maximize x*y^2";
  const [, sizes, nonlinear] = (await compile(text, { format: "nl" })).text.split("\n");
  expect([sizes, nonlinear]).toEqual([
    expect.stringMatching(/^ 2 /),
    expect.stringMatching(/ 1\t/),
  ]);
});

test.skipIf(lacks("scip"))(
  "the perspective gives the hull of two discs, and big-M less",
  async () => {
    const rootBound = async (formulation) =>
      (await solve(DISCS, { solver: "scip", formulation })).stats.rootBound;
    expect(await rootBound("hull")).toBeCloseTo(CURVED["two discs"].answer, 2);
    expect(await rootBound("bigm")).toBeLessThan(CURVED["two discs"].answer - 0.1);
  },
);

test("a maximum over a continuum has no formula to export", async () => {
  const text = "var x[2] in [-3, 3]; forall t in [0, 1]: x_1*t^3 + x_2*sin(t) <= 1";
  await expect(compile(text, { format: "nl" })).rejects.toThrow("curved");
});

describe.skipIf(lacks("ipopt"))("Ipopt", () => {
  // The slope leads from the start to x = 1, and x = -3 is better.
  const TWO_ENDS = "var x in [-3, 1]; var y in [0, 1]; x + y <= 1.5; maximize (x + 0.5)^2 - y";

  test("is not said to have proved a local optimum", async () => {
    const answer = await solve(TWO_ENDS, { solver: "asl:ipopt" });
    expect([answer.status, ...codesOf(answer)]).toEqual(["limit", "unconfirmed"]);
    expect(answer.objective).toBeCloseTo(2.25, 5);
  });

  test("reads a nonlinear objective beside linear and nonlinear rows", async () => {
    const text =
      "var x, y, z in [0, 9]; x^2 + y^2 <= 2; z >= x + 1; maximize 5 + log(x + y) - (z - 2)^2";
    const answer = await solve(text, { solver: "asl:ipopt" });
    expect(codesOf(answer)).not.toContain("answer-repaired");
    expect(answer.objective).toBeCloseTo(5 + Math.log(2), 5);
  });

  test("is started again from another point where a norm has no slope at 0", async () => {
    const text = "var x[2] in [0, 9]; x_1 + x_2 >= 2; minimize norm(x)";
    const answer = await solve(text, { solver: "asl:ipopt" });
    expect(answer.objective).toBeCloseTo(Math.SQRT2, 5);
  });

  test("gains nothing from the many logarithms of an entropy", async () => {
    const text = "var p[40] in [0, 1]; sum(p) = 1; maximize -sum(p_i*log(p_i) for i in 1..40)";
    const answer = await solve(text, { solver: "asl:ipopt" });
    expect(codesOf(answer)).not.toContain("answer-repaired");
    expect(answer.objective).toBeCloseTo(Math.log(40), 5);
  });

  test("takes its options", async () => {
    const answer = await solve(TWO_ENDS, { solver: "asl:ipopt", solverOptions: { nonesuch: 1 } });
    expect(codesOf(answer)).toEqual(["bad-solver-option"]);
  });
});

describe.skipIf(process.platform === "win32")("an AMPL solver's claim", () => {
  function claiming(code: number, values: number[]) {
    const solution = [
      "Mock",
      "",
      "Options",
      3,
      1,
      1,
      0,
      1,
      0,
      2,
      values.length,
      ...values,
      `objno 0 ${code}`,
    ];
    const folder = scratchFolder({
      mock: `#!/bin/sh\n[ "$2" = -AMPL ] && printf '${solution.join("\\n")}\\n' > "$1.sol"`,
    });
    chmodSync(join(folder, "mock"), 0o755);
    return solve("var x, y in [0, 4]; x + y >= 3; minimize 2*x + y", {
      solver: `asl:${join(folder, "mock")}`,
    });
  }

  test.each([
    ["of a worse point", 0, [3, 0], "limit", 6],
    ["of the best point", 0, [0, 3], "optimal", 3],
    ["of a point that is no solution", 0, [0, 1], "optimal", 3],
    ["that there is none", 200, [], "failed", undefined],
  ])("%s is checked", async (_, code, values, status, objective) => {
    const answer = await claiming(code, values);
    expect([answer.status, answer.objective]).toEqual([status, objective]);
  });
});
