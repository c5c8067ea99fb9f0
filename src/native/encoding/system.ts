import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Linear, LpRow } from "../../numerics/linear.js";
import {
  CONSTANT_NOISE,
  CONVERSION_ROUNDING,
  LARGEST_WHOLE,
} from "../../numerics/search-tolerances.js";
import { CONTINUOUS, isReal, type Grids } from "./grid.js";
import { wholeAtMost, wholeBelow, wholeProportions } from "./whole-numbers.js";

/** Σ coefficients[k] · views[k] <= bound, with positive coefficients. */
export interface Inequality {
  readonly views: readonly number[];
  readonly coefficients: readonly number[];
  readonly bound: number;
}

/** Alternatives, each a conjunction, of which at least one holds. */
export type Choice = readonly (readonly Inequality[])[];

/** A form is at least constant + Σ coefficients[k] · views[k], and above that if `isStrict`. */
export interface Underestimate {
  readonly views: number[];
  readonly coefficients: number[];
  readonly constant: number;
  readonly isStrict: boolean;
  /** The size of the terms that make up the constant. */
  readonly size: number;
}

/** The trail's variables. Variable 0 is the constant 1, and column j is variable j + 1. */
export class System {
  /** By view. */
  readonly lower: number[] = [];
  /** By variable: whether it takes whole values only. */
  readonly isDiscrete: boolean[] = [];

  constructor(
    readonly program: DisjunctiveProgram,
    readonly grids: Grids,
  ) {
    this.addVariable(1, 1, true);
    program.columns.forEach((column, j) => {
      const { integer, lower, upper } = column;
      if (grids.units[j] === CONTINUOUS) this.addVariable(lower, upper, false);
      else if (!integer && !isReal(column)) this.addVariable(0, 0, true);
      else {
        const variable = this.addVariable(-Infinity, Infinity, true);
        for (const side of this.sidesOf(
          [{ indices: [j], coefficients: [1], lower, upper }],
          true,
        )) {
          if (Math.abs(side.bound) <= LARGEST_WHOLE) this.lower[side.views[0] ^ 1] = 0 - side.bound;
        }
        if (lower > upper) this.lower.fill(1, 2 * variable);
      }
    });
  }

  addVariable(lower: number, upper: number, isDiscrete: boolean): number {
    this.lower.push(lower + 0, 0 - upper);
    return this.isDiscrete.push(isDiscrete) - 1;
  }

  /** Whether a row bounds one discrete variable, or the sum of two views of such. */
  isUnitRow({ views, coefficients, bound }: Inequality): boolean {
    const last = views.length - 1;
    return (
      (last === 0 || last === 1) &&
      coefficients[0] === 1 &&
      coefficients[last] === 1 &&
      this.isDiscrete[views[0] >> 1] &&
      this.isDiscrete[views[last] >> 1] &&
      Math.abs(bound) <= LARGEST_WHOLE
    );
  }

  sidesOf(rows: readonly LpRow[], keepsFixed = false): Inequality[] {
    const sides: Inequality[] = [];
    for (const row of rows) {
      const { lower, upper } = row;
      if (upper < Infinity) sides.push(this.atMost(this.underestimate(row, 1, keepsFixed), upper));
      if (lower > -Infinity)
        sides.push(this.atMost(this.underestimate(row, -1, keepsFixed), -lower));
    }
    return sides;
  }

  /** Of sign · form. A column lies less than one step above its variable on a grid. */
  underestimate(form: Linear, sign: number, keepsFixed = false): Underestimate {
    const { units, origins } = this.grids;
    const views: number[] = [];
    const coefficients: number[] = [];
    let constant = 0;
    let size = 0;
    let isStrict = false;
    let lastOffset = 0;
    let steps = 0;
    for (let k = 0; k < form.indices.length; k++) {
      const j = form.indices[k];
      const column = this.program.columns[j];
      const isFixed = column.lower === column.upper && !keepsFixed;
      const slope = (sign * form.coefficients[k]) / (units[j] === CONTINUOUS ? 1 : units[j]);
      const offset = slope * (isFixed ? column.lower : origins[j]);
      constant += offset;
      // The origins of a plain difference cancel exactly.
      size += offset === -lastOffset ? -Math.abs(offset) : Math.abs(offset);
      lastOffset = offset === -lastOffset ? 0 : offset;
      if (isFixed) continue;
      views.push(2 * (j + 1) + (slope > 0 ? 0 : 1));
      coefficients.push(Math.abs(slope));
      if (slope > 0 || column.integer || units[j] === CONTINUOUS) continue;
      steps += slope;
      isStrict = true;
    }
    return { views, coefficients, constant: constant + steps, isStrict, size };
  }

  /** In whole numbers with no common divisor wherever that is possible. */
  private atMost(terms: Underestimate, limit: number): Inequality {
    const { views, coefficients, constant, isStrict, size } = terms;
    const rounding = CONVERSION_ROUNDING * (Math.abs(limit) + size);
    const isWhole = views.length > 0 && views.every((view) => this.isDiscrete[view >> 1]);
    const proportions = isWhole ? wholeProportions(coefficients) : undefined;
    if (!proportions) {
      const largest = coefficients.reduce((most, each) => Math.max(most, each), 0) || 1;
      const scaled = coefficients.map((coefficient) => coefficient / largest);
      return { views, coefficients: scaled, bound: (limit - constant + rounding) / largest };
    }
    const { wholes, factor } = proportions;
    let noise = rounding * factor + CONSTANT_NOISE;
    for (let k = 0; k < views.length; k++) {
      const mismatch = Math.abs(wholes[k] - coefficients[k] * factor);
      if (mismatch > 0) noise += mismatch * this.reachOf(views[k]);
    }
    const bound = (isStrict ? wholeBelow : wholeAtMost)((limit - constant) * factor, noise);
    return { views, coefficients: wholes, bound };
  }

  private reachOf(view: number): number {
    const ends = [this.lower[view], this.lower[view ^ 1]].filter(Number.isFinite);
    return Math.max(0, ...ends.map(Math.abs));
  }
}
