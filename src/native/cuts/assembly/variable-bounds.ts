import { ON_BOUND } from "../../../numerics/cuts";
import { Implications } from "./implications";
import { LpPoint } from "./lp-point";

/** A real column is at most, or at least, `constant + slope · integer`. */
export class VariableBound {
  constructor(
    public integer: i32,
    public slope: f64,
    public constant: f64,
    /** How far the point is from it. */
    public distance: f64,
  ) {}
}

type ByColumn = StaticArray<VariableBound | null>;

/** For each real column, its nearest bounds by an integer, where no plain bound is nearer. */
export class VariableBounds {
  below: ByColumn;
  above: ByColumn;
  /** A bound above that is the column's lower bound when the integer is 0, however far it is. */
  switches: ByColumn;

  constructor(
    private point: LpPoint,
    implications: Implications,
  ) {
    this.below = new StaticArray<VariableBound | null>(point.columnCount);
    this.above = new StaticArray<VariableBound | null>(point.columnCount);
    this.switches = new StaticArray<VariableBound | null>(point.columnCount);
    for (let r = 0; r < point.rowCount; r++) if (point.rows.lengthOf(r) === 2) this.read(r);
    for (let k = 0; k < point.fractional.length; k++) {
      const binary = point.fractional[k];
      if (point.isBinary(binary)) this.readImplied(binary, implications);
    }
  }

  /** The bound from which `sign · variable` rises, if an integer moves it. */
  @inline startOf(variable: i32, sign: f64): VariableBound | null {
    return variable < this.point.columnCount
      ? (sign > 0 ? this.below : this.above)[variable]
      : null;
  }

  /** How far `sign · variable` is above that bound, or else above its plain one. */
  distanceOf(variable: i32, sign: f64): f64 {
    const bound = this.startOf(variable, sign);
    const point = this.point;
    return bound ? bound.distance : sign * (point.values[variable] - point.startOf(variable, sign));
  }

  private read(row: i32): void {
    const point = this.point;
    const index = point.rows.index;
    const first = point.rows.start[row];
    const k = point.isWhole[index[first]];
    if (point.isWhole[index[first + 1]] === k) return;
    const real = first + k;
    const whole = first + 1 - k;
    const pivot = point.rows.value[real];
    const slope = -point.rows.value[whole] / pivot;
    for (let sign: f64 = 1; sign >= -1; sign -= 2) {
      const constant = point.startOf(point.columnCount + row, sign * pivot) / pivot;
      this.offer(index[real], sign, index[whole], slope, constant);
    }
  }

  private readImplied(binary: i32, implications: Implications): void {
    const point = this.point;
    for (let value = 0; value <= 1; value++) {
      const all = implications.of(binary, value);
      for (let k = 0; k < all.length; k++) {
        const column = all[k].column;
        for (let sign: f64 = 1; sign >= -1 && !point.isWhole[column]; sign -= 2) {
          const implied = sign > 0 ? all[k].lower : all[k].upper;
          const limit = point.startOf(column, sign);
          const slope = value === 1 ? implied - limit : limit - implied;
          if (!(sign * implied > sign * limit && isFinite(slope))) continue;
          this.offer(column, sign, binary, slope, value === 1 ? limit : implied);
        }
      }
    }
  }

  /** With the sign 1 it is a bound from below. */
  private offer(column: i32, sign: f64, integer: i32, slope: f64, constant: f64): void {
    if (!isFinite(constant)) return;
    const values = this.point.values;
    const lower = this.point.lower;
    const distance = sign * (values[column] - constant - slope * values[integer]);
    const bound = new VariableBound(integer, slope, constant, distance);
    const bounds = sign > 0 ? this.below : this.above;
    const nearest = this.distanceOf(column, sign);
    if (distance < nearest + (bounds[column] ? -ON_BOUND : ON_BOUND)) bounds[column] = bound;
    if (sign > 0 || constant > lower[column] || lower[integer] !== 0) return;
    const former = this.switches[column];
    if (!former || values[integer] < values[former.integer]) this.switches[column] = bound;
  }
}
