import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { readByCbc, readByGlpk, readByHighs } from "../../scripts/exports/readers.js";
import type { Milp } from "../../src/milp/milp.js";
import { namesOf } from "../../src/milp/writers/names.js";
import { compileModel } from "../../src/solve/compile.js";
import { modelOf } from "../support/model.js";
import { lacks } from "../support/programs.js";
import { MODELS } from "./models.js";
import { codesOf, compile } from "./support.js";

const READERS = [
  { solver: "HiGHS", read: readByHighs, isMissing: false },
  { solver: "CBC", read: readByCbc, isMissing: lacks("cbc") },
  { solver: "GLPK", read: readByGlpk, isMissing: lacks("glpsol") },
];
const LONG_NAME = "a".repeat(300);
const EXPORTED = {
  ...MODELS,
  "long names and long rows": {
    text: `var ${LONG_NAME}1, ${LONG_NAME}2, x[400] in [0, 1]
      ${LONG_NAME}: sum(x) + ${LONG_NAME}1 <= 300.5
      maximize sum(x) + 2*${LONG_NAME}1 + 4*${LONG_NAME}2`,
    answer: 305.5,
  },
  "numbers with exponents": {
    text: "var x, y in [0, 1e21]; 1e-7*x + 1e-7*y <= 2.5; x - y = 0; minimize -4e-7*x",
    answer: -5,
  },
};

for (const { solver, read, isMissing } of READERS) {
  describe.skipIf(isMissing).each(["lp", "mps"] as const)(`${solver} reads %s`, (format) => {
    test.each(Object.entries(EXPORTED))("%s", async (_, { text, answer }) => {
      const compiled = await compile(text, { format });
      const got = read(compiled.text, format);
      const sign = codesOf(compiled).includes("mps-objective-negated") ? -1 : 1;
      if (answer === "infeasible") expect(got).toBe(answer);
      else expect(got).toBeCloseTo(sign * answer, 5);
      expect(compiled.text).not.toMatch(/.{256}/);
    });
  });
}

test("names map back to the source", async () => {
  const { text } = await compile(`var start[2, -1..0], ξ in [0, 9]
    forall j in 1..2 {
      order: start[j, -1] + ξ <= start[j, 0]
    }
    ξ <= 1 or ξ >= 2`);
  expect(text).toContain("\\ u03be is ξ\n");
  expect(text).toContain(" order(2): start(2,m1) - start(2,0) + u03be <= 0\n");
  expect(text).toContain(" line5: u03be + 8 _or1 <= 9\n");
});

test.each(["lp", "mps", "json"])("%s keeps every digit", async (format) => {
  const { text } = await compile("var x, y; pi*x + y <= 1/3", { format });
  expect(text).toContain(String(Math.PI));
  expect(text).toContain(String(1 / 3));
});

test("MathOptFormat states the sense, the constant and each kind of domain", async () => {
  const model = "var x; var n in 0..5; var b binary; cap: x + 2*n - b <= 4; maximize x + 7";
  const variable = (name: string) => ({ type: "Variable", name });
  const affine = (constant: number, terms: Record<string, number>) => ({
    type: "ScalarAffineFunction",
    terms: Object.entries(terms).map(([variable, coefficient]) => ({ coefficient, variable })),
    constant,
  });
  expect(JSON.parse((await compile(model, { format: "json" })).text)).toEqual({
    version: { major: 1, minor: 0 },
    variables: [{ name: "x" }, { name: "n" }, { name: "b" }],
    objective: { sense: "max", function: affine(7, { x: 1 }) },
    constraints: [
      {
        name: "cap",
        function: affine(0, { x: 1, n: 2, b: -1 }),
        set: { type: "LessThan", upper: 4 },
      },
      { function: variable("x"), set: { type: "LessThan", upper: 5 } },
      { function: variable("n"), set: { type: "Interval", lower: 0, upper: 5 } },
      { function: variable("n"), set: { type: "Integer" } },
      { function: variable("b"), set: { type: "ZeroOne" } },
    ],
  });
});

