import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DOMParser } from "linkedom";
import { describe, expect, test } from "vitest";
import { axesOf } from "../../src/plot/plane.js";
import { Slice } from "../../src/plot/slice.js";
import { trace } from "../../src/plot/trace.js";
import { layOut } from "../../src/plot/tree.js";
import { qlac, scratchFolder } from "../support/command.js";
import { modelOf } from "../support/model.js";

const WINDOW = [
  [-2.1, 2.1],
  [-2.2, 2.2],
];
const traced = (text, held = [0, 0]) =>
  trace(new Slice(modelOf(text), { axes: [0, 1], window: WINDOW, held }), undefined);
const lengthOf = (paths) =>
  paths
    .flatMap((path) => path.slice(1).map(([x, y], k) => Math.hypot(x - path[k][0], y - path[k][1])))
    .reduce((sum, step) => sum + step, 0);
const areaOf = ({ size, values }) =>
  (values.filter((value) => value >= 0).length * 4.2 * 4.4) / (size - 1) ** 2;
const rounded = (points) =>
  points.map((point) => point.map((entry) => Math.round(entry * 1e6) / 1e6 + 0)).sort();

describe("a slice", () => {
  test("of a sphere is a circle, and its solutions are the half in the domain", () => {
    const { curves, arcs, domain } = traced(
      "var x[3] in [-2, 2]\nnorm(x) = 1.25\nx_2 >= 0",
      [0, 0, 0.75],
    );
    expect(lengthOf(curves[0])).toBeCloseTo(2 * Math.PI, 2);
    expect(lengthOf(arcs)).toBeCloseTo(Math.PI, 1);
    expect(areaOf(domain)).toBeCloseTo(8, 0);
  });

  test("has isolated solutions only where the curves cross and the rest holds", () => {
    const { points, arcs } = traced(
      "var x, y\nabs(x) + abs(y) = 1.5\nabs(y) = 0.5\nx < 0 or y > 0",
    );
    expect(rounded(points)).toEqual(
      rounded([
        [-1, -0.5],
        [-1, 0.5],
        [1, 0.5],
      ]),
    );
    expect(arcs).toEqual([]);
  });

  test("of integers has lattice points", () => {
    const { points } = traced("var x, y in 0..1\nx != y");
    expect(rounded(points)).toEqual([
      [0, 1],
      [1, 0],
    ]);
  });

  test("of a disjunction has the area of the union", () => {
    const { region } = traced("var x[2]\nx in ball([-1, 0], 1) or x in [0.5, 1.5]^2");
    expect(areaOf(region)).toBeCloseTo(Math.PI + 1, 1);
  });
});

test("axes are named as in a model", () => {
  const model = modelOf("var t, m[2, 0..1]");
  expect(axesOf(model, { x: "m[2, 0]", y: "m_1_1" })).toEqual([3, 2]);
  expect(axesOf(model, { y: "t" })).toEqual([1, 0]);
  expect(() => axesOf(model, { x: "m" })).toThrow("no single variable");
});

test("a parent stands above the middle of its children", () => {
  const nodes = layOut([
    { id: 0, split: "index" },
    { id: 2, parent: 0, split: "space" },
    { id: 1, parent: 0, pruned: "bound" },
    { id: 4, parent: 2, pruned: "solved" },
    { id: 3, parent: 2, pruned: "infeasible" },
  ]);
  expect(nodes.map(({ across, depth }) => [across, depth])).toEqual([
    [1.25, 0],
    [0.5, 1],
    [2, 1],
    [0, 2],
    [1, 2],
  ]);
});

describe("the command", () => {
  const MODEL = "var x, y in [-2, 2]\nabs(x) + abs(y) = 1 and x <= y\nmaximize 2*x + y";
  const textsOf = (svg) =>
    [...new DOMParser().parseFromString(svg, "image/svg+xml").querySelectorAll("text")].map(
      (each) => each.textContent,
    );

  test("draws the plane, and keeps the model's text as text", () => {
    const cwd = scratchFolder({ "model.qla": MODEL });
    expect(qlac(["plot", "model.qla", "-o", "out.svg"], { cwd }).status).toBe(0);
    const svg = readFileSync(join(cwd, "out.svg"), "utf8");
    expect(svg).not.toContain("<=");
    expect(textsOf(svg)).toEqual(
      expect.arrayContaining(["solution set", "abs(x) + abs(y) = 1 and x <= y", "optimum, 1.5"]),
    );
  });

  test("draws the tree of an infeasible model", () => {
    const input = "var x, y in [-1, 1]\nabs(x) = 1; abs(y) = 1\nabs(x + y) <= 0.5\nabs(x - y) <= 1";
    const { status, stdout } = qlac(["plot", "-", "--tree"], { input });
    expect(status).toBe(0);
    expect(textsOf(stdout)).toContain("Status: infeasible");
    expect(stdout).toMatch(/pruned: /);
  });
});
