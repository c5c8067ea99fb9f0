// For a long hunt: FACE_RUNS=2000 FACE_COLUMNS=16 npx vitest run test/native/faces
import { describe, expect, test } from "vitest";
import { compileKernels } from "../../scripts/kernels.js";
import { satisfiesRows } from "../../src/dnf/feasibility.js";
import { presolve } from "../../src/dnf/presolve.js";
import { generate } from "../../src/generate/generate.js";
import { valueAt } from "../../src/model/affine.js";
import { Passes } from "../../src/native/faces/passes.js";
import { Search } from "../../src/native/core/search.js";
import { faceSystemOf } from "../../src/native/faces/system.js";
import { Incumbent } from "../../src/native/incumbent.js";
import { withNativeDefaults } from "../../src/native/options.js";
import { runs } from "../support/effort.js";
import { programOf } from "../support/model.js";
import { workersInProcess } from "../support/workers.js";
import { faceModel, FLAVOURS } from "./face-models.js";
import { CONTROL, search } from "./support.js";

const RUNS = Number(process.env.FACE_RUNS ?? runs(10, 25));
const COLUMNS = Number(process.env.FACE_COLUMNS ?? 10);
const SCALAR = new WebAssembly.Module(await compileKernels("faces", { simd: false }));

function systemOf(text) {
  const program = presolve(programOf(text));
  const system = faceSystemOf(program);
  return system && { ...system, program };
}

/** Runs the kernel to the end, and notes the highest bound that it claimed on the way. */
function searchFaces({ program }, kernelChoices, { slice = 50, mostWork = Infinity } = {}) {
  const incumbent = new Incumbent(program, CONTROL.gap);
  const tree = new Search(program, {
    ...CONTROL,
    options: withNativeDefaults({}),
    worker: { index: 0, count: 1 },
    shortSearch: Infinity,
    diveShare: 0,
    incumbent,
    kernelChoices,
  });
  let claimed = -Infinity;
  while (tree.work < mostWork && (tree.hasNodes || tree.startNextPass(tree.stats))) {
    claimed = Math.max(claimed, Math.min(tree.treeBound, incumbent.value));
    tree.run(slice, Infinity);
  }
  return { ...incumbent, claimed, tree };
}

/** The general tree shares neither its simplex nor its proofs with the kernels. */
async function leastValue(text, { objective }) {
  const { status, point } = await search(text, { options: { branch: "index" } });
  if (status === "infeasible") return Infinity;
  return status === "optimal" ? valueAt(objective, point) : undefined;
}

function expectLeast(found, least, { program }, text) {
  if (least === Infinity) return expect(found.point, text).toBeUndefined();
  const allowed = 2e-6 * Math.max(1, Math.abs(least));
  expect(found.point && satisfiesRows(program, found.point, 1e-6), text).toBe(true);
  expect(Math.abs(found.value - least), text).toBeLessThanOrEqual(allowed);
  expect(found.claimed, text).toBeLessThanOrEqual(least + allowed);
}

test.each(Object.entries(FLAVOURS))(
  "faces agree with the general tree on models that are %s, with SIMD and without",
  async (_, flavour) => {
    let compared = 0;
    for (let seed = 1; seed <= RUNS; seed++) {
      const text = faceModel(seed, flavour, COLUMNS);
      const system = systemOf(text);
      const least = system && (await leastValue(text, system.program));
      if (least === undefined) continue;
      compared++;
      for (const module of [undefined, SCALAR]) {
        expectLeast(searchFaces(system, { module }), least, system, text);
      }
    }
    expect(compared).toBeGreaterThan(RUNS / 2);
  },
  RUNS * 2000,
);

test.each([
  { family: "cost", n: 24, m: 22, seed: 1 },
  { family: "shifted", n: 16, seed: 1 },
  { family: "planted", n: 16, seed: 2 },
])("a $family system has the same answer with few frames, and on three threads", async (sizes) => {
  const { text } = generate(sizes);
  const system = systemOf(text);
  const least = await leastValue(text, system.program);
  const { length } = system.sides;
  const found = searchFaces(system, { frameMemory: 10 * 4 * length * (sizes.n + 2) });
  expectLeast(found, least, system, text);
  expect(found.tree.stats.pivots).toBeGreaterThan(searchFaces(system).tree.stats.pivots);

  const extras = { control: { threads: 3 }, workers: workersInProcess, sliceWork: 1 };
  const { point, bound, stats } = await search(text, extras);
  const value = point && valueAt(system.program.objective, point);
  expectLeast({ point, value, claimed: bound }, least, system, text);
  expect(stats.threads).toBe(3);
});

