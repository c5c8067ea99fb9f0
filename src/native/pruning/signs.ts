// The two sign tests on f = max − b, which is convex. It is negative on a cell if it is so at the
// vertices. That it is positive on a cell takes a convex program: |x| − 1 is positive at both ends
// of [−5, 5], and has two roots between them.
import type { FormBound } from "../../dnf/forms.js";
import type { LpRow } from "../../lp/simplex.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import { dot, type Linear } from "../../model/affine.js";
import { piecesOfEquations } from "../relaxation/equations.js";
import type { Slot } from "../core/node.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";
import { SIGN_MARGIN } from "../../numerics/search-tolerances.js";
import { splitsSpace } from "../options.js";
import { SimplexCells, type SimplexCell } from "../branching/simplex-cell.js";

/** The cell of a node: a box, and perhaps a simplex in some of its columns. */
class Cell {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly axisOf: ReadonlyMap<number, number>;

  constructor(
    { lp }: FocusNode,
    columnCount: number,
    private readonly simplex: SimplexCell | undefined,
  ) {
    this.lower = new Float64Array(columnCount).map((_, j) => lp.lower(j));
    this.upper = new Float64Array(columnCount).map((_, j) => lp.upper(j));
    this.axisOf = new Map(simplex?.axes.map((column, axis) => [column, axis]));
  }

  centre(): Float64Array {
    const { lower, upper, simplex } = this;
    const centre = lower.map((from, j) =>
      upper[j] - from < Infinity ? (from + upper[j]) / 2 : Math.min(Math.max(0, from), upper[j]),
    );
    simplex?.axes.forEach((column, axis) => {
      const { vertices } = simplex;
      centre[column] = vertices.reduce((sum, vertex) => sum + vertex[axis], 0) / vertices.length;
    });
    return centre;
  }

  /** Whether sign · form stays below sign · limit at every vertex. */
  fallsShort({ indices, coefficients }: Linear, sign: 1 | -1, limit: number): boolean {
    if (!Number.isFinite(limit)) return false;
    const vertices = this.simplex?.vertices ?? [[]];
    return vertices.every((vertex) => {
      let [sum, size] = [0, 1];
      for (let k = 0; k < indices.length; k++) {
        const axis = this.axisOf.get(indices[k]);
        const slope = sign * coefficients[k];
        const term =
          slope *
          (axis === undefined ? (slope > 0 ? this.upper : this.lower)[indices[k]] : vertex[axis]);
        sum += term;
        size += Math.abs(term);
      }
      return sum < sign * limit - SIGN_MARGIN * size;
    });
  }

  excludes(rows: readonly LpRow[]): boolean {
    const { lower, upper, simplex } = this;
    const facets = (simplex?.weights ?? []).map((weight) => ({
      ...weight,
      lower: -weight.constant - SIGN_MARGIN,
      upper: Infinity,
    }));
    const cost = new Float64Array(lower.length);
    return (
      new SparseSimplex({ cost, lower, upper, rows: [...rows, ...facets] }).solve() === "infeasible"
    );
  }
}

/** Where space is split: the sign tests, and the simplices if those are the cells. */
export function cellPlugins(setting: Setting): Plugin[] | false {
  if (!splitsSpace(setting.options)) return false;
  if (setting.options.cell === "box") return [signTests(setting)];
  const simplices = new SimplexCells(setting);
  return [signTests(setting, simplices.slot), simplices];
}

function signTests(setting: Setting, simplex?: Slot<SimplexCell>): Plugin {
  const { table, indexSets } = setting;
  const equations = piecesOfEquations(setting).map((pieces) =>
    pieces.map((v) => ({
      ...table.formOf(v),
      lower: table.lower[v],
      upper: table.upper[v],
      length: indexSets.lengths[v],
    })),
  );

  /** A piece that stays below b cannot be the active one, so it goes even if the others remain. */
  function testNegative(node: FocusNode, cell: Cell): void {
    const isOutOfReach = ({ variable, lower, upper }: FormBound): boolean =>
      cell.fallsShort(table.formOf(variable), 1, lower) ||
      cell.fallsShort(table.formOf(variable), -1, upper);
    for (let d = 0; d < indexSets.count && !node.isPruned; d++) {
      const alive = indexSets.aliveOf(d);
      const lost = alive.filter((disjunct) => indexSets.bounds[disjunct].some(isOutOfReach));
      if (lost.length === alive.length) node.prune("negativeSign");
      else for (const disjunct of lost) node.apply({ kind: "drop", disjunct });
    }
  }

  /** Only the equation that is highest at the centre is tried; the node's LP catches the others. */
  function testPositive(node: FocusNode, cell: Cell): void {
    const centre = cell.centre();
    let highest: readonly LpRow[] | undefined;
    let most = 0;
    for (const pieces of equations) {
      for (const piece of pieces) {
        const value = dot(piece, centre);
        const excess = Math.max(piece.lower - value, value - piece.upper) / piece.length;
        if (excess > most) [highest, most] = [pieces, excess];
      }
    }
    if (highest && cell.excludes(highest)) node.prune("positiveSign");
  }

  return {
    tighten(node) {
      const cell = new Cell(node, table.columnCount, simplex && node.read(simplex));
      testNegative(node, cell);
      if (!node.isPruned) testPositive(node, cell);
    },
  };
}
