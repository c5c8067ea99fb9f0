// Leaks, and back ends that lie or break: none may end in a wrong `optimal` or `infeasible`.
import { chmodSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { withoutResult, type BackEnd, type BackEndAnswer } from "../../src/milp/back-end.js";
import { loadBackEnd } from "../../src/node/back-ends.js";
import { scratchFolder } from "../support/command.js";
import { lacks } from "../support/programs.js";
import { BACK_ENDS, codesOf, solve, SOLVABLE_FORMULATIONS } from "./support.js";

/** Each plant costs 50.4 open and 80 closed. A leak lets it run for 0.4 without opening. */
function plants(count: number, bound: string): string {
  return `var x[${count}], y[${count}] in [0, ${bound}]; var open[${count}] binary
    forall i in 1..${count}: not open_i => x_i = 0
    x + y >= 0.4
    minimize sum(x) + 200*sum(y) + 50*sum(open)`;
}

const GAP = "var x in [0, 10]; x <= 2 or x >= 6; minimize abs(x - 4.5)";

function answering(answer: BackEndAnswer): BackEnd {
  return { title: "Mock", solve: async () => answer };
}

for (const { name: solver, isMissing } of BACK_ENDS.filter(({ name }) => !/jslp|asl/.test(name))) {
  describe.skipIf(isMissing)(`${solver} with a large M`, () => {
    describe.each(solver === "highs" ? SOLVABLE_FORMULATIONS : ["bigm"])("%s", (formulation) => {
      test.each(["1e7", "1e30"])("has the true optimum when the bound is %s", async (bound) => {
        const answer = await solve(plants(2, bound), { solver, formulation });
        expect(answer).toMatchObject({ status: "optimal", values: { open: [1, 1] } });
        expect(answer.objective).toBeCloseTo(100.8, 9);
        expect(codesOf(answer)).toContain("big-m-leak");
      });
    });

    // GLPK has no cut that closes the gap of each plant, and would try all 2^40 choices.
    test.skipIf(solver === "glpk")(
      "has it too when there are too many leaks to branch on",
      async () => {
        const answer = await solve(plants(40, "1e7"), { solver, timeLimit: 100 });
        expect(answer.status).toBe("optimal");
        expect(answer.objective).toBeCloseTo(40 * 50.4, 6);
      },
    );
  });
}

describe("a wrong answer is put right, with a note", () => {
  test.each<[string, BackEndAnswer]>([
    ["infeasible", withoutResult("infeasible")],
    ["unbounded", withoutResult("no-optimum")],
    ["undecided", withoutResult("undecided")],
    ["a worse point", { status: "optimal", point: [2, 2.5, 1], bound: 2.5, nodes: 1 }],
    ["a point in the gap", { status: "optimal", point: [4.5, 0, 0], bound: 0, nodes: 1 }],
  ])("%s", async (_, claim) => {
    const answer = await solve(GAP, {}, answering(claim));
    expect(answer).toMatchObject({ status: "optimal", objective: 1.5, values: { x: 6 } });
    expect(codesOf(answer)).toEqual(["answer-repaired"]);
  });
});

test("a coefficient that is only rounding does not keep a model from its solver", async () => {
  const text = `var x, y, z in [0, 9]; 2e-17*z + x + 2*y <= 12; x <= 1 or y <= 2 + z
    maximize 2*x + 3*y - z`;
  // On x + 2y = 12 the objective is 24 − y − z, and y is at least 1.5.
  expect(await solve(text)).toMatchObject({ objective: expect.closeTo(22.5), diagnostics: [] });
});

test("a box so wide that HiGHS ends with an error is still solved", async () => {
  const text = `var x in [-1e11, 1e11]; var y, z in [0, 1e11]; var b binary
    -8*x + 1.3*y + 1.8*z >= -26; -18*x - y + 0.2*z >= -29; -14*x + 26*y - 26*z <= -17
    minimize -13*x - 22*y + 0.7*z + 5*b`;
  // The last two rows are tight, and z is at its bound.
  const y = (14 * (2e10 + 29) + 18 * (2.6e12 - 17)) / 482;
  const optimum = (-13 * (2e10 + 29 - y)) / 18 - 22 * y + 7e10;
  const { status, objective } = await solve(text);
  expect([status, objective! / optimum]).toEqual(["optimal", expect.closeTo(1, 6)]);
});

test("a point is polished to the vertex of its disjunct", async () => {
  const sloppy = {
    status: "optimal",
    point: [5.9999995, 1.4999995, 0],
    bound: 1.4999995,
    nodes: 1,
  } as const;
  const answer = await solve(GAP, {}, answering(sloppy));
  expect(answer).toMatchObject({
    status: "optimal",
    values: { x: 6 },
    residual: 0,
    diagnostics: [],
  });
});

test("a back end that crashes is asked once more, with care", async () => {
  const highs = await loadBackEnd("highs");
  const fragile: BackEnd = {
    title: "Mock",
    solve: async (milp, settings) =>
      settings.careful ? highs.solve(milp, settings) : withoutResult("failed"),
  };
  expect(await solve(GAP, {}, fragile)).toMatchObject({ status: "optimal", objective: 1.5 });
});

describe("a back end that needs confirming", () => {
  test.each<[string, BackEndAnswer]>([
    ["infeasible", withoutResult("infeasible")],
    ["optimal", { status: "optimal", point: [2, 2.5, 1], bound: 2.5, nodes: 1 }],
  ])("fails when it is wrongly %s", async (_, claim) => {
    const backEnd = { ...answering(claim), confirmedBy: await loadBackEnd("highs") };
    const answer = await solve(GAP, {}, backEnd);
    expect(answer.status).toBe("failed");
    expect(codesOf(answer)).toEqual(["unconfirmed"]);
  });
});

test("indicator constraints are for export only", async () => {
  expect(codesOf(await solve(GAP, { formulation: "indicator" }))).toEqual(["export-only"]);
});

describe("an installed solver", () => {
  afterEach(() => vi.unstubAllEnvs());

  test.each([
    ["cbc", "apt install coinor-cbc"],
    ["glpk", "apt install glpk-utils"],
  ])("that is missing says how to install %s", async (solver, command) => {
    vi.stubEnv("PATH", scratchFolder());
    const { status, diagnostics } = await solve(GAP, { solver });
    expect(status).toBe("error");
    expect(diagnostics).toMatchObject([
      { code: "missing-solver", hint: expect.stringContaining(command) },
    ]);
  });

  test("that crashes is a failure, with its last words", async () => {
    const folder = scratchFolder({ cbc: "#!/bin/sh\necho out of memory\nexit 1\n" });
    chmodSync(join(folder, "cbc"), 0o755);
    vi.stubEnv("PATH", folder);
    const { status, diagnostics } = await solve(GAP, { solver: "cbc" });
    expect(status).toBe("failed");
    expect(diagnostics[0].message).toBe("CBC gave no answer that checks (out of memory)");
  });

  test.skipIf(lacks("cbc"))("that has no room for its files says so", async () => {
    vi.stubEnv("TMPDIR", join(scratchFolder(), "absent"));
    const { status, diagnostics } = await solve(GAP, { solver: "cbc" });
    expect([status, diagnostics[0].code]).toEqual(["error", "cannot-write"]);
  });

  test.skipIf(lacks("cbc"))(
    "leaves no files, in a folder whose name a shell would split",
    async () => {
      const folder = join(scratchFolder({ "a b;$c/.keep": "" }), "a b;$c");
      vi.stubEnv("TMPDIR", folder);
      expect((await solve(GAP, { solver: "cbc" })).objective).toBe(1.5);
      expect(readdirSync(folder)).toEqual([".keep"]);
    },
  );
});
