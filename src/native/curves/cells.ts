import { isConvex } from "../../convex/function.js";
import type { Curve } from "../../dnf/program.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { Cell } from "./cell.js";
import { isConvexSide } from "./enclosure.js";
import { Hypograph } from "./hypograph.js";
import type { Miss } from "./miss.js";

/** The curves that a point misses: on a side where cuts alone will mend that, and on any other. */
export interface Misses {
  readonly all: readonly Miss[];
  readonly convex: readonly Miss[];
  readonly hard: readonly Miss[];
}

/** Whether it is a maximum over a continuum of indices, which can be split as well as its cell. */
export function hasOwnIndex({ shape }: Curve): boolean {
  return shape.kind === "norm" || shape.kind === "supremum";
}

/** Whether it has a side that tangents may not be able to enforce. */
export function mayNeedSplits({ hypograph, shape }: Curve): boolean {
  return hypograph || !isConvex(shape);
}

/** Whether the curve's slope is infinite where its argument is zero, though its value is not. */
export function isRoot({ shape }: Curve): boolean {
  return (
    shape.kind === "negativeSqrt" ||
    (shape.kind === "power" && shape.exponent > 0 && shape.exponent < 1)
  );
}

/** The cells of a program's curves. */
export class Cells {
  /** Those whose size matters to the relaxation. */
  readonly kept: Cell[] = [];
  /** With those of the convex curves that pass bounds on, and cost the LP no row. */
  readonly all: Cell[] = [];
  readonly hypographs = new Map<Curve, Hypograph>();
  readonly hasGeneralShapes: boolean;
  /** Whether some curve's own index set may be split. */
  readonly hasOwnIndices: boolean;
  private readonly byColumn = new Map<number, Cell>();

  constructor({ program: { curves }, table, options }: Setting) {
    const isKept = (curve: Curve): boolean => mayNeedSplits(curve) || isRoot(curve);
    for (const curve of curves.some(isKept) ? curves : []) {
      if (!isKept(curve) && curve.arguments.some(({ indices }) => indices.length !== 1)) continue;
      const cell = new Cell(curve, table);
      this.byColumn.set(curve.column, cell);
      this.all.push(cell);
      if (isKept(curve)) this.kept.push(cell);
      if (curve.hypograph && isConvex(curve.shape)) {
        this.hypographs.set(curve, new Hypograph(cell, curve.shape, options));
      }
    }
    this.hasOwnIndices = [...this.hypographs.keys()].some(hasOwnIndex);
    this.hasGeneralShapes = curves.some(({ shape }) => !isConvex(shape));
  }

  of(curve: Curve): Cell {
    return this.byColumn.get(curve.column)!;
  }

  ofColumn(column: number): Cell | undefined {
    return this.byColumn.get(column);
  }

  sort({ lp, point }: FocusNode, all: readonly Miss[]): Misses {
    const [convex, hard] = [new Array<Miss>(), new Array<Miss>()];
    for (const miss of all) {
      const { curve, excess } = miss;
      const isEasy = isConvex(curve.shape)
        ? excess < 0
        : isConvexSide(this.of(curve), lp, point, -Math.sign(excess));
      (isEasy || miss.cut ? convex : hard).push(miss);
    }
    return { all, convex, hard };
  }
}
