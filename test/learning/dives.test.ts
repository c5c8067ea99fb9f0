import { describe, expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import { Incumbent } from "../../src/native/incumbent.js";
import { Literals } from "../../src/native/core/literals.js";
import { Nogoods } from "../../src/native/core/nogoods.js";
import { SharedClauses } from "../../src/native/core/shared-clauses.js";
import { Trail } from "../../src/native/core/trail.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { planFor } from "../../src/native/plan.js";
import { programOf } from "../support/model.js";
import { shortestMakespan } from "./oracles.js";
import { divesOn, jobShop, solve, stripPacking } from "./programs.js";

/** Resolution needs exponentially many steps to see that the pigeons do not fit. */
function pigeons(holes: number) {
  return programOf(`
    var sits[${holes + 1}, ${holes}] binary
    forall p in 1..${holes + 1}: exists h in 1..${holes}: sits[p, h]
    forall h in 1..${holes}, p in 1..${holes}, q in p + 1..${holes + 1}: not sits[p, h] or not sits[q, h]`);
}

function flowShop(jobs: number, machines: number): [number, number][][] {
  return Array.from({ length: jobs }, (_, j) =>
    Array.from({ length: machines }, (_, m) => [
      m,
      5 + ((37 * j * j + 11 * m * m * (j + 1) + 5 * m) % 83),
    ]),
  );
}

describe("dives find the optimum", () => {
  test("or that there is none", () => {
    const text = "var x, y\nx + 1 <= y or y + 1 <= x\nminimize x - y";
    expect(solve(programOf(text)).state).toBe("unbounded");
  });

  test.each([
    [
      "free variables",
      "var x, y, z\nx = 0\nabs(y - x) >= 2.5\nz >= y + 100 and z >= 0\nminimize z",
      0,
    ],
    [
      "a maximum",
      "var x, y in [0, 10]\nx + 3 <= y or y + 4 <= x\ny <= 6\nx <= 8.5\nmaximize y + x",
      -13,
    ],
    ["large bounds", "var x, y integer in [0, 1e12]\nabs(x - y) >= 2\nminimize 3*x + 2*y", 4],
    ["a convex curve", "var x, y in [0, 9]\nx + 2 <= y or y + 3 <= x\nminimize y^2 + 2*x", 4],
    ["a concave curve", "var x in [0, 3]\nx^2 >= 4 or x >= 2.5\nminimize x", 2],
    ["a margin", "var x, y in [0, 1]\nx != y\nx != 0\ny != 0\nminimize max(x, y)", 2e-4],
    [
      "an optimum off the data's grid",
      "var x, y in [0, 9]\nx + y >= 1\nx = y or x >= 5\nminimize x",
      0.5,
    ],
  ])("with %s", (_, text, optimum) => {
    const answer = solve(presolve(programOf(text)))!;
    expect(answer.state).toBe("exhausted");
    expect(answer.value).toBeCloseTo(optimum, 6);
  });
});

test("a cycle of tiny weight in a wide range is found at once", () => {
  const program = programOf(`
    var x, y, z in [0, 1e9]
    x + 1e-4 <= y and y <= z
    z <= x or z + 1 <= x`);
  const { run, incumbent } = divesOn(program);
  expect(run(100)).toBe("exhausted");
  expect(incumbent.value).toBe(Infinity);
});

test("sums that creep leave the search able to pause", () => {
  const program = programOf("var x, y, z integer in [0, 1e12]\nx + z < y\ny + z < x");
  expect(divesOn(program).run(1000)).toBe("paused");
});

test.each(["x + y", "x + pi*y", "x - 1.7*y"])("a gap of zero ends the search on %s", (cost) => {
  const program = programOf(
    `var x, y in [0, 5]\nx + 1 <= y or y + 2 <= x\ny <= 1\nminimize ${cost}`,
  );
  const incumbent = new Incumbent(program, 0);
  expect(divesOn(program, { incumbent }).run(1e4)).toBe("exhausted");
  expect(incumbent.value).toBeCloseTo({ "x + y": 1, "x + pi*y": 2, "x - 1.7*y": -1.7 }[cost]!, 9);
});

test("a proof that outlasts many rounds of forgetting still ends", () => {
  const answer = solve(pigeons(8))!;
  expect(answer).toMatchObject({ state: "exhausted", value: Infinity });
  expect(answer.conflicts).toBeGreaterThan(5000);
});

test.each([1, 0.5])(
  "pausing does not change a search with a share of %d for dives",
  (diveShare) => {
    const program = jobShop(flowShop(8, 5));
    const course = (slice: number) => {
      const { search, incumbent, run } = divesOn(program, { diveShare });
      run(1e9, slice);
      return { work: search.work, stats: search.stats, point: incumbent.point };
    };
    expect(course(7)).toEqual(course(1e9));
  },
);

test("the bound of a paused search has the area in it", () => {
  const rectangles = Array.from({ length: 30 }, (_, k): [number, number] => [
    3 + ((k * k) % 17),
    2 + ((7 * k) % 13),
  ]);
  const program = stripPacking(rectangles, 31);
  const { search, incumbent, run } = divesOn(program);
  run(3e5);
  const area = rectangles.reduce((sum, [length, width]) => sum + length * width, 0);
  expect(search.learnedBound).toBeGreaterThanOrEqual(area / 31);
  expect(search.learnedBound).toBeLessThanOrEqual(incumbent.value);
});

test("the debug switch objects when a supposed solution is excluded", () => {
  const program = programOf("var x in [0, 9]\nx >= 3 or x >= 5\nminimize x");
  expect(() => solve(program, [1], { diveShare: 0 })).toThrow("lost the known solution");
});

describe("threads", () => {
  test("that share clauses and solutions find the optimum", () => {
    const jobs = flowShop(5, 3);
    const program = jobShop(jobs);
    const knownSolution = solve(program)!.point;
    const incumbent = new Incumbent(program, 1e-6);
    const threads = [0, 1, 2].map((index) =>
      divesOn(program, { incumbent, knownSolution, worker: { index, count: 3 } }),
    );
    while (threads.every(({ search }) => search.run(20, Infinity) !== "exhausted")) {
      const batches = threads.map(({ search }) => search.sendClauses()!);
      threads.forEach(({ search }, k) =>
        batches.forEach((batch, l) => k === l || search.receiveClauses(batch)),
      );
    }
    expect(incumbent.value).toBe(shortestMakespan(jobs));
  });

  test("save each other conflicts", () => {
    const program = pigeons(7);
    const [teacher, pupil] = [0, 1].map(
      (index) => divesOn(program, { worker: { index, count: 2 } }).search,
    );
    teacher.run(Infinity, Infinity);
    pupil.run(1, Infinity);
    pupil.receiveClauses(teacher.sendClauses()!);
    expect(pupil.run(Infinity, Infinity)).toBe("exhausted");
    expect(pupil.stats.conflicts).toBeLessThan(teacher.stats.conflicts! / 2);
  });

  test("do not use a clause before the solution that it depends on has arrived", () => {
    const program = programOf("var x in [0, 9]\nminimize x");
    const [there, here] = [0, 1].map(() => new Incumbent(program, 1e-6));
    const [sender, receiver] = [new SharedClauses(there, 0), new SharedClauses(here, 1)];
    const atLeastFive = new Literals();
    atLeastFive.add(0, 5);
    there.offer([5]);
    sender.record(atLeastFive, 1);
    receiver.receive(sender.send());
    const trail = new Trail([0, -9], [true]);
    const nogoods = new Nogoods(trail);
    const upperAfterDelivery = () => receiver.deliver(nogoods) && -trail.lower[1];
    expect(upperAfterDelivery()).toBe(9);
    here.offer([5]);
    expect(upperAfterDelivery()).toBe(4);
  });
});

test.each([
  ["differences", "var x, y in [0, 9]\nx + 1 <= y or y + 2 <= x\nminimize max(x, y)", 1],
  [
    "a short sum as the objective",
    "var x, y in [0, 9]\nx + 1 <= y or y + 2 <= x\nminimize x + y",
    0.95,
  ],
  ["sums of integers", "var x, y, z in 0..9\n2*x + 3*y + z = 11", 0.5],
  [
    "differences and a sum",
    "var x[3] in [0, 9]\nx_1 + 1 <= x_2 or x_2 + 2 <= x_1\nsum(x) >= 3",
    0.95,
  ],
  ["a max-equation", "var x[3] in [-9, 9]\nmax(x_1 + 2*x_2 + x_3, x_1 - x_2 + 3*x_3) = 1", 0],
  ["a linear program", "var x, y in [0, 9]\nx + 1 <= y\nminimize y", 0],
])("the dives' share of the work for %s", (_, text, share) => {
  expect(planFor(programOf(text), { options: withNativeDefaults({}) }).diveShare).toBe(share);
});
