// From a point in doubles to one in fractions: the same choices, and the vertex of their LP.
import { fraction, isBelow, minus, ofDecimal, type Fraction } from "../model/fraction.js";
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import { objectiveAt, truthsAt, type Point } from "../verify/point.js";
import { rowOf, valueOf, type Row } from "../verify/row.js";
import type { Literal } from "../verify/atoms.js";
import type { Statement } from "../verify/statement.js";
import { boundedSide, inequalityOf, valueAt, type Atoms, type Inequality } from "./atoms.js";
import { pointOf, solveExactly } from "./exact-lp.js";
import type { Formula, Miss } from "./formula.js";
import { Relaxation } from "./relaxation.js";
import { intersection } from "./vertex.js";

/** Many a vertex is its doubles, rounded to this many decimals. */
const DECIMALS = 7;

/** Rows with this share of all the entries of a square matrix fill it up when they are eliminated. */
const FULL_SHARE = 0.15;

function isFull(rows: readonly Inequality[], columnCount: number): boolean {
  const entries = rows.reduce((count, { indices }) => count + indices.length, 0);
  return entries >= FULL_SHARE * columnCount ** 2;
}

/** The tight ones come first, and of those the short ones. */
export function byTightness(
  rows: readonly Inequality[],
  point: ArrayLike<number>,
): { tight: Inequality[]; loose: Inequality[] } {
  const isTight = (row: Inequality): boolean =>
    valueAt(row, point) <= NEAR_ENOUGH * Math.max(1, Math.abs(row.constant));
  const tight = rows.filter(isTight).sort((a, b) => a.indices.length - b.indices.length);
  return { tight, loose: rows.filter((row) => !isTight(row)) };
}

/** The best point that satisfies the model exactly. */
export class Solutions {
  point: Point | undefined;
  /** Of the minimised objective. */
  value: Fraction | undefined;
  ray: readonly bigint[] | undefined;
  /** Grows as the objective falls. */
  readonly gain: Inequality;

  constructor(
    private readonly statement: Statement,
    private readonly atoms: Atoms,
    private readonly formula: Formula,
  ) {
    const terms = new Map(
      [...statement.objective.terms].map(([j, c]) => [j, fraction(-c.top, c.bottom)]),
    );
    this.gain = inequalityOf(rowOf({ terms, constant: fraction(0n) }, statement.isInteger), 0);
  }

  /** Whether it gave a better point. */
  tryNear(given: Float64Array, deadline: number): boolean {
    const values = given.map((value, j) =>
      this.statement.isInteger[j] ? Math.round(value) : value,
    );
    if (!values.every(Number.isFinite)) return false;
    const rows = [...this.fixings(values), ...this.chosenRows(this.formula.missesAt(values))];
    const vertex = this.vertexOf(rows, deadline) ?? values;
    const rounded = pointOf(Array.from(vertex, (value) => ofDecimal(value.toFixed(DECIMALS))));
    const exact = rows.map((row) => row.exact);
    const fits = ({ values, denominator }: Point): boolean =>
      exact.every((row) => valueOf(row, values, denominator) >= 0n);
    const isUnmoved = (value: number): boolean =>
      Math.abs(Number(value.toFixed(DECIMALS)) - value) <=
      NEAR_ENOUGH ** 2 * Math.max(1, Math.abs(value));
    if (vertex.every(isUnmoved) && fits(rounded)) return this.offer(rounded);
    const { tight, loose } = byTightness(rows, vertex);
    if (isFull(tight, values.length)) {
      const corner = intersection(
        tight.map((row) => row.exact),
        values.length,
      );
      if (fits(corner)) return this.offer(corner);
    }
    for (const taken of [tight, [...tight, ...loose]]) {
      const outcome = solveExactly(
        values.length,
        taken.map((row) => row.exact),
        undefined,
        deadline,
      );
      if (outcome?.status !== "optimal") return false;
      if (fits(outcome.point)) return this.offer(outcome.point);
    }
    return false;
  }

  /** For a point that meets the statement's demands. Whether it is better. */
  offer(given: Point): boolean {
    const point = this.withTrueFunctions(given);
    const value = objectiveAt(this.statement, point);
    if (this.value && !isBelow(value, this.value)) return false;
    [this.point, this.value] = [point, value];
    return true;
  }

  /** The rows of the least violated way of each `or` that is needed. */
  private chosenRows(miss: Miss): Inequality[] {
    const rows: Inequality[] = [];
    const nearestWay = (or: Literal): Literal | undefined =>
      this.formula
        .partsOf(or)
        .reduce<Literal | undefined>(
          (best, way) => (best && miss(best) <= miss(way) ? best : way),
          undefined,
        );
    this.formula.walk(nearestWay, (literal) => rows.push(this.atoms.inequality(literal)));
    return rows;
  }

  private fixings(values: Float64Array): Inequality[] {
    const { isInteger } = this.statement;
    return isInteger.flatMap((integer, column) =>
      (integer ? [1n, -1n] : []).map((sign) => {
        const form = {
          terms: new Map([[column, fraction(sign)]]),
          constant: fraction(-sign * BigInt(values[column])),
        };
        return inequalityOf(rowOf(form, isInteger), 0);
      }),
    );
  }

  private vertexOf(rows: readonly Inequality[], deadline: number): Float64Array | undefined {
    const limits = new Float64Array(2 * this.statement.isInteger.length).fill(Infinity);
    for (const row of rows.filter(({ indices }) => indices.length === 1)) {
      limits[boundedSide(row)] = Math.min(limits[boundedSide(row)], row.constant);
    }
    const relaxation = new Relaxation({ limits, valueOf: () => 1 }, rows);
    relaxation.aimAt(this.gain);
    return relaxation.solve(false, deadline) === "optimal" ? relaxation.readPoint() : undefined;
  }

  /** The demands hold a `max` or a `count` on one side only. Its true value meets them no less. */
  private withTrueFunctions(given: Point): Point {
    const { statement } = this;
    for (let point = given; ;) {
      const { denominator } = point;
      const values = point.values.map((value) => fraction(value, denominator));
      const holds = truthsAt(statement, point);
      let isChanged = false;
      for (const { column, floors } of statement.maxima) {
        const heights = floors.map((literal) => {
          const row = this.atoms.at(literal) as Row;
          return fraction(
            valueOf(row, point.values, denominator),
            denominator * row.coefficients.at(-1)!,
          );
        });
        const excess = heights.reduce((least, height) => (isBelow(height, least) ? height : least));
        values[column] = minus(values[column], excess);
        isChanged ||= excess.top !== 0n;
      }
      // A condition is read only once the maxima in it are right.
      for (const { column, holds: ifOne, fails: ifZero } of isChanged ? [] : statement.indicators) {
        const value = ifOne ? holds(ifOne) : !holds(ifZero);
        if (value === (values[column].top !== 0n)) continue;
        values[column] = fraction(BigInt(value));
        isChanged = true;
      }
      if (!isChanged) return point;
      point = pointOf(values);
    }
  }
}
