// x³ may reach 1e15 where the model only ever uses 1e-12 times it. An LP cannot hold such a column,
// and need not: it is given a unit that leaves every coefficient on it at 1 or below.
import { rangeOf } from "../convex/evaluate.js";
import { add, exactly, magnitude, multiply, type Interval } from "../convex/interval.js";
import type { Linear } from "../model/affine.js";
import { NEAR_OVERFLOW, PLAIN_VALUE } from "../numerics/curves.js";
import { exponentsOf } from "./monomials.js";
import type { Curve, DisjunctiveProgram } from "./program.js";

/** By column, for the products and powers that have such a unit. `uses` are the rows and the objective. */
export function largeUnits(
  program: DisjunctiveProgram,
  uses: readonly Linear[],
): Map<number, number> {
  const curves = innerFirst(program);
  const ranges: Interval[] = [...program.columns];
  for (const { column, shape, arguments: forms } of curves) {
    if (!exponentsOf(shape) || magnitude(ranges[column]) < Infinity) continue;
    const box = forms.map(({ indices, coefficients, constant }) =>
      indices.reduce(
        (sum, j, k) => add(sum, multiply(exactly(coefficients[k]), ranges[j])),
        exactly(constant),
      ),
    );
    ranges[column] = rangeOf(shape, box);
  }
  const sizes = ranges.map(magnitude);
  if (curves.every(({ column }) => sizes[column] <= PLAIN_VALUE)) return new Map();

  // How many units each column's range must keep. A factor needs as many as its product.
  const steps = sizes.map(() => PLAIN_VALUE);
  const weigh = ({ indices, coefficients }: Linear): void =>
    indices.forEach(
      (j, k) => (steps[j] = Math.max(steps[j], Math.abs(coefficients[k]) * sizes[j])),
    );
  uses.forEach(weigh);
  for (const { maximumOf } of program.columns) maximumOf?.forEach(weigh);
  const units = new Map<number, number>();
  for (const { column, shape, arguments: forms } of curves.toReversed()) {
    const exponents = exponentsOf(shape);
    forms.forEach((form, k) => {
      const isFactor = exponents && exponents[k] >= 1 && form.indices.length === 1;
      if (isFactor) steps[form.indices[0]] = Math.max(steps[form.indices[0]], steps[column]);
      else weigh(form);
    });
    const unit = sizes[column] < NEAR_OVERFLOW ? sizes[column] / steps[column] : 1;
    if (exponents && Math.abs(exponents[0]) >= 0.5 && unit >= 4)
      units.set(column, 4 ** Math.floor(Math.log2(unit) / 2));
  }
  return units;
}

function innerFirst({ curves }: DisjunctiveProgram): Curve[] {
  const waiting = new Map(curves.map((curve) => [curve.column, curve]));
  const ordered: Curve[] = [];
  for (const stack = [...curves]; stack.length > 0;) {
    const curve = stack.at(-1)!;
    const inner = curve.arguments.flatMap(({ indices }) =>
      indices.flatMap((j) => waiting.get(j) ?? []),
    );
    for (const each of inner) stack.push(each);
    if (inner.length > 0) continue;
    stack.pop();
    if (waiting.delete(curve.column)) ordered.push(curve);
  }
  return ordered;
}