describe("indicator constraints need no bounds", () => {
  const write = async (format: string) =>
    (await compile("var x, y; gap: x <= 2 or x - y = 6", { formulation: "indicator", format }))
      .text;

  test("in LP", async () => {
    expect(await write("lp")).toContain(
      " gap: _or1 = 1 -> x <= 2\n gap.2: _or1 = 0 -> x - y = 6\n",
    );
  });

  test("in MPS", async () => {
    expect(await write("mps")).toContain("INDICATORS\n IF gap _or1 1\n IF gap.2 _or1 0\nENDATA");
  });

  test("in MathOptFormat", async () => {
    expect(JSON.parse(await write("json")).constraints[0]).toEqual({
      name: "gap",
      function: {
        type: "VectorAffineFunction",
        terms: [
          { output_index: 1, scalar_term: { coefficient: 1, variable: "$or1" } },
          { output_index: 2, scalar_term: { coefficient: 1, variable: "x" } },
        ],
        constants: [0, 0],
      },
      set: { type: "Indicator", set: { type: "LessThan", upper: 2 }, activate_on: "one" },
    });
  });
});

describe.skipIf(lacks("z3"))("Z3 reads SMT-LIB", () => {
  async function z3(text: string): Promise<string> {
    const { text: input } = await compileModel(modelOf(text), { target: "smtlib" });
    return spawnSync("z3", ["-in", "-T:60", "pp.decimal=true"], { input, encoding: "utf8" }).stdout;
  }

  test.each(Object.entries(EXPORTED))("%s", async (_, { text, answer }) => {
    const output = await z3(text);
    expect(output.split("\n")[0]).toBe(answer === "infeasible" ? "unsat" : "sat");
    expect(output).not.toContain("error");
    if (answer === "infeasible") return;
    const [, minus, digits = "0"] =
      /\(objectives[^]*?(\(- )?([\d.]+)\)?\)\n\)\n/.exec(output) ?? [];
    expect(Number(`${minus ? "-" : ""}${digits}`)).toBe(answer);
  });

  test("decimals are exact, and no rounded bound cuts off a third", async () => {
    const text = "var x, y, z; 3*x = 1; 3*y = 2; x + y = 1; 10*z = 1; z = 0.1";
    expect(await z3(text)).toMatch(/^sat/);
  });

  test("a variable may have the name of a function", async () => {
    const text = "var div, simplify, include integer in [0, 3]; div + simplify + include = 9";
    const output = await z3(text);
    for (const name of ["div", "simplify", "include"])
      expect(output).toContain(`${name}! () Int\n    3`);
  });
});

describe("compile warns of a number that readers change", () => {
  test.each([
    ["var x, y in [0, 1e20]; x + y >= 1", "the bound 100000000000000000000"],
    ["var x, y; 1e15*x + y <= 1", "the coefficient 1000000000000000"],
    ["var x, y; 1e-9*x + y <= 1", "the coefficient 1e-9"],
    ["var x, y; x + y >= 1; minimize 1e-10*x", "the cost 1e-10"],
  ])("%s", async (text, message) => {
    expect((await compile(text)).diagnostics).toMatchObject([
      { code: "extreme-number", message: expect.stringContaining(message) },
    ]);
  });
});

test("compile says who can read indicator constraints", async () => {
  const compiled = await compile("var x; x <= 2 or x >= 6", { formulation: "indicator" });
  expect(codesOf(compiled)).toEqual(["indicator-readers"]);
});

test("texts in names become legal and stay apart", () => {
  const wanted = ['x["New York",3]', 'x["New_York",3]', "y", "y", "y.2", "7up", ".5"];
  const columns = wanted.map((name) => ({ name }));
  const milp = { columns: columns.map((each) => ({ ...each, origin: { span: {} } })), rows: [] };
  expect(namesOf(milp as unknown as Milp).columns).toEqual([
    "x(New_York,3)",
    "x(New_York,3).2",
    "y",
    "y.2",
    "y.2.2",
    "_7up",
    "_.5",
  ]);
});
