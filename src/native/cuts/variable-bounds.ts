import type { LpRow } from "../../lp/simplex.js";
import { ON_BOUND } from "../../numerics/cuts.js";
import type { Implications } from "./implications.js";
import type { LpPoint } from "./lp-point.js";

/** A real column is at most, or at least, `constant + slope · integer`. */
export interface VariableBound {
  readonly integer: number;
  readonly slope: number;
  readonly constant: number;
  /** How far the point is from it. */
  readonly distance: number;
}

/** For each real column, its nearest bounds by an integer, where no plain bound is nearer. */
export class VariableBounds {
  readonly below: (VariableBound | undefined)[];
  readonly above: (VariableBound | undefined)[];
  /** A bound above that is the column's lower bound when the integer is 0, however far it is. */
  readonly switches: (VariableBound | undefined)[];

  constructor(
    private readonly point: LpPoint,
    implications?: Implications,
  ) {
    this.below = new Array(point.columnCount).fill(undefined);
    this.above = this.below.slice();
    this.switches = this.below.slice();
    for (let r = 0; r < point.rows.length; r++) {
      if (point.rows[r].indices.length === 2) this.read(point.rowAt(r));
    }
    for (const binary of point.fractional) {
      if (implications && point.isBinary(binary)) this.readImplied(binary, implications);
    }
  }

  distanceBelow(column: number): number {
    return this.below[column]?.distance ?? this.point.values[column] - this.point.lower[column];
  }

  distanceAbove(column: number): number {
    return this.above[column]?.distance ?? this.point.upper[column] - this.point.values[column];
  }

  private read({ indices, coefficients, lower, upper }: LpRow): void {
    const { isWhole } = this.point;
    const k = isWhole[indices[0]];
    if (isWhole[indices[1]] === k) return;
    const pivot = coefficients[k];
    const slope = -coefficients[1 - k] / pivot;
    this.offer(indices[k], -1, indices[1 - k], slope, (pivot > 0 ? lower : upper) / pivot);
    this.offer(indices[k], 1, indices[1 - k], slope, (pivot > 0 ? upper : lower) / pivot);
  }

  private readImplied(binary: number, implications: Implications): void {
    const { point } = this;
    for (const value of [0, 1] as const) {
      const offer = (column: number, side: number, implied: number, limit: number): void => {
        const slope = value === 1 ? implied - limit : limit - implied;
        if (!(side * implied < side * limit && Number.isFinite(slope))) return;
        this.offer(column, side, binary, slope, value === 1 ? limit : implied);
      };
      for (const { column, lower, upper } of implications.of(binary, value) ?? []) {
        if (point.isWhole[column]) continue;
        offer(column, -1, lower, point.lower[column]);
        offer(column, 1, upper, point.upper[column]);
      }
    }
  }

  private offer(
    column: number,
    side: number,
    integer: number,
    slope: number,
    constant: number,
  ): void {
    if (!Number.isFinite(constant)) return;
    const { values, lower } = this.point;
    const distance = side * (constant + slope * values[integer] - values[column]);
    const bound = { integer, slope, constant, distance };
    const nearest = side > 0 ? this.distanceAbove(column) : this.distanceBelow(column);
    const bounds = side > 0 ? this.above : this.below;
    if (distance < nearest + (bounds[column] ? -ON_BOUND : ON_BOUND)) bounds[column] = bound;
    if (side < 0 || constant > lower[column] || lower[integer] !== 0) return;
    const former = this.switches[column];
    if (!former || values[integer] < values[former.integer]) this.switches[column] = bound;
  }
}
