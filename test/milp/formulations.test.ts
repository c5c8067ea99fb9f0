import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readByHighs } from "../../scripts/exports/readers.js";
import { sizeOf } from "../../src/milp/milp.js";
import { DiagnosticError } from "../../src/syntax/diagnostic.js";
import { enumerate } from "../learning/oracles.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";
import { solveMilp } from "../../src/milp/solve.js";
import { codesOf, compile, formulated, SETTINGS, solve, SOLVABLE_FORMULATIONS } from "./support.js";

async function bigMsOf(text: string, formulation?: "bigm-lp"): Promise<number[]> {
  return (await formulated(text, formulation)).bigMs.map(({ value }) => value);
}

describe("each M", () => {
  test("is that of its own row", async () => {
    expect(await bigMsOf("var x in [0, 10]; var y in [-1, 3]; x <= 2 or x + 2*y >= 6")).toEqual([
      8, 8,
    ]);
    expect(await bigMsOf("var x in [0, 10]; x <= 2 or x >= 6")).toEqual([8, 6]);
  });

  test("uses bounds that other rows imply", async () => {
    const text = "var x, y; 0 <= y <= 5; x = 2*y; x <= 2 or x >= 6";
    expect(await bigMsOf(text)).toEqual([8, 6]);
  });

  test("of a rectifier is the bound of its argument on that side", async () => {
    const text = "var x, y in [-4, 3]; maximize max(x + y, 0) + max(x, 1)";
    expect((await bigMsOf(text)).sort()).toEqual([2, 5, 6, 8]);
  });

  test("is tightened by LP over the shared rows and the other disjuncts", async () => {
    const text = "var x, y in [0, 10]; x - y <= 0; x + y <= 10; x <= 1 or y <= 7";
    // The two shared rows together give x <= 5, and nothing lowers y <= 10.
    expect(await bigMsOf(text)).toEqual([9, 3]);
    expect(await bigMsOf(text, "bigm-lp")).toEqual([4, 3]);
  });

  test("from an LP is not rounded down, however large", async () => {
    // x reaches 1e12 at y = 0, and only the two rows together keep it there.
    const text = "var x, y; x + y <= 1e12; x - y <= 1e12; y in [-1e15, 1e15]; x <= 0 or y <= 7";
    const [ofX] = await bigMsOf(text, "bigm-lp");
    expect(ofX).toBeGreaterThanOrEqual(1e12);
    expect(ofX).toBeLessThan(1.000001e12);
  });

  test("is found for a maximum whose pieces only an LP bounds", async () => {
    const text = `var x, y; abs(x + y) <= 4; abs(x - y) <= 4
      abs(x) + abs(y) <= 1 or x >= 3; maximize y`;
    expect((await solve(text)).objective).toBeCloseTo(1, 9);
  });

  test("is found when the rows that imply it are far from the disjunction", async () => {
    // x_1 <= u <= 4, where only the last two rows together bound u.
    const text = `var x[600], u, v; var low binary
      forall i in 2..600: x[i - 1] <= x[i]
      x[600] <= u; u + v <= 4; u - v <= 4
      low => x_1 <= 1`;
    expect(await bigMsOf(text)).toEqual([3]);
  });

  test("is explained with its line and the source of its bound", async () => {
    const text = "var x in [0, inf]\nx <= 10\nx <= 2 or x >= 6";
    const { diagnostics } = await compile(text, { explainM: true });
    expect(diagnostics.map(({ message }) => message)).toEqual([
      "M = 8 for `x <= 2` (line 3): `x <= 10` follows from the bounds x <= 10 (implied by line 2)",
      "M = 6 for `x >= 6` (line 3): `x >= 0` follows from the bounds x >= 0 (declared on line 1)",
    ]);
  });

  test.each([
    ["var x in [0, 100]; x <= 2 or x >= 6", []],
    ["var x in [0, 1e7]; x <= 2 or x >= 6", ["big-m-leak"]],
    ["var x[50] in [0, 1e7]; forall i in 1..50: x_i <= 2 or x_i >= 6", ["big-m-leak"]],
    ["var x in [0, 100]; x != 3", ["big-m-leak"]],
  ])("is warned of once if it can leak: %s", async (text, codes) => {
    expect(codesOf(await compile(text))).toEqual(codes);
  });
});

