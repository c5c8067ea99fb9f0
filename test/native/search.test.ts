import { describe, expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import { generate } from "../../src/generate/generate.js";
import { solveMilp } from "../../src/milp/solve.js";
import { loadBackEnd } from "../../src/node/back-ends.js";
import { nodeWorkers } from "../../src/node/threads.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";
import { workersInProcess } from "../support/workers.js";
import { CONTROL, knapsacks, network, search } from "./support.js";

const HARD = generate({ family: "cost", n: 120, m: 84, k: 8, seed: 1 }).text;

async function byHighs(text) {
  const outcome = await solveMilp(
    presolve(programOf(text)),
    {},
    await loadBackEnd("highs"),
    CONTROL,
  );
  expect(outcome.status).toBe("optimal");
  return outcome;
}

function expectSameOptimum(outcome, reference) {
  expect(outcome.status).toBe("optimal");
  expect(outcome.bound / reference.bound).toBeCloseTo(1, 5);
}

describe("statuses", () => {
  test.each([
    ["var x\nminimize x", "unbounded"],
    ["var x, y\nmax(x, y) = 1\nminimize x + y", "unbounded"],
    // The relaxation is unbounded, and the program is not.
    ["var x, y\nx = 1 and y = 2 or x = y and abs(x) <= 3\nminimize x + y", "optimal"],
    ["var x, y\nx + y <= 0 or x - y <= 0\nx + y >= 1; x - y >= 1\nmaximize x", "infeasible"],
    ["var n, m integer in [0, 9]\n2*n + 4*m = 7", "infeasible"],
  ])("%j is %s, however the search is sliced", async (text, status) => {
    for (const options of [{}, { branch: "index" }]) {
      expect((await search(text, { options })).status).toBe(status);
      expect((await search(text, { options, sliceWork: 1 })).status).toBe(status);
    }
  });

  test("a time limit is not taken for an answer", async () => {
    const { status, bound } = await search(HARD, { control: { deadline: performance.now() } });
    expect(status).toBe("limit");
    expect(bound).toBeLessThan(Infinity);
  });

  test("a signal stops the search, with the bound that progress showed", async () => {
    const stop = new AbortController();
    let shown;
    const onProgress = (progress) => {
      shown = progress;
      if (progress.nodes > 1) stop.abort();
    };
    const { status, bound } = await search(HARD, { control: { signal: stop.signal, onProgress } });
    expect(status).toBe("limit");
    expect(bound).toBeGreaterThanOrEqual(shown.bound);
    expect(bound).toBeGreaterThan(-Infinity);
  });
});

describe("long searches, which start again with cuts and pseudo-costs", () => {
  test.each([1, 2, 3])("network %i has the optimum that HiGHS finds", async (seed) => {
    const reference = await byHighs(network(seed, 12));
    const outcome = await search(network(seed, 12), {
      knownSolution: reference.point,
      shortSearch: 50,
    });
    expectSameOptimum(outcome, reference);
    expect(outcome.stats.cuts).toBeGreaterThan(0);
  });

  test.each([1, 2])("knapsacks %i have the optimum that HiGHS finds", async (seed) => {
    const reference = await byHighs(knapsacks(seed, 18));
    expectSameOptimum(
      await search(knapsacks(seed, 18), { knownSolution: reference.point }),
      reference,
    );
  });

  test("sixty choices that the convex relaxation cannot see are settled by their hull", async () => {
    // Each x_i goes to the nearer of 0 and 1: 0.3 from the odd targets, and 0.4 from the even ones.
    const text = `var x[60] in [-5, 5]
      forall i in 1..60: x_i <= 0 or x_i >= 1
      sum(x) <= 45
      minimize sum(abs(x_i - 0.6 + 0.3*mod(i, 2)) for i in 1..60)`;
    expectSameOptimum(await search(text), { bound: 30 * 0.3 + 30 * 0.4 });
  });

  test.each([1, 3])(
    "lot sizing has the optimum that HiGHS finds, on %i threads",
    async (threads) => {
      const text = `var make[14], stock[0..14], setup[14] in [0, 400]
      stock[0] = 0
      forall t in 1..14 {
        stock_t = stock[t - 1] + make_t - 20 - mod(37*t, 61)
        make_t = 0 or setup_t >= 200
      }
      minimize sum(setup) + sum(stock)`;
      const reference = await byHighs(text);
      const extras = { workers: workersInProcess, sliceWork: 50, knownSolution: reference.point };
      expectSameOptimum(await search(text, { control: { threads }, ...extras }), reference);
    },
  );

  test("one thread takes the same course, however it is sliced", async () => {
    const [whole, sliced] = await Promise.all(
      [1e9, 7].map((sliceWork) => search(network(1, 12), { sliceWork })),
    );
    expect(sliced).toEqual(whole);
  });
});

describe("threads", () => {
  test.each([2, 4])("%i find the optimum that HiGHS does", async (threads) => {
    const { text } = generate({ family: "cost", n: runs(10, 14), m: runs(9, 13), seed: threads });
    const reference = await byHighs(text);
    const extras = {
      workers: workersInProcess,
      sliceWork: 1,
      shortSearch: 1,
      knownSolution: reference.point,
    };
    const outcome = await search(text, { control: { threads }, ...extras });
    expectSameOptimum(outcome, reference);
    expect(outcome.stats.threads).toBe(threads);
  });

  test("they share out a proof of infeasibility", async () => {
    // |x_i| = 1 for nine unknowns gives an odd sum, and no LP sees that.
    const text = "var x[9] in [-2, 2]\nabs(x) = 1\nsum(x) = 0";
    const settings = {
      options: { branch: "index" },
      workers: workersInProcess,
      sliceWork: 1,
      shortSearch: 1,
    };
    const { status, stats } = await search(text, { control: { threads: 3 }, ...settings });
    expect([status, stats.threads]).toEqual(["infeasible", 3]);
  });

  test("a real thread joins, and is stopped with the search", async () => {
    const stop = new AbortController();
    const workers = {
      cores: 2,
      spawn: (assignment, onReport, onFailure) =>
        nodeWorkers.spawn(
          assignment,
          (report) => {
            onReport(report);
            if (report.stats.nodes > 0) stop.abort();
          },
          onFailure,
        ),
    };
    const { status, stats } = await search(HARD, {
      control: { threads: "auto", signal: stop.signal },
      workers,
    });
    expect([status, stats.threads]).toEqual(["limit", 2]);
  });

  test("a thread that cannot start is done without", async () => {
    const spawn = (assignment, onReport, onFailure) => {
      setImmediate(onFailure, new Error("no more threads"));
      return { send() {}, stop() {} };
    };
    const { text } = generate({ family: "planted", n: 14, seed: 1 });
    const settings = {
      control: { threads: 2 },
      workers: { cores: 2, spawn },
      sliceWork: 1,
      shortSearch: 1,
    };
    expect((await search(text, settings)).stats.threads).toBe(1);
  });
});

test("the debug switch objects when a point that was called a solution is lost", async () => {
  const text =
    "var x, y in [0, 4]\nx + y >= 3 or x - y >= 3\nx + 2*y >= 4 or 2*x + y >= 4\nminimize x + y";
  const settings = { options: { branch: "index" }, knownSolution: [0, 0] };
  await expect(search(text, settings)).rejects.toThrow(/lost the known solution/);
});
