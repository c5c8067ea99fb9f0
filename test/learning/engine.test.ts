import { describe, expect, test } from "vitest";
import { presolve } from "../../src/dnf/presolve.js";
import { Incumbent } from "../../src/native/incumbent.js";
import { learningEngine } from "../../src/native/learning/engine.js";
import { Literals } from "../../src/native/learning/literals.js";
import { Nogoods } from "../../src/native/learning/propagators/nogoods.js";
import { Lessons } from "../../src/native/learning/search/lessons.js";
import { Trail } from "../../src/native/learning/trail.js";
import { learningShare } from "../../src/native/learning/share.js";
import { programOf } from "../support/model.js";
import { shortestMakespan } from "./oracles.js";
import { jobShop, settingsFor, solve, stripPacking } from "./programs.js";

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

describe("applies", () => {
  test.each([
    ["an objective that may be unbounded", "var x, y\nx + 1 <= y or y + 1 <= x\nminimize x - y"],
    ["unbounded integers in a sum", "var x, y integer\n2*x + 3*y = 1 or x = y"],
    ["a curve", "var x in [0, 3]\nx^2 >= 2 or x <= 1"],
  ])("not to %s", (_, text) => {
    expect(solve(programOf(text))).toBeUndefined();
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
    ["a margin", "var x, y in [0, 1]\nx != y\nx != 0\ny != 0\nminimize max(x, y)", 2e-4],
    [
      "an optimum off the data's grid",
      "var x, y in [0, 9]\nx + y >= 1\nx = y or x >= 5\nminimize x",
      0.5,
    ],
  ])("to %s", (_, text, optimum) => {
    const answer = solve(presolve(programOf(text)))!;
    expect(answer.state).toBe("exhausted");
    expect(answer.value).toBeCloseTo(optimum, 9);
  });
});

test("a cycle of tiny weight in a wide range is found at once", () => {
  const program = programOf(`
    var x, y, z in [0, 1e9]
    x + 1e-4 <= y and y <= z
    z <= x or z + 1 <= x`);
  const engine = learningEngine(program, settingsFor(program))!;
  expect(engine.run(100, Infinity)).toBe("exhausted");
  expect(engine.bound).toBe(Infinity);
});

test("sums that creep leave the search able to pause", () => {
  const program = programOf("var x, y, z integer in [0, 1e12]\nx + z < y\ny + z < x");
  expect(learningEngine(program, settingsFor(program))!.run(1000, Infinity)).toBe("paused");
});

test.each(["x + y", "x + pi*y", "x - 1.7*y"])("a gap of zero ends the search on %s", (cost) => {
  const program = programOf(
    `var x, y in [0, 5]\nx + 1 <= y or y + 2 <= x\ny <= 1\nminimize ${cost}`,
  );
  const incumbent = new Incumbent(program, 0);
  expect(learningEngine(program, settingsFor(program, { incumbent }))!.run(1e4, Infinity)).toBe(
    "exhausted",
  );
  expect(incumbent.value).toBeCloseTo({ "x + y": 1, "x + pi*y": 2, "x - 1.7*y": -1.7 }[cost]!, 9);
});

test("a proof that outlasts many rounds of forgetting still ends", () => {
  const answer = solve(pigeons(8))!;
  expect(answer).toMatchObject({ state: "exhausted", value: Infinity });
  expect(answer.conflicts).toBeGreaterThan(5000);
});

test("pausing does not change the search", () => {
  const program = jobShop(flowShop(8, 5));
  const course = (slice: number) => {
    const settings = settingsFor(program);
    const engine = learningEngine(program, settings)!;
    while (engine.run(engine.work + slice, slice === Infinity ? Infinity : 0) === "paused");
    return { work: engine.work, stats: engine.stats, point: settings.incumbent.point };
  };
  expect(course(7)).toEqual(course(Infinity));
});

