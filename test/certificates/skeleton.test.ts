// The core's claims, and how they are filled in.
import fc from "fast-check";
import { expect, it } from "vitest";
import { Claims } from "../../src/certify/claims.js";
import { LpNodes } from "../../src/certify/lp-node.js";
import { ProbingCuts } from "../../src/certify/probing-cuts.js";
import { Proof } from "../../src/certify/proof.js";
import { Prover } from "../../src/certify/prover.js";
import { Refutation } from "../../src/certify/search.js";
import { Techniques } from "../../src/certify/techniques.js";
import { intersection } from "../../src/certify/vertex.js";
import { valueOf } from "../../src/verify/row.js";
import { Statement } from "../../src/verify/statement.js";
import { certified, exactModel, verdictOn } from "./support.js";

function proverOf(text: string) {
  const model = exactModel(text);
  let certificate = "";
  const proof = new Proof(model, new Statement(model), (piece) => void (certificate += piece));
  const prover = new Prover(proof, 1e-6, Infinity, new Techniques(true));
  const verdict = (claim: string) => {
    proof.end(claim, prover.solutions.point);
    return verdictOn(model, certificate);
  };
  return { prover, verdict };
}

/** On one machine the shortest job goes first, so the least sum of ends is 2 + 5 + 9 + 14 + 20 + 27 + …. */
const machine = (jobs: number, type = "") => `param p = [3, 7, 2, 5, 4, 6, 9, 8]
  var end[i in 1..${jobs}] ${type} in [p_i, 90]
  forall i in 1..${jobs}, j in 1..i - 1: end_i + p_j <= end_j or end_j + p_i <= end_i
  minimize sum(end)`;

it("proves the core's leaves by its own multipliers, and names what stayed out", async () => {
  const model = exactModel(machine(6));
  const { answer, certificate } = await certified(model);
  const { nodes, lps, techniques, leftOut } = answer.stats.proof;
  expect((await verdictOn(model, certificate)).exact.objective).toBe("77");
  expect(lps).toBeLessThan(nodes / 4);
  expect(techniques).toContain("lp");
  expect(leftOut).toEqual(expect.arrayContaining(["presolve", "grids"]));
});

it("leaves out a plugin that it does not know", () => {
  const techniques = new Techniques(true);
  const pairCuts = () => ({});
  expect([techniques.admit(pairCuts), [...techniques.leftOut]]).toEqual([
    false,
    ["presolve", "pairCuts"],
  ]);
});

it("finds the point that a false claim would lose, whatever its multipliers say", async () => {
  const { prover, verdict } = proverOf("var x in [0, 9]\nx <= 2 or x >= 7\nmaximize x");
  const claims = new Claims(prover, new LpNodes(prover));
  const [low, high] = prover.formula.partsOf(prover.formula.ors[0]);
  const hints = [() => ({ rows: [prover.proof.atoms.inequality(high)], weights: [1] })];
  for (const steps of [[{ literal: high }], [{ literal: low }], []])
    Array.from(claims.prove({ kind: "node", steps, hints }));
  expect(await verdict("optimal")).toMatchObject({ status: "optimal", objective: 9 });
});

it("proves the bound of the open nodes when it is stopped", async () => {
  const boundAfter = async (nodes: number) => {
    const { prover, verdict } = proverOf(machine(8, "integer"));
    const refutation = new Refutation(prover);
    for (const steps = refutation.run(); !steps.next().done && prover.counts.nodes < nodes;);
    expect(prover.isDone).toBe(false);
    refutation.proveBoundSoFar(60_000);
    return (await verdict("limit")).bound;
  };
  const [atRoot, later] = [await boundAfter(0), await boundAfter(600)];
  expect(later).toBeGreaterThan(atRoot + 1);
  expect(later).toBeLessThanOrEqual(77 + 35 + 44);
});

it("ties a capacity to its binary at the root, by probing", async () => {
  const { prover, verdict } = proverOf(`var open binary; var x[13] in [0, 1]
    open => sum(x) <= 4
    not open => x = 0
    minimize open`);
  prover.propagate();
  // It has each x <= open, and sum(x) <= 4, but not sum(x) <= 4·open.
  const point = new Float64Array(14).fill(0.25);
  const [cut] = new ProbingCuts(prover).separate(point);
  expect(cut.coefficients[0] / cut.coefficients[1]).toBeCloseTo(-4);
  expect(await verdict("limit")).toMatchObject({ verified: true });
});

it("does not follow a cycle of sums until its bounds overflow", () => {
  const { prover } = proverOf("var x, y >= 0\n(x >= 1000*y + 1 and y >= 1000*x) or x + y <= 0");
  prover.propagate();
  const [cycle] = prover.formula
    .partsOf(prover.formula.ors[0])
    .filter((way) => prover.formula.kindOf(way) === "and");
  prover.trail.decide(cycle);
  prover.propagation.run();
  expect(Math.min(...prover.trail.limits)).toBeGreaterThan(-1e9);
});

it("finds where rows meet, also if some repeat others", () => {
  const vector = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 4, maxLength: 4 });
  const property = fc.property(fc.array(vector, { maxLength: 7 }), vector, (matrix, hidden) => {
    // Each row is tight at hidden / 7.
    const rows = matrix.map((entries) => ({
      columns: [0, 1, 2, 3],
      coefficients: entries.map((entry) => BigInt(7 * entry)),
      constant: BigInt(-entries.reduce((sum, entry, j) => sum + entry * hidden[j], 0)),
    }));
    const { values, denominator } = intersection(rows, 4);
    expect(denominator).toBeGreaterThan(0n);
    for (const row of rows) expect(valueOf(row, values, denominator)).toBe(0n);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
