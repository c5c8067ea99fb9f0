// The one step of arithmetic. Rows that are not negative, times multipliers that are not negative,
// add up to a form that is not negative. If that form is negative all over a box, the rows have no
// point in the box. The multipliers need not cancel any column, so short ones will do.
import { isBelow, lcm, type Fraction } from "../model/fraction.js";
import type { Row } from "./row.js";

/** Past this common denominator, a term is rounded up, which can only make a proof fail. */
const LONGEST_DENOMINATOR = 1n << 4096n;

/** The side of a column that a row of one column bounds: 2j for the lower, and 2j + 1 for the upper. */
export function sideOf({ columns, coefficients }: Row): number {
  return 2 * columns[0] + Number(coefficients[0] < 0n);
}

export class Box {
  /** By side: the most that −x, or x, can be. The fractions need not be in lowest terms. */
  readonly limits: (Fraction | undefined)[];
  private readonly sums: bigint[];

  constructor(columnCount: number) {
    this.limits = new Array(2 * columnCount).fill(undefined);
    this.sums = new Array(columnCount).fill(0n);
  }

  /** By a row of one column. */
  narrow(row: Row): void {
    const [side, [coefficient]] = [sideOf(row), row.coefficients];
    const limit = { top: row.constant, bottom: coefficient < 0n ? -coefficient : coefficient };
    const former = this.limits[side];
    if (!former || isBelow(limit, former)) this.limits[side] = limit;
  }

  /** `bounds` are rows of one column, which narrow the box for this question alone. */
  excludes(rows: readonly Row[], multipliers: readonly bigint[], bounds: readonly Row[]): boolean {
    const former = bounds.map((row) => this.limits[sideOf(row)]);
    for (const row of bounds) this.narrow(row);
    const greatest = this.greatestValue(rows, multipliers);
    bounds.forEach((row, k) => (this.limits[sideOf(row)] = former[k]));
    if (greatest === undefined || greatest > 0n) return false;
    return greatest < 0n || rows.some(({ isStrict }, r) => isStrict && multipliers[r] > 0n);
  }

  /** Of the sum over the box, times a positive number; undefined if it has none. */
  private greatestValue(rows: readonly Row[], multipliers: readonly bigint[]): bigint | undefined {
    const { sums, limits } = this;
    const touched: number[] = [];
    let [top, bottom] = [0n, 1n];
    for (let r = 0; r < rows.length; r++) {
      const { columns, coefficients, constant } = rows[r];
      const multiplier = multipliers[r];
      top += multiplier * constant;
      for (let k = 0; k < columns.length; k++) {
        const column = columns[k];
        if (sums[column] === 0n) touched.push(column);
        sums[column] += multiplier * coefficients[k];
      }
    }
    let isBounded = true;
    for (const column of touched) {
      const sum = sums[column];
      if (sum === 0n) continue;
      sums[column] = 0n;
      const limit = limits[2 * column + Number(sum > 0n)];
      if (!limit) {
        isBounded = false;
        continue;
      }
      if (bottom % limit.bottom !== 0n && bottom < LONGEST_DENOMINATOR) {
        const common = lcm(bottom, limit.bottom);
        [top, bottom] = [top * (common / bottom), common];
      }
      const term = (sum > 0n ? sum : -sum) * limit.top * bottom;
      top += limit.bottom === 1n ? term : term / limit.bottom + BigInt(term % limit.bottom > 0n);
    }
    return isBounded ? top : undefined;
  }
}
