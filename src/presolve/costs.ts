import type { Affine } from "../model/affine.js";
import { HARMLESS_SHIFT, WIDEST_SPREAD } from "../numerics/reductions.js";
import { largestCoefficient, leastCoefficient, replaceTerm } from "./arithmetic.js";

/** An objective in which columns are replaced, each at the price of its own terms only. */
export class Costs {
  private readonly byColumn = new Map<number, number>();
  private constant: number;
  private least: number;

  constructor(objective: Affine) {
    objective.indices.forEach((j, k) => this.byColumn.set(j, objective.coefficients[k]));
    this.constant = objective.constant;
    this.least = leastCoefficient(objective);
  }

  has(column: number): boolean {
    return this.byColumn.has(column);
  }

  /** False, with no change, if rounding would spoil it: a penalty drowns the costs that it is spread over. */
  replace(column: number, value: Affine): boolean {
    const { byColumn } = this;
    const cost = byColumn.get(column);
    if (cost === undefined) return true;
    const shift = cost * value.constant;
    const isWhole = Number.isSafeInteger(shift) && value.coefficients.every(Number.isInteger);
    if (!isWhole && Number.EPSILON * Math.abs(shift) > HARMLESS_SHIFT) return false;
    const largest = Math.abs(cost) * largestCoefficient(value);
    if (byColumn.size > 1 && largest > WIDEST_SPREAD * this.least) return false;
    const touched = [column, ...value.indices.filter((j) => byColumn.has(j))];
    const form = replaceTerm(this.termsOf(touched), column, value);
    if (!form) return false;
    for (const j of touched) byColumn.delete(j);
    form.indices.forEach((j, k) => byColumn.set(j, form.coefficients[k]));
    this.constant += shift;
    this.least = Math.min(this.least, leastCoefficient(form));
    return true;
  }

  get objective(): Affine {
    return this.termsOf([...this.byColumn.keys()]);
  }

  private termsOf(columns: number[]): Affine {
    const indices = columns.sort((j, k) => j - k);
    return {
      indices,
      coefficients: indices.map((j) => this.byColumn.get(j)!),
      constant: this.constant,
    };
  }
}
