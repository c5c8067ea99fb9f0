// Proofs written by hand from the specification, and forgeries of them.
import { describe, expect, it } from "vitest";
import { Checker } from "../../src/verify/checker.js";
import { verifyText } from "../../src/verify/verify.js";
import { exactModel, premisesFor, verdictOn } from "./support.js";

const textOf = (...lines: string[]) => ["qlac certificate 1", ...lines, ""].join("\n");

/** The steps follow the model's own premises, which the lines of a rejection do not count. */
async function check(text: string, steps: string[], options = {}) {
  const model = exactModel(text, options);
  const premises = premisesFor(model).filter((line) => !/^(qlac|margin) /.test(line));
  const verdict = await verdictOn(model, textOf(...premises, ...steps));
  const reason = verdict.reason?.replace(/\d+/, (line) => String(Number(line) - premises.length));
  return { ...verdict, reason };
}

const rejectedAt = (line: number, words: string) => ({
  verified: false,
  reason: expect.stringMatching(new RegExp(`^line ${line}: .*${words}`)),
});

// Atoms: 1 is x <= 2, 2 is x >= 7, 3 their `or`, 4 is x >= 3, 5 is x <= 10.
// Clauses: 1 is (−3 1 2), and then 3, 4 and 5 alone.
const GAPPED = "var x in [3, 10]\nx <= 2 or x >= 7\nminimize x";
const PREMISES = [
  "column x",
  "atom 2 0:-1",
  "atom -7 0:1",
  "or 1 2",
  "atom -3 0:1",
  "atom 10 0:-1",
  "given 3 4 5",
];
const proofOf = (...steps: string[]) => textOf(...PREMISES, ...steps);
const OPTIMUM = [
  "bound 7",
  "sum 1:1",
  "sum 2:1 -6:1",
  "chain by 6 7 1",
  "point 1 7",
  "end optimal",
];

describe("a proof by hand", () => {
  it("proves an optimum", async () => {
    expect(await verdictOn(exactModel(GAPPED), proofOf(...OPTIMUM))).toEqual({
      verified: true,
      status: "optimal",
      objective: 7,
      bound: 7,
      exact: { objective: "7", bound: "7" },
    });
  });

  it("holds in pieces of any length, with Windows line ends, and after a change of layout", async () => {
    const model = exactModel(
      "# a remark\nvar  x in [3,10]\n\n(x<=2.0) or\n  x >= 14/2\nminimize x",
    );
    const pieces = [...proofOf(...OPTIMUM).replaceAll("\n", "\r\n")];
    expect(await verifyText(model, pieces, 1e-6)).toMatchObject({ status: "optimal" });
  });

  it("has numbers of its own, and need not cite the whole model", async () => {
    const model = exactModel("var x, y in [0, 1]\nx <= y\nmax(x, 2*y - 1/2) >= 2");
    const columns = ["column y", "column x", "column $max (-1/2,0:2) (0,1:1)"];
    const atoms = ["atom -1 2:-2 0:4", "atom 0 1:3 2:-3", "or 2 1", "atom 1 0:-1", "atom 1 1:-1"];
    const steps = ["atom -2 2:1", "given 6 5 4 3", "sum 1:1", "sum 2:1", "chain by 1"];
    const verdict = await verdictOn(
      model,
      textOf(...columns, ...atoms, ...steps, "end infeasible"),
    );
    expect(verdict).toEqual({ verified: true, status: "infeasible" });
  });

  it("rounds a sum of integers, but not one of reals", async () => {
    const lines = ["atom -1 0:1", "sum 1:1 -3:1", "sum 2:1 3:1", "chain by 3 4", "end infeasible"];
    const constraints = "\n3*x >= 1\n3*x <= 2";
    // For an integer the two rows are one atom and its negation.
    expect(
      await check(`var x integer${constraints}`, ["chain by 2", "end infeasible"]),
    ).toMatchObject({ status: "infeasible" });
    expect(await check(`var x${constraints}`, ["chain by 2", "end infeasible"])).toEqual(
      rejectedAt(2, "without a contradiction"),
    );
    expect(await check(`var x${constraints}`, lines)).toEqual(rejectedAt(3, "no contradiction"));
  });

  it("needs a strict row to refute a tie", async () => {
    const tie = "var x, y\nx + y >= 1\nx + y <= 1";
    expect(await check(tie, ["sum 1:1 2:1", "end infeasible"])).toEqual(
      rejectedAt(2, "no contradiction"),
    );
  });

  it("must cancel a column that has no bound", async () => {
    const nearlyParallel = "var x, y\nx - y >= 1\nx - 1.00000000001*y <= 0";
    const lines = ["sum 1:100000000000 2:1", "end infeasible"];
    expect(await check(nearlyParallel, lines)).toEqual(rejectedAt(2, "no contradiction"));
    const boxed = nearlyParallel.replace("y\n", "y in [0, 1e10]\n");
    expect(await check(boxed, lines)).toMatchObject({ status: "infeasible" });
  });

  it("gives a ray, along which the same way of each `or` must hold", async () => {
    const lines = ["point 1 0", "ray -1", "end unbounded"];
    expect(await check("var x\nx <= 0 or x >= 5\nminimize x", lines)).toMatchObject({
      status: "unbounded",
    });
    expect(await check("var x\nx >= 0 or x = -1\nminimize x", lines)).toEqual(
      rejectedAt(3, "ray leaves"),
    );
    expect(await check("var x\nx <= 0\nmaximize x", lines)).toEqual(
      rejectedAt(3, "does not improve"),
    );
  });

  it("is for one margin", async () => {
    const [text, lines] = [
      "var x\nx > 0\nx <= 0.01",
      ["margin 1/10", "sum 1:10 2:1", "end infeasible"],
    ];
    expect(await check(text, lines, { margin: 0.1 })).toEqual({
      verified: true,
      status: "infeasible",
      margin: 0.1,
    });
    expect(await check(text, lines)).toEqual(rejectedAt(2, "margin of 0.1"));
    expect(await check(text, lines.slice(1), { margin: 0.1 })).toEqual(rejectedAt(3, "margin"));
  });

  it("is no optimum if its bound is far from its point", async () => {
    const verdict = await check(GAPPED, OPTIMUM.with(4, "point 1 9"));
    expect(verdict).toMatchObject({ verified: true, status: "limit", objective: 9, bound: 7 });
  });

  it("proves the weakest of its bounds, and none that it only supposes", async () => {
    expect(
      await check(GAPPED, ["bound 100", "bound 1", "bound 50", "sum -7:1", "end limit"]),
    ).toMatchObject({ bound: 1 });
    expect((await check(GAPPED, ["bound 100", "end limit"])).bound).toBeUndefined();
  });
});

