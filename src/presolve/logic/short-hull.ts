// Let exactly one of some cases hold, with y_k = 1 in case k. If a form f is at most u_k there, then
//
//     f(x) <= Σ u_k y_k.
//
// This needs no copies of the columns. It is the convex hull where the cases are boxes, and where
// one is a point, as in "off, or else between these limits and at this cost" (Günlük and Linderoth).
// Elsewhere it is a big M, and the disjunction is better left to the search.
import type { Column, Disjunct, Row } from "../../dnf/program.js";
import { addScaled, unitForm, type Affine, type Linear } from "../../model/affine.js";
import type { Origin } from "../../model/model.js";
import { HARMLESS_SHIFT, WIDEST_SPREAD, WIDEST_WHOLE_SPREAD } from "../../numerics/reductions.js";
import { isSafeShift, largestCoefficient, leastCoefficient, rowOn } from "../arithmetic.js";
import { isBinary } from "../reduction.js";
import type { CaseBounds } from "./cases.js";

export interface Case {
  /** 1 in this case and 0 in the others. */
  readonly indicator: Affine;
  readonly rows: Disjunct;
  readonly bounds: CaseBounds;
}

/** sign · form <= limit. The first coefficient of the form is positive. */
export interface Half {
  readonly form: Linear;
  readonly sign: 1 | -1;
  readonly limit: number;
}

export function halvesOf({ indices, coefficients, lower, upper }: Row): Half[] {
  const divisor = indices.length === 1 ? coefficients[0] : Math.sign(coefficients[0]);
  const form = {
    indices,
    coefficients:
      divisor === 1 ? coefficients : coefficients.map((coefficient) => coefficient / divisor),
  };
  const most = (divisor > 0 ? upper : lower) / divisor;
  const least = (divisor > 0 ? lower : upper) / divisor;
  const halves: Half[] = [];
  if (most < Infinity) halves.push({ form, sign: 1, limit: most });
  if (least > -Infinity) halves.push({ form, sign: -1, limit: -least });
  return halves;
}

/** A row that follows from a disjunction, and whether it can stand in for what it came from. */
export interface Stated {
  /** Undefined where it would say nothing. */
  readonly row?: Row;
  readonly isExact: boolean;
  /** It is tighter than a big M from the columns' bounds. */
  readonly isJoint?: boolean;
}

/** Where the indicator is 1, the form has this limit. */
interface Switch {
  readonly indicator: Affine;
  readonly limit: number;
}

/**
 * sign · form <= base + Σ (limit − base) · indicator. Undefined if a limit is infinite, or a
 * coefficient too unlike the form's for an LP.
 */
export function switchedRow(
  { form, sign, limit: base }: Half,
  switches: readonly Switch[],
  origin: Origin,
): Stated | undefined {
  if (!Number.isFinite(base)) return undefined;
  const least = leastCoefficient(form);
  const largest = largestCoefficient(form);
  const coefficients = form.coefficients.map((coefficient) => sign * coefficient);
  let excess: Affine = { indices: form.indices, coefficients, constant: -base };
  let isExact = true;
  for (let k = 0; k < switches.length; k++) {
    const { indicator, limit } = switches[k];
    const step = limit - base;
    const size = Math.abs(step);
    if (size <= HARMLESS_SHIFT * Math.min(least, Math.abs(base))) {
      if (step > 0) excess = { ...excess, constant: excess.constant - step };
      continue;
    }
    if (!(size * WIDEST_SPREAD >= least && size <= WIDEST_WHOLE_SPREAD * largest)) return undefined;
    if (!isSafeShift(limit, 1, step, largest)) return undefined;
    if (indicator.constant !== 0 && !isSafeShift(excess.constant, 1, step, largest))
      return undefined;
    isExact &&= size <= WIDEST_SPREAD * largest;
    excess = addScaled(excess, indicator, -step);
  }
  return { row: rowOn(excess, -Infinity, 0 - excess.constant, { origin }), isExact };
}

const IMPLIED: Stated = { row: undefined, isExact: true, isJoint: false };

/** One side of a form, and the limits that the cases set on it themselves. */
interface Limited {
  readonly form: Linear;
  readonly sign: 1 | -1;
  readonly limits: number[];
  readonly origin: Origin;
}

