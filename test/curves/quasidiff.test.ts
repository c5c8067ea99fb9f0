import { describe, expect, it } from "vitest";
import { quasidiff, type Quasidifferential } from "../../src/index.js";
import { qlac, scratchFolder } from "../support/command.js";

type Point = readonly number[];

const difference = ([x, y]: Point) => Math.abs(x) - Math.abs(y);
const kinked = ([x, y]: Point) => Math.max(x, y, 0) - Math.abs(x + y);

const directions = Array.from({ length: 16 }, (_, k) => [
  Math.cos((k * Math.PI) / 8),
  Math.sin((k * Math.PI) / 8),
]);
const samplesOf = (f: (s: Point) => number) => ({ directions, derivatives: directions.map(f) });

function errorOf({ V, W }: Quasidifferential, f: (s: Point) => number): number {
  const along = (vertices: readonly Point[], [x, y]: Point) =>
    vertices.map(([a, b]) => a * x + b * y);
  const errors = directions.map((s) => f(s) - Math.min(...along(V, s)) - Math.max(...along(W, s)));
  return Math.max(...errors.map(Math.abs));
}

describe.each(["direct", "bisect"] as const)("the method %s", (method) => {
  it.each([
    { name: "|x| - |y|", f: difference, vertices: [2, 2] as const },
    { name: "max(x, y, 0) - |x + y|", f: kinked, vertices: [2, 3] as const },
  ])("recovers $name from 16 directions", async ({ f, vertices }) => {
    const found = await quasidiff(samplesOf(f), { vertices, method });
    expect([found.status, found.V.length, found.W.length]).toEqual(["optimal", ...vertices]);
    expect(errorOf(found, f)).toBeLessThan(1e-6);
    expect(found.error).toBeCloseTo(errorOf(found, f), 12);
  });

  it("proves the least error when there are too few vertices", async () => {
    // A linear function is odd, so it misses the even |x| - |y| by 1 along an axis.
    const { status, error, bound } = await quasidiff(samplesOf(difference), {
      vertices: [1, 1],
      method,
    });
    expect({ status, error, bound }).toEqual({
      status: "optimal",
      error: expect.closeTo(1, 6),
      bound: expect.closeTo(1, 6),
    });
  });

  it.each([1, 2])("proves a least error of tan(3π/16), scaled by %d", async (size) => {
    // Two vertices give c|cos(θ − φ)|. At best it vanishes midway between two directions, and is
    // then off by as much where it is c·sin(π/16) as where it is c·cos(π/16).
    const samples = samplesOf(([x, y]) => size * Math.hypot(x, y));
    const { status, error, bound } = await quasidiff(samples, { vertices: [1, 2], method });
    const least = expect.closeTo(size * Math.tan((3 * Math.PI) / 16), 6);
    expect({ status, error, bound }).toEqual({ status: "optimal", error: least, bound: least });
  });

  it("keeps to the stated box", async () => {
    // V = {0} and |x| / 4 is the best that W can do for |x| inside it.
    const samples = samplesOf(([x]) => Math.abs(x));
    const { error, box } = await quasidiff(samples, { vertices: [1, 2], radius: 0.25, method });
    expect([error, box]).toEqual([expect.closeTo(0.75, 6), [-0.25, 0.25]]);
  });
});

it("gives the one pair in which V is centred and the vertices are sorted", async () => {
  const f = ([x, y]: Point) => Math.abs(x - y) - Math.abs(x + y) + 3 * x;
  const { V, W } = await quasidiff(samplesOf(f), { vertices: [2, 2] });
  const near = (rows: number[][]) =>
    rows.map((row) => row.map((entry) => expect.closeTo(entry, 6)));
  expect({ V, W }).toEqual({
    V: near([
      [-1, -1],
      [1, 1],
    ]),
    W: near([
      [2, 1],
      [4, -1],
    ]),
  });
});

it("estimates the derivatives of a function itself", async () => {
  const f = ([x, y]: number[]) =>
    Math.abs(Math.exp(x - 1) - 1) - Math.abs(Math.sin(y)) + (x - 1) * y;
  const found = await quasidiff({ f, at: [1, 0] }, { vertices: [2, 2] });
  expect(errorOf(found, difference)).toBeLessThan(1e-6);
});

describe("the command", () => {
  const table = directions.map((s) => [...s, kinked(s)].join(",")).join("\n");
  const run = (file: string, content: string, ...flags: string[]) =>
    qlac(["quasidiff", file, ...flags], { cwd: scratchFolder({ [file]: content }) });

  it.each([
    ["samples.json", JSON.stringify(samplesOf(kinked))],
    ["samples.csv", `x,y,derivative\n${table}`],
  ])("reads %s", (file, content) => {
    const { status, stdout } = run(file, content, "--vertices", "2,3", "--json");
    expect(status).toBe(0);
    expect(errorOf(JSON.parse(stdout), kinked)).toBeLessThan(1e-6);
  });

  it.each([
    ['{"directions": [[1, 0], [1]], "derivatives": [1, 1]}', "differ in length"],
    ['{"directions": [[1, 0]], "derivatives": [1, 1]}', "2 entries for 1"],
    ['{"directions": [[1, 0]]}', "`derivatives` must be"],
  ])("refuses %s", (content, words) => {
    const { status, stderr } = run("samples.json", content, "--vertices", "1,1");
    expect([status, stderr]).toEqual([1, expect.stringContaining(words)]);
  });
});