describe.each(SOLVABLE_FORMULATIONS)("%s", (formulation) => {
  test.each([
    ["var rate in [0, inf]; rate <= 3 or rate >= 8", "`rate` needs an upper bound"],
    ["var x; x <= 3 or x >= 8", "`x` needs a lower and an upper bound"],
    ["var x in [-inf, 9]; x <= 3 or x >= 8", "`x` needs a lower bound"],
    [
      "var a in [0, 1]; var b in [0, inf]; abs(a) + abs(b - 1) <= 1 or a >= 1",
      "`b` needs an upper",
    ],
    [
      "var x, y; abs(x + y) <= 1; abs(x - y) <= 1; var z in [0, inf]; x + z <= 0 or y >= 0.5",
      "`z` needs",
    ],
  ])("names the variable that needs a bound: %s", async (text, need) => {
    const { status, diagnostics } = await solve(text, { formulation });
    expect(status).toBe("error");
    expect(diagnostics).toMatchObject([{ code: "missing-bound" }]);
    expect(diagnostics[0].message.startsWith(need)).toBe(true);
  });

  test("has the optimum that enumeration finds, on random models", async () => {
    let compared = 0;
    const property = fc.asyncProperty(randomModel, async (text) => {
      const compiled = await compile(text, { formulation }).catch((failure) => {
        expect(failure).toBeInstanceOf(DiagnosticError);
        expect(text).toContain("inf");
      });
      const { value } = enumerate(programOf(text));
      if (!compiled || value === -Infinity) return;
      const got = readByHighs(compiled.text, "lp");
      if (value === Infinity) expect(got).toBe("infeasible");
      else expect(got).toBeCloseTo(value, 3);
      compared++;
    });
    await fc.assert(property, { seed: 3, numRuns: runs(15, 50) });
    expect(compared).toBeGreaterThan(runs(9, 30));
  });
});

const small = fc.integer({ min: -4, max: 4 });
const form = fc
  .tuple(small, small, small, fc.integer({ min: 0, max: 1 }))
  .map(([a, b, c, d]) => `${a}*x + ${b}*y + ${c}*n + ${d}*p`);
const relation = fc.constantFrom("<=", ">=", "<=", ">=", "=");
const subject = fc.oneof(form, fc.constantFrom("x", "y", "n", "x - y"));
const atom = fc.oneof(
  fc.constantFrom("p", "not p", "q", "not q"),
  fc.tuple(subject, relation, small).map((parts) => parts.join(" ")),
);
const disjunct = fc.array(atom, { minLength: 1, maxLength: 2 }).map((atoms) => atoms.join(" and "));
const constraint = fc.oneof(
  {
    weight: 4,
    arbitrary: fc.array(disjunct, { minLength: 2, maxLength: 4 }).map((each) => each.join(" or ")),
  },
  {
    weight: 1,
    arbitrary: fc.tuple(form, form, small).map(([f, g, b]) => `max(${f}, ${g}) = ${b}`),
  },
  { weight: 1, arbitrary: fc.constantFrom("abs(x + y) <= 5; abs(x - y) <= 4", "x - y <= 2") },
);
const randomModel = fc
  .tuple(
    fc.constantFrom("[-5, 5]", "[-5, 5]", "[1, 6]", "[-6, -1]", "[-5, inf]", "[-inf, inf]"),
    fc.array(constraint, { minLength: 1, maxLength: 4 }),
    form,
    small,
  )
  .map(([range, constraints, cost, ofQ]) =>
    [
      `var x, y in ${range}`,
      "var n in -2..2",
      "var p, q binary",
      ...constraints,
      `minimize ${cost} + ${ofQ}*q`,
    ].join("\n"),
  );

describe("the integer program", () => {
  test.each([
    ["x <= 2 or x >= 6", 1],
    ["x <= 2 or x = 4 or x >= 6", 3],
    ["a => x >= 6", 0],
    ["a and b => x >= 6", 0],
    ["a or not b", 0],
    ["(a and x <= 2) or (not a and x >= 6)", 0],
    ["a => x <= 2 or x >= 6", 2],
  ])("for `%s` adds %i binaries", async (condition, added) => {
    const { milp } = await formulated(`var x in [0, 10]; var a, b binary; ${condition}`);
    expect(sizeOf(milp).integers).toBe(2 + added);
  });

  test("writes each piece of a max-equation once, with a slack", async () => {
    const { milp } = await formulated(`var x[4] in [-1, 1]
      param a = [[1, 2, 3, 4], [4, -3, 2, 1], [-2, 5, 1, 3]]
      max(a*x) = 2`);
    const lengths = milp.rows.map((row) => row.indices.length);
    expect(lengths.sort()).toEqual([2, 2, 2, 3, 5, 5, 5]);
  });

  test("has the convex hull as its relaxation under `hull`", async () => {
    // Two triangles in opposite corners, whose hull has x − y <= 1.
    const text = "var x, y in [0, 4]; x + y <= 1 or x + y >= 7; maximize x - y";
    expect((await solve(text, { formulation: "hull" })).stats.rootBound).toBeCloseTo(1, 9);
    expect((await solve(text, { formulation: "bigm" })).stats.rootBound).toBeCloseTo(4, 9);
  });

  test("is refused for a curved model, with the way out", async () => {
    const { diagnostics } = await solve("var x in [0, 2]; exp(x) <= 3; maximize x");
    expect(diagnostics).toMatchObject([
      { code: "curved-in-milp", hint: expect.stringContaining("--segments") },
    ]);
  });
});

test.each(SOLVABLE_FORMULATIONS)(
  "%s stops formulating a large model at the time limit",
  async (formulation) => {
    const program = programOf("var x[600] in [0, 9]; forall i in 1..600: x_i <= 1 or x_i >= 2");
    const never = { title: "Mock", solve: () => expect.unreachable() };
    const outcome = await solveMilp(program, { formulation }, never, { ...SETTINGS, deadline: 0 });
    expect([outcome.status, outcome.stats.size]).toEqual(["limit", undefined]);
  },
);
