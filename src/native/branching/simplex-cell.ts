import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { addScaled, scale, valueAt, type Affine, type Linear } from "../../model/affine.js";
import { fail } from "../../syntax/diagnostic.js";
import { Slot } from "../core/node.js";
import type { Child, FocusNode, Plugin, Setting, Split } from "../core/plugin.js";
import { rootRelaxation } from "../core/root-lp.js";
import { columnsOfViolated, splitBox, splitRange } from "./box.js";

/** An edge shorter than this, relative to its place, is not cut. */
const SHORTEST_EDGE = 1e-8;
/** The first simplex is this much wider than the LPs say, relative to its place. */
const PADDING = 1e-9;
/** A cell has a vertex for each axis, and halving its size takes a split for each of its edges. */
const MOST_AXES = 200;

export interface SimplexCell {
  /** The columns in which it lies. */
  readonly axes: readonly number[];
  /** Each has a value for each axis. */
  readonly vertices: readonly (readonly number[])[];
  /** The barycentric coordinates: each is 1 at its own vertex and 0 at the others. */
  readonly weights: readonly Affine[];
}

/** Cells that are simplices, each bisected at the midpoint of its longest edge. */
export class SimplexCells implements Plugin {
  readonly staysOnThread = true;
  readonly slot: Slot<SimplexCell>;

  constructor(private readonly setting: Setting) {
    this.slot = new Slot(enclosingSimplex(setting));
  }

  splitCell(node: FocusNode): Split | undefined {
    const { setting } = this;
    const { lp, point } = node;
    const cell = node.read(this.slot);
    const isOpenInteger = (j: number): boolean =>
      setting.program.columns[j].integer && lp.lower(j) < lp.upper(j);
    const integer = columnsOfViolated(setting, node).find(isOpenInteger);
    if (integer !== undefined) {
      const below = Math.min(
        Math.max(Math.floor(point[integer]), lp.lower(integer)),
        lp.upper(integer) - 1,
      );
      return splitRange("space", integer, below, below + 1, point[integer] > below + 0.5);
    }
    if (cell.axes.length === 0) return splitBox(setting, node);
    const edge = longestEdge(cell);
    if (!edge) return undefined;
    const [near, far] = edge.sort(
      (a, b) => valueAt(cell.weights[b], point) - valueAt(cell.weights[a], point),
    );
    return { kind: "space", children: [this.half(cell, near, far), this.half(cell, far, near)] };
  }

  /** The half in which the kept vertex outweighs the one that moves to the midpoint. */
  private half({ axes, vertices, weights }: SimplexCell, kept: number, moved: number): Child {
    const midpoint = vertices[kept].map((value, axis) => (value + vertices[moved][axis]) / 2);
    const lead = addScaled(weights[kept], weights[moved], -1);
    const value: SimplexCell = {
      axes,
      vertices: vertices.with(moved, midpoint),
      weights: weights.with(kept, lead).with(moved, scale(weights[moved], 2)),
    };
    const row = { ...lead, lower: -lead.constant, upper: Infinity };
    return {
      changes: [
        { kind: "row", row },
        { kind: "slot", slot: this.slot, value },
      ],
    };
  }
}

function longestEdge({ vertices }: SimplexCell): [number, number] | undefined {
  let longest: [number, number] | undefined;
  let most = (SHORTEST_EDGE * (1 + Math.hypot(...vertices[0]))) ** 2;
  for (let a = 0; a < vertices.length; a++) {
    for (let b = 0; b < a; b++) {
      const squared = vertices[a].reduce(
        (sum, value, axis) => sum + (value - vertices[b][axis]) ** 2,
        0,
      );
      if (squared > most) [longest, most] = [[a, b], squared];
    }
  }
  return longest;
}

/** The model's real variables on which a disjunction depends, also through a maximum or a curve. */
function axesOf({ program }: Setting): number[] {
  const { columns, curves, disjunctions, variableCount } = program;
  const argumentsOf = new Map(curves.map((curve) => [curve.column, curve.arguments]));
  const used = new Set(
    disjunctions.flatMap(({ disjuncts }) => disjuncts.flat().flatMap((row) => row.indices)),
  );
  for (const column of used) {
    for (const { indices } of columns[column].maximumOf ?? argumentsOf.get(column) ?? []) {
      for (const j of indices) used.add(j);
    }
  }
  const isAxis = (j: number): boolean =>
    j < variableCount && !columns[j].integer && columns[j].lower < columns[j].upper;
  return [...used].filter(isAxis).sort((a, b) => a - b);
}

/** The corner x >= l, Σ (x − l) <= size, fitted to the root's relaxation by LP. */
function enclosingSimplex(setting: Setting): SimplexCell {
  const axes = axesOf(setting);
  const { columns } = setting.program;
  if (axes.length > MOST_AXES) {
    const message = `--cell simplex takes up to ${MOST_AXES} variables, and the disjunctions use ${axes.length}`;
    fail("simplex-too-large", message, undefined, "use --cell box");
  }
  const lp = new SparseSimplex(rootRelaxation(setting));
  const least = ({ indices, coefficients }: Linear): number => {
    const cost = new Float64Array(lp.columnCount);
    indices.forEach((j, k) => (cost[j] = coefficients[k]));
    lp.setCost(cost);
    const status = lp.solve();
    // Any simplex encloses an empty relaxation.
    if (status === "infeasible") return 0;
    return status === "optimal"
      ? lp.provenBound() - PADDING * (1 + Math.abs(lp.objective))
      : -Infinity;
  };
  const corner = axes.map((j) => {
    const [lowest, highest] = [1, -1].map((sign) => least({ indices: [j], coefficients: [sign] }));
    if (lowest + highest > -Infinity) return lowest;
    const message = `--cell simplex needs a bounded domain, and ${columns[j].name} is unbounded`;
    return fail(
      "simplex-unbounded",
      message,
      columns[j].origin.span,
      "give it bounds, or use --cell box",
    );
  });
  const downhill = { indices: axes, coefficients: axes.map(() => -1) };
  const top = -least(downhill);
  const size = top - corner.reduce((sum, value) => sum + value, 0) || 1;
  return {
    axes,
    vertices: [corner, ...corner.map((value, axis) => corner.with(axis, value + size))],
    weights: [
      { ...downhill, constant: top },
      ...axes.map((j, axis) => ({ indices: [j], coefficients: [1], constant: -corner[axis] })),
    ].map((weight) => scale(weight, 1 / size)),
  };
}
