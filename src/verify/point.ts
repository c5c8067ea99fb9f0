// Points and rays are checked by putting them in.
import { fraction, over, plus, times, ZERO, type Fraction } from "../model/fraction.js";
import type { Literal } from "./atoms.js";
import { reject } from "./rejection.js";
import { valueOf, type Form, type Row } from "./row.js";
import type { Statement } from "./statement.js";

/** Column j is values[j] / denominator, which is positive. */
export interface Point {
  readonly values: readonly bigint[];
  readonly denominator: bigint;
}

/**
 * Whether each literal holds at the point; with a ray, also at the point plus any multiple of it.
 * The statement negates only inequalities in integers, and this is asked only of its literals.
 */
export function truthsAt(
  { atoms }: Statement,
  { values, denominator }: Point,
  ray?: readonly bigint[],
): (literal: Literal) => boolean {
  const truths = new Set<Literal>();
  const holds = (literal: Literal): boolean => truths.has(literal);
  atoms.forEach((atom, k) => {
    if (atom.kind === "row") {
      const value = valueOf(atom, values, denominator);
      const slope = ray ? valueOf(atom, ray, 0n) : 0n;
      if (value >= 0n && slope >= 0n) truths.add(k + 1);
      if (value < 0n && slope <= 0n) truths.add(-(k + 1));
    } else if (atom.kind === "and" ? atom.parts.every(holds) : atom.parts.some(holds)) {
      truths.add(k + 1);
    }
  });
  return holds;
}

function slopeAlong({ terms }: Form, values: readonly bigint[]): Fraction {
  let sum = ZERO;
  for (const [column, cost] of terms) sum = plus(sum, times(cost, fraction(values[column])));
  return sum;
}

export function objectiveAt({ objective }: Statement, { values, denominator }: Point): Fraction {
  return plus(objective.constant, over(slopeAlong(objective, values), fraction(denominator)));
}

function checkDemands(statement: Statement, point: Point, ray?: readonly bigint[]): void {
  const { isInteger, demands } = statement;
  if (point.values.some((value, j) => isInteger[j] && value % point.denominator !== 0n)) {
    reject("the point gives an integer a fractional value");
  }
  const holds = truthsAt(statement, point, ray);
  if (![...demands].every(holds)) reject(`the ${ray ? "ray leaves" : "point violates"} the model`);
}

/** It satisfies the model, and gives each `max` and `count` its true value. */
export function checkPoint(statement: Statement, point: Point): void {
  checkDemands(statement, point);
  const { values, denominator } = point;
  const holds = truthsAt(statement, point);
  const isTight = (literal: Literal): boolean =>
    valueOf(statement.atoms[literal - 1] as Row, values, denominator) === 0n;
  for (const { floors } of statement.maxima) {
    if (!floors.some(isTight)) reject("the point puts a `max` above all of its pieces");
  }
  for (const { column, holds: ifOne, fails: ifZero } of statement.indicators) {
    const other = values[column] === 0n ? ifOne : ifZero;
    if (other && holds(other)) reject("the point miscounts a condition");
  }
}

/**
 * The point plus any whole multiple of the ray satisfies the statement, at an ever lower cost. A
 * `max` or a `count` may be off there, but only in the direction from which the model gains nothing.
 */
export function checkRay(statement: Statement, point: Point, ray: readonly bigint[]): void {
  checkDemands(statement, point, ray);
  if (slopeAlong(statement.objective, ray).top >= 0n) {
    reject("the objective does not improve along the ray");
  }
}
