// Random models in two variables, each written twice: as text, and as plain JavaScript.
import fc from "fast-check";
import { between, listOf } from "../convex/arbitraries.js";

export type Point = readonly number[];

interface Expression {
  readonly text: string;
  readonly at: (point: Point) => number;
}

export interface RandomModel {
  readonly text: string;
  /** A solution. */
  readonly planted: Point;
  readonly objective: (point: Point) => number;
  readonly violation: (point: Point) => number;
}

export const REACH = 2;
const small = fc.noBias(fc.constantFrom(-2, -1, -0.5, 0.5, 1, 1.5));

const affine = listOf(small, 3).map(([a, b, c]): Expression => ({
  text: `(${a}*x + ${b}*y + ${c})`,
  at: ([x, y]) => a * x + b * y + c,
}));

/** By a grid, and then by thirds around each of its local maxima. */
function largestOn(length: number, body: (t: number) => number): number {
  const step = length / 60;
  const at = (t: number): number => body(Math.min(length, Math.max(0, t)));
  let best = -Infinity;
  for (let k = 0; k <= 60; k++) {
    const t = k * step;
    if (at(t) + 1e-12 < Math.max(at(t - step), at(t + step))) continue;
    let [low, high] = [Math.max(0, t - step), Math.min(length, t + step)];
    for (let round = 0; round < 60; round++) {
      const third = (high - low) / 3;
      if (at(low + third) < at(high - third)) low += third;
      else high -= third;
    }
    best = Math.max(best, at(low));
  }
  return best;
}

const CURVES: ((e: Expression, f: Expression) => Expression)[] = [
  (e) => ({ text: `${e.text}^2`, at: (p) => e.at(p) ** 2 }),
  (e) => ({ text: `exp(${e.text} / 2)`, at: (p) => Math.exp(e.at(p) / 2) }),
  (e) => ({ text: `log(${e.text} + 10.5)`, at: (p) => Math.log(e.at(p) + 10.5) }),
  (e) => ({ text: `sqrt(${e.text} + 10)`, at: (p) => Math.sqrt(e.at(p) + 10) }),
  (e, f) => ({ text: `norm([${e.text}, ${f.text}])`, at: (p) => Math.hypot(e.at(p), f.at(p)) }),
  (e, f) => ({
    text: `max(${e.text}^2, ${f.text})`,
    at: (p) => Math.max(e.at(p) ** 2, f.at(p)),
  }),
  (e, f) => ({
    text: `max(sin(2*t)*${e.text} + t*${f.text}/2 - t^2/3 for t in [0, 3])`,
    at: (p) => largestOn(3, (t) => Math.sin(2 * t) * e.at(p) + (t * f.at(p)) / 2 - t ** 2 / 3),
  }),
  (e) => ({
    text: `max(abs(exp(t) - t*${e.text} - y) for t in [0, 1])`,
    at: (p) => largestOn(1, (t) => Math.abs(Math.exp(t) - t * e.at(p) - p[1])),
  }),
];

const curve = fc
  .tuple(fc.noBias(fc.constantFrom(...CURVES)), affine, affine)
  .map(([make, e, f]) => make(e, f));

const expression = fc
  .tuple(curve, small, fc.oneof(curve, affine), small)
  .map(([first, a, second, b]): Expression => ({
    text: `${a}*${first.text} + ${b}*${second.text}`,
    at: (p) => a * first.at(p) + b * second.at(p),
  }));

const comparison = fc.tuple(expression, fc.constantFrom("<=", ">=", "<=", "="), between(-1, 1));
const constraint = fc.array(comparison, { minLength: 1, maxLength: 2 });

/** The first disjunct of each constraint is tight at the planted point. */
export const randomModel = fc
  .tuple(listOf(between(-REACH, REACH), 2), fc.array(constraint, { maxLength: 2 }), expression)
  .map(([planted, constraints, objective]): RandomModel => {
    const disjunctions = constraints.map((comparisons) =>
      comparisons.map(([{ text, at }, relation, shift], k) => {
        const limit = at(planted) + (k > 0 ? shift : 0);
        const signs = { "<=": [1], ">=": [-1], "=": [1, -1] }[relation];
        const violation = (p: Point): number => Math.max(...signs.map((s) => s * (at(p) - limit)));
        return { text: `${text} ${relation} ${limit}`, violation };
      }),
    );
    const lines = disjunctions.map((parts) => parts.map(({ text }) => text).join(" or "));
    return {
      text: [`var x, y in [-${REACH}, ${REACH}]`, ...lines, `minimize ${objective.text}`].join(
        "\n",
      ),
      planted,
      objective: objective.at,
      violation: (p) =>
        Math.max(
          0,
          ...disjunctions.map((parts) => Math.min(...parts.map((each) => each.violation(p)))),
        ),
    };
  });