describe("a forgery", () => {
  it.each([
    ["a bound past the optimum", 0, "bound 7000001/1000000", 4, "no contradiction"],
    ["a wrong multiplier", 2, "sum 2:1 -6:2", 4, "no contradiction"],
    ["a negative multiplier", 1, "sum 2:-1 5:-1", 3, "not positive"],
    ["a flipped literal", 1, "sum -1:1", 3, "no contradiction"],
    ["a dropped branch", 3, "chain by 7 1", 5, ""],
    ["a hint that leaves a choice", 3, "chain by 1", 5, ""],
    ["an `or` as a row", 1, "sum 3:1", 3, "no inequality"],
    ["a point outside", 4, "point 2 13", 7, "violates"],
    ["a point of another length", 4, "point 1 7 7", 6, "1 columns"],
    ["a negative denominator", 4, "point -1 -7", 6, "not positive"],
    ["a supposition passed off as infeasibility", 5, "end infeasible", 7, "not been refuted"],
    ["a claim without its ray", 5, "end unbounded", 7, "no ray"],
    ["a system's claim", 5, "end feasible", 7, "without an objective"],
  ])("with %s is rejected", async (_, place, line, at, words) => {
    // Lemmas of one literal stay known, so the first branch is proven under a condition here.
    const lines = OPTIMUM.with(place, line);
    const forged = line.startsWith("chain") ? lines.with(1, "sum 1:1 2:1") : lines;
    expect(await check(GAPPED, forged)).toEqual(rejectedAt(at, words));
  });

  it.each([
    ["another variable", ["column y"], "no such column"],
    ["one variable as two", ["column x"], "no such column"],
    ["a function of its own", ["column $max (0) (0,0:1)"], "no such column"],
    ["one way of an `or` as given", ["given 1"], "does not demand 1"],
    ["a demand's negation", ["given -4"], "does not demand -4"],
    ["a tighter bound", ["atom -4 0:1", "given 6"], "nothing like atom 6"],
    ["an `or` without one of its ways", ["or 2"], "no such `or`"],
    ["an `or` as an `and`", ["and 1 2"], "no such `and`"],
    ["an `or` of other signs", ["or 1 -2"], "no such `or`"],
    ["an `or` of itself", ["or 6"], "nothing like atom 6"],
  ])("cannot cite %s", async (_, lines, words) => {
    expect(await check(GAPPED, lines)).toEqual(rejectedAt(1 + lines.length, words));
  });

  it("cannot hide a demand or a column from its point", async () => {
    const model = exactModel("var x, y\nx + y >= 1");
    const verdict = (...lines: string[]) => verdictOn(model, textOf(...lines, "end feasible"));
    expect(await verdict("column x", "point 1 1")).toEqual(rejectedAt(3, "2 columns"));
    expect(await verdict("column x", "column y", "point 1 0 0")).toEqual(rejectedAt(5, "violates"));
  });

  it("cannot reuse what one step assumed", async () => {
    const free = "var x\nx <= 2 or x >= 7";
    const afterSum = ["sum 1:1 2", "sum 1:1", "end infeasible"];
    const afterChain = ["sum 1:1 2:1", "chain -1 -2 by 3", "chain by 3", "end infeasible"];
    expect(await check(free, afterSum)).toEqual(rejectedAt(3, "no contradiction"));
    expect(await check(free, afterChain)).toEqual(rejectedAt(4, "leaves a choice"));
  });

  it("cannot cite a clause that is dropped, or still to come", async () => {
    expect(await check(GAPPED, OPTIMUM.toSpliced(3, 0, "drop 1"))).toEqual(
      rejectedAt(6, "no clause 1"),
    );
    expect(await check(GAPPED, ["chain by 5"])).toEqual(rejectedAt(2, "no clause 5"));
  });

  it("cannot give an integer, a max or a count another value", async () => {
    const feasible = (text: string, point: string) =>
      check(text, [`point ${point}`, "end feasible"]);
    expect(await feasible("var k integer", "2 1")).toEqual(rejectedAt(3, "fractional"));
    expect(await feasible("var x\nabs(x) <= 5", "1 1 2")).toEqual(rejectedAt(3, "above all"));
    expect(await feasible("var x\nabs(x) >= 2", "1 1 2")).toEqual(rejectedAt(3, "violates"));
    expect(await feasible("var x\ncount(x >= 2) >= 1", "1 0 1")).toEqual(rejectedAt(3, "violates"));
    expect(await feasible("var x\ncount(x >= 2) + x >= 1", "1 3 0")).toEqual(
      rejectedAt(3, "miscounts"),
    );
  });
});