export class ShortHull {
  private readonly byKey = new Map<number | string, Limited>();
  private readonly byRow = new Map<Row, Limited[]>();
  private readonly stated = new Map<Limited, Stated | undefined>();

  constructor(
    private readonly cases: readonly Case[],
    private readonly columns: readonly Column[],
    private readonly everywhere: CaseBounds,
  ) {
    cases.forEach(({ rows }, k) => {
      for (const row of rows) {
        const sides = halvesOf(row).map(({ form, sign, limit }) => {
          const limited = this.limited(form, sign, row.origin);
          limited.limits[k] = Math.min(limited.limits[k], limit);
          return limited;
        });
        this.byRow.set(row, sides);
      }
    });
  }

  /**
   * Whether the row's bound in each other case is no big M: that case limits the form too, or leaves
   * just one of its columns free.
   */
  isTight(row: Row): boolean {
    return this.byRow
      .get(row)!
      .every(({ form, limits }) =>
        this.cases.every(
          ({ bounds }, k) => limits[k] < Infinity || hasOneFree(form, bounds, this.columns),
        ),
      );
  }

  /** Adds the rows for this one. False if they cannot stand in for it. */
  state(row: Row): boolean {
    return this.byRow.get(row)!.filter((limited) => !this.rowFor(limited)?.isExact).length === 0;
  }

  /** Adds variable bounds for a column that one case fixes, even if only by way of a sum. */
  stateColumn(column: number, origin: Origin): void {
    if (this.hasStated(column + 1) && this.hasStated(-column - 1)) return;
    if (!this.cases.some(({ bounds }) => bounds.fixes(column))) return;
    if (this.cases.some(({ indicator }) => indicator.indices.includes(column))) return;
    this.rowFor(this.limited(unitForm(column), 1, origin));
    this.rowFor(this.limited(unitForm(column), -1, origin));
  }

  get rows(): Stated[] {
    return [...this.stated.values()].filter((stated) => stated !== undefined);
  }

  private hasStated(key: number): boolean {
    const limited = this.byKey.get(key);
    return limited !== undefined && this.stated.has(limited);
  }

  private limited(form: Linear, sign: 1 | -1, origin: Origin): Limited {
    const { indices, coefficients } = form;
    const key =
      indices.length === 1 ? sign * (indices[0] + 1) : `${sign} ${indices} ${coefficients}`;
    let limited = this.byKey.get(key);
    if (!limited) {
      limited = { form, sign, limits: this.cases.map(() => Infinity), origin };
      this.byKey.set(key, limited);
    }
    return limited;
  }

  private rowFor(limited: Limited): Stated | undefined {
    if (!this.stated.has(limited)) this.stated.set(limited, this.build(limited));
    return this.stated.get(limited);
  }

  private build({ form, sign, limits, origin }: Limited): Stated | undefined {
    const { cases } = this;
    const ceiling = this.everywhere.most(form, sign);
    const mosts: number[] = [];
    let narrowed = 0;
    let isWritten = false;
    for (let k = 0; k < cases.length; k++) {
      mosts.push(tighterOf(limits[k], cases[k].bounds.most(form, sign)));
      if (mosts[k] < ceiling) narrowed++;
      isWritten ||= limits[k] < ceiling;
    }
    if (narrowed === 0) return IMPLIED;
    const switches = cases.map(({ indicator }, k) => ({ indicator, limit: mosts[k] })).slice(1);
    const stated = switchedRow({ form, sign, limit: mosts[0] }, switches, origin);
    const isJoint = narrowed > 1 || !isWritten;
    return stated && { row: stated.row, isExact: stated.isExact, isJoint };
  }
}

/** A limit as it was written is preferred to a derived one that is much the same. */
function tighterOf(written: number, derived: number): number {
  return derived < written - HARMLESS_SHIFT * Math.abs(derived) ? derived : written;
}

export function hasOneFree(form: Linear, bounds: CaseBounds, columns: readonly Column[]): boolean {
  const { indices } = form;
  return (
    indices.length === 1 ||
    indices.filter((j) => !bounds.fixes(j) && !isBinary(columns[j])).length <= 1
  );
}

/** A row such as x + y >= 5 has its bound at a corner of the box, and no big M either. */
export function isOneSigned({ coefficients }: Linear): boolean {
  return coefficients.every((coefficient) => coefficient > 0 === coefficients[0] > 0);
}
