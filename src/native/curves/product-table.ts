import type { Curve } from "../../dnf/program.js";
import { addScaled, scale, shift, unitForm, type Affine } from "../../model/affine.js";

/** For two columns whose product the program has, the form that is equal to it. */
export type ProductTable = ReadonlyMap<number, Map<number, Affine>>;

export function productTable(curves: readonly Curve[]): ProductTable {
  const table = new Map<number, Map<number, Affine>>();
  const enter = (first: number, second: number, product: Affine): void => {
    if (!table.has(first)) table.set(first, new Map());
    table.get(first)!.set(second, product);
  };
  for (const { shape, column, arguments: forms } of curves) {
    if (shape.kind !== "product" && shape.kind !== "square") continue;
    const [left, right = left] = forms;
    if (left.indices.length !== 1 || right.indices.length !== 1) continue;
    // (a·x + c)(b·y + d) = t
    const [[x], [a], c] = [left.indices, left.coefficients, left.constant];
    const [[y], [b], d] = [right.indices, right.coefficients, right.constant];
    let rest = shift(unitForm(column), -c * d);
    if (d !== 0) rest = addScaled(rest, unitForm(x), -a * d);
    if (c !== 0) rest = addScaled(rest, unitForm(y), -b * c);
    const product = scale(rest, 1 / (a * b));
    enter(x, y, product);
    enter(y, x, product);
  }
  return table;
}