test("a search that is stopped between passes has a point from a dive", () => {
  const system = systemOf(generate({ family: "cost", n: 125, m: 86, k: 8, seed: 1 }).text);
  const { point, value, claimed, tree } = searchFaces(system, {}, { slice: 2000, mostWork: 5e5 });
  expect(tree.hasNodes).toBe(true);
  expect(satisfiesRows(system.program, point, 1e-6)).toBe(true);
  expect(claimed).toBeGreaterThan(tree.stats.rootBound);
  expect(claimed).toBeLessThan(value);
});

test.each([
  ["passes", generate({ family: "cost", n: 30, m: 26, seed: 1 }).text],
  ["giving up", faceModel(1, { exponents: 5 }, 18)],
])("%s take the same course, however the search is sliced", async (_, text) => {
  const [whole, sliced] = await Promise.all(
    [1e9, 7].map((sliceWork) => search(text, { sliceWork })),
  );
  expect(sliced).toEqual(whole);
});

test("the root's bound takes in the equations", async () => {
  // With x + y + z = 3 and both pieces at most 2, z >= -1 is the least: at x = y = 2.
  const text = "var x, y, z in [-9, 9]\nx + y + z = 3\nmax(2*x - y, 2*y - x) = 2\nminimize z";
  expect(systemOf(text)).toBeDefined();
  expect((await search(text)).stats.rootBound).toBeCloseTo(-1, 9);
});

test("rows whose squares overflow are left to the general tree", async () => {
  const text = `var x, y in [-3, 3]
    max(1e200*(x + y), 1e200*(x - y)) = 2e200
    minimize x + 2*y`;
  // x = 2 - |y| is at least -1, at y = -3.
  expect(searchFaces(systemOf(text)).value).toBeCloseTo(-7, 5);
});

test.each([
  ["an integer", "var x, y integer in [0, 9]\nmax(x + y, x - y) = 4"],
  ["a free variable", "var x, y\nmax(x + y, x - y) = 4"],
  ["half-spaces", "var x, y in [-9, 9]\nmax(x + y, x - y) >= 4"],
  ["a disjunct of two rows", "var x, y in [0, 9]\n(x = 0 and y = 0) or x = 9 or y = 9"],
])("a program with %s is not a system of faces", (_, text) => {
  expect(systemOf(text)).toBeUndefined();
});

describe("beside a system of faces", () => {
  const { text } = generate({ family: "cost", n: 12, m: 9, seed: 3 });

  test.each([
    ["a tied integer", "var tied integer\ntied = x_1 + x_2 or tied = 3*x_3"],
    ["one more disjunction", "x_1 + x_2 >= 0.5 or x_1 - x_3 <= -0.5"],
    ["a curve", "x_1^2 + x_2^2 <= 30"],
    ["a column with no bound", "var above\nabove >= x_1 + x_2"],
  ])("%s leaves the kernel at work, and the answer right", async (_, more) => {
    const model = `${text}\n${more}`;
    const { program } = systemOf(model);
    const plain = await search(model, { options: { branch: "index" } });
    const { status, point } = await search(model, { knownSolution: plain.point });
    expect(status).toBe(plain.status);
    if (point)
      expect(valueAt(program.objective, point)).toBeCloseTo(
        valueAt(program.objective, plain.point),
        3,
      );
  });

  test("the debug solution sees what the kernel prunes", async () => {
    const { point } = await search(text);
    const { program } = systemOf(text);
    const { indices, coefficients } = program.objective;
    const knownSolution = point.map(
      (value, j) => value - Math.sign(coefficients[indices.indexOf(j)] ?? 0),
    );
    await expect(search(text, { knownSolution })).rejects.toThrow("the kernel for faces");
  });
});

describe("passes", () => {
  const after = (nodes, bound = nodes) => ({ nodes, prunes: { bound } });

  test("each floor is the ceiling before it", () => {
    const passes = new Passes(10, 1, after(0));
    expect([passes.floor, passes.ceiling]).toEqual([10, 11]);
    passes.raise(after(100));
    expect(passes.floor).toBe(11);
    expect(passes.ceiling).toBeGreaterThan(11);
    expect(passes.ceiling).toBeLessThan(12);
  });

  test("ceilings end when they stop making the passes longer", () => {
    const passes = new Passes(10, 1, after(0));
    for (const count of [1, 2, 3, 4]) passes.raise(after(count * 1e6));
    expect(passes.ceiling).toBe(Infinity);
  });

  test("a ceiling that cut nothing off is the last", () => {
    const passes = new Passes(10, 1, after(0));
    passes.raise(after(5, 0));
    expect(passes.ceiling).toBe(Infinity);
  });
});