test("the bound of a paused search has the area in it", () => {
  const rectangles = Array.from({ length: 30 }, (_, k): [number, number] => [
    3 + ((k * k) % 17),
    2 + ((7 * k) % 13),
  ]);
  const program = stripPacking(rectangles, 31);
  const settings = settingsFor(program);
  const engine = learningEngine(program, settings)!;
  engine.run(3e5, Infinity);
  const area = rectangles.reduce((sum, [length, width]) => sum + length * width, 0);
  expect(engine.bound).toBeGreaterThanOrEqual(area / 31);
  expect(engine.bound).toBeLessThanOrEqual(settings.incumbent.value);
});

test("the debug switch objects when a supposed solution is excluded", () => {
  const program = programOf("var x in [0, 9]\nx >= 3 or x >= 5\nminimize x");
  expect(() => solve(program, [1])).toThrow("excludes the known solution");
});

describe("threads", () => {
  test("that share lessons and solutions find the optimum", () => {
    const jobs = flowShop(5, 3);
    const program = jobShop(jobs);
    const knownSolution = solve(program)!.point;
    const incumbent = new Incumbent(program, 1e-6);
    const engines = [0, 1, 2].map((index) =>
      learningEngine(
        program,
        settingsFor(program, { incumbent, knownSolution, worker: { index, count: 3 } }),
      )!,
    );
    while (engines.every((engine) => engine.run(engine.work + 20, Infinity) === "paused")) {
      const batches = engines.map((engine) => engine.exportLessons!());
      engines.forEach((engine, k) =>
        batches.forEach((batch, l) => k === l || engine.importLessons!(batch)),
      );
    }
    expect(incumbent.value).toBe(shortestMakespan(jobs));
  });

  test("save each other conflicts", () => {
    const program = pigeons(7);
    const [teacher, pupil] = [0, 1].map((index) =>
      learningEngine(program, settingsFor(program, { worker: { index, count: 2 } }))!,
    );
    teacher.run(Infinity, Infinity);
    pupil.importLessons!(teacher.exportLessons!());
    expect(pupil.run(Infinity, Infinity)).toBe("exhausted");
    expect(pupil.stats.conflicts).toBeLessThan(teacher.stats.conflicts! / 2);
  });

  test("do not use a lesson before the solution that it depends on has arrived", () => {
    const program = programOf("var x in [0, 9]\nminimize x");
    const [there, here] = [0, 1].map(() => new Incumbent(program, 1e-6));
    const [sender, receiver] = [new Lessons(there, 0), new Lessons(here, 1)];
    const atLeastFive = new Literals();
    atLeastFive.add(0, 5);
    there.offer([5]);
    sender.record(atLeastFive, 1);
    receiver.receive(sender.send());
    const trail = new Trail([0, -9]);
    const nogoods = new Nogoods(trail);
    const upperAfterTeaching = () => receiver.teach(nogoods) && -trail.lower[1];
    expect(upperAfterTeaching()).toBe(9);
    here.offer([5]);
    expect(upperAfterTeaching()).toBe(4);
  });
});

test.each([
  ["differences", "var x, y in [0, 9]\nx + 1 <= y or y + 2 <= x\nminimize max(x, y)", 1],
  ["a sum as the objective", "var x, y in [0, 9]\nx + 1 <= y or y + 2 <= x\nminimize x + y", 0.5],
  ["sums of integers", "var x, y, z in 0..9\n2*x + 3*y + z = 11", 0.5],
  ["differences and a real sum", "var x, y in [0, 9]\nx + 1 <= y or y + 2 <= x\nx + 2*y >= 3", 0.2],
  ["a max-equation", "var x[3] in [-9, 9]\nmax(x_1 + 2*x_2 + x_3, x_1 - x_2 + 3*x_3) = 1", 0],
  ["a linear program", "var x, y in [0, 9]\nx + 1 <= y\nminimize y", 0],
])("the share of the work for %s", (_, text, share) => {
  expect(learningShare(programOf(text)).share).toBe(share);
});