describe("a damaged certificate", () => {
  const whole = proofOf(...OPTIMUM);

  it("is rejected wherever it is cut", async () => {
    const model = exactModel(GAPPED);
    for (let length = 0; length < whole.length - 1; length++) {
      expect(await verdictOn(model, whole.slice(0, length))).toMatchObject({ verified: false });
    }
  });

  it.each([
    ["qlac certificate 2\n", 1, "version 1"],
    ["\u0000PK\n", 1, "not a qlac"],
    [`${whole}end infeasible\n`, 15, "after its end"],
    [proofOf("constructor"), 9, "no such rule"],
    [proofOf("sum 1:0x10"), 9, "integer"],
    [proofOf("sum 99:1"), 9, "no inequality 99"],
    [proofOf("chain 0 by"), 9, "no atom 0"],
    [proofOf("atom 1 1:1"), 9, "no column 1"],
    [proofOf("atom 1 0:1 0:2"), 9, "twice"],
    [proofOf("column $max (1,0:1/0)"), 9, "not positive"],
    [proofOf("bound 1/0"), 9, "not positive"],
    [proofOf(`sum 1:${"9".repeat(30_000)}`), 9, "digits"],
  ])("%#: is rejected with its line", async (text, line, words) => {
    expect(await verdictOn(exactModel(GAPPED), text)).toEqual(rejectedAt(line, words));
  });

  it("is not read to the end of an endless line", async () => {
    function* endless() {
      for (yield "qlac certificate 1\n"; ;) yield "1".repeat(2 ** 20);
    }
    expect(await verifyText(exactModel(GAPPED), endless(), 1e-6)).toEqual(
      rejectedAt(2, "too long"),
    );
  });

  it("may keep only so much, but may drop and go on for ever", () => {
    const run = (drops: boolean) => () => {
      const checker = new Checker(exactModel(GAPPED), 1e-6, 1000);
      for (const line of ["qlac certificate 1", ...PREMISES]) checker.read(line);
      for (let clause = 5; clause < 500; clause++) {
        checker.read("sum 1:1 2:1");
        if (drops) checker.read(`drop ${clause}`);
      }
    };
    expect(run(false)).toThrow("room");
    expect(run(true)).not.toThrow();
  });

  it("may ask only for work in proportion to its length", async () => {
    const lines = [`chain 4 ${"1 ".repeat(100_000)}by`, `chain 4 by${" 5".repeat(100_000)}`];
    expect(await check(GAPPED, lines)).toEqual(rejectedAt(3, "more work"));
  });
});
