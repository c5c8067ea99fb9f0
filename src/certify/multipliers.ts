// From an LP's multipliers, which are doubles, to integers that the checker accepts.
import { Dictionary } from "../lp/exact/dictionary.js";
import type { Affine } from "../model/affine.js";
import { lcm } from "../model/fraction.js";
import { CANCELLED } from "../numerics/proof-tolerances.js";
import { EPSILON } from "../numerics/tolerances.js";
import { sideFor, type Inequality } from "./atoms.js";

/** Σ weights[r] · rows[r], with weights that are not negative. */
export interface Combination {
  readonly rows: readonly Inequality[];
  readonly weights: readonly number[];
}

const FULL_PRECISION = 2 ** 60;
/** Roundings in making a row, a product and a limit, beside those of adding up. */
const ROUNDINGS = 12;

/** A sum of rows in doubles, with the size of what went into each column. */
export class Remainder {
  readonly sums: Float64Array;
  readonly sizes: Float64Array;
  readonly columns: number[] = [];
  constant = 0;
  private constantSize = 0;
  private count = 0;

  constructor(columnCount: number) {
    this.sums = new Float64Array(columnCount);
    this.sizes = new Float64Array(columnCount);
  }

  start({ rows, weights }: Combination): void {
    for (const column of this.columns) this.sums[column] = this.sizes[column] = 0;
    this.columns.length = this.constant = this.constantSize = this.count = 0;
    for (let r = 0; r < rows.length; r++) this.add(rows[r], weights[r]);
  }

  add({ indices, coefficients, constant }: Affine, weight: number): void {
    const { sums, sizes, columns } = this;
    if (weight === 0) return;
    this.count++;
    this.constant += weight * constant;
    this.constantSize += Math.abs(weight * constant);
    for (let k = 0; k < indices.length; k++) {
      const column = indices[k];
      const term = weight * coefficients[k];
      if (sizes[column] === 0) columns.push(column);
      sums[column] += term;
      sizes[column] += Math.abs(term) + Number.MIN_VALUE;
    }
  }

  isCancelled(column: number): boolean {
    return Math.abs(this.sums[column]) <= CANCELLED * this.sizes[column];
  }

  /** Its greatest value over a box, roughly. A column that has cancelled counts for nothing. */
  greatest(limits: Float64Array): number {
    let total = this.constant;
    for (const column of this.columns) {
      const sum = this.sums[column];
      const limit = limits[sideFor(column, sum)];
      if (limit < Infinity || !this.isCancelled(column)) total += Math.abs(sum) * limit;
    }
    return total;
  }

  /** Whether the exact sum is negative all over the box, whatever rounding has done. */
  isSurelyNegative(limits: Float64Array): boolean {
    const share = (this.count + this.columns.length + ROUNDINGS) * EPSILON;
    let total = this.constant + share * this.constantSize;
    for (const column of this.columns) {
      const sum = this.sums[column];
      const error = share * this.sizes[column];
      const near = limits[sideFor(column, sum)];
      const far = Math.abs(sum) > error ? 0 : limits[sideFor(column, sum) ^ 1];
      total += Math.abs(sum) * near + 2 * error * (Math.abs(near) + Math.abs(far));
    }
    return total < 0;
  }

  /** As few digits as the contradiction's margin allows, if doubles can show that they do. */
  shortMultipliers(combination: Combination, limits: Float64Array): number[] | undefined {
    const { rows, weights } = combination;
    this.start(combination);
    const margin = -this.greatest(limits);
    if (!(margin > 0)) return undefined;
    let reach = 0;
    let finest = 0;
    for (const { indices, coefficients, constant, scale } of rows) {
      let own = Math.abs(constant);
      for (let k = 0; k < indices.length; k++) {
        const ends = Math.max(
          Math.abs(limits[2 * indices[k]]),
          Math.abs(limits[2 * indices[k] + 1]),
        );
        own += Math.abs(coefficients[k]) * (ends < Infinity ? ends : 1);
      }
      reach += scale * own;
      finest = Math.max(finest, scale);
    }
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight), 0);
    const factor = Math.max(reach / margin, finest / heaviest);
    const wholes = rows.map(({ scale }, r) => Math.round((factor * weights[r]) / scale));
    this.start({ rows, weights: rows.map(({ scale }, r) => wholes[r] * scale) });
    return this.isSurelyNegative(limits) ? wholes : undefined;
  }

  /**
   * With all their digits. A column that lacks a bound, and has cancelled in doubles, must cancel
   * exactly: each is an equation that is solved for one of the multipliers.
   */
  exactMultipliers(combination: Combination, limits: Float64Array): bigint[] {
    const { rows, weights } = combination;
    this.start(combination);
    const heaviest = weights.reduce((most, weight) => Math.max(most, weight), Number.MIN_VALUE);
    const finest = rows.reduce((most, { divisor }) => (divisor > most ? divisor : most), 1n);
    const rounded = rows.map(
      ({ divisor }, r) =>
        (BigInt(Math.round((weights[r] / heaviest) * FULL_PRECISION) || 0) * finest) / divisor,
    );
    const dictionary = new Dictionary([], []);
    const { lines } = dictionary;
    lines.clear();
    for (const column of this.columns) {
      const isOpen = limits[2 * column] === Infinity || limits[2 * column + 1] === Infinity;
      if (isOpen && this.isCancelled(column))
        lines.set(-1 - column, { terms: new Map(), bottom: 1n });
    }
    rows.forEach(({ exact }, r) =>
      exact.columns.forEach((j, k) => lines.get(-1 - j)?.terms.set(r, exact.coefficients[k])),
    );
    const length = (equation: number): number => lines.get(equation)!.terms.size;
    for (const equation of [...lines.keys()].sort((a, b) => length(a) - length(b))) {
      const free = [...lines.get(equation)!.terms.keys()];
      if (free.length === 0) continue;
      dictionary.pivot(
        equation,
        free.reduce((best, r) => (weights[r] > weights[best] ? r : best)),
      );
      for (const { terms } of lines.values()) terms.delete(equation);
    }
    const common = [...lines.values()].reduce((all, { bottom }) => lcm(all, bottom), 1n);
    return rounded.map((multiplier, r) => {
      const line = lines.get(r);
      if (!line) return multiplier * common;
      let sum = 0n;
      for (const [other, factor] of line.terms) sum += factor * rounded[other];
      return sum * (common / line.bottom);
    });
  }
}
