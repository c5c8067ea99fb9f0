import { rowHolds } from "../numerics/row-test.js";
import { unitForm, valueAt } from "../model/affine.js";
import { Readings } from "../model/evaluate.js";
import type { Model } from "../model/model.js";
import type { Lowered } from "./lower.js";

/**
 * A solution of the model as one of its program: each column that lowering added gets the value
 * that it stands for. That of a function outside its domain is not finite.
 */
export function liftPoint(
  model: Model,
  { program, columnOfQuantity, selections }: Lowered,
  point: ArrayLike<number>,
  tolerance: number,
): Float64Array {
  const { columns } = program;
  const readings = new Readings(model, point, tolerance);
  const lifted = new Float64Array(columns.length).fill(NaN);
  columnOfQuantity.forEach((column, quantity) => {
    if (column >= 0) lifted[column] = readings.of(unitForm(quantity)).low;
  });
  columns.forEach(({ maximumOf }, j) => {
    if (!maximumOf || !Number.isNaN(lifted[j])) return;
    lifted[j] = maximumOf.reduce((most, form) => Math.max(most, valueAt(form, lifted)), -Infinity);
  });
  for (const { column, shape, arguments: forms } of program.curves) {
    if (shape.kind === "nonzero") lifted[column] = Number(valueAt(forms[0], lifted) !== 0);
  }
  for (const { disjuncts } of selections) {
    const [[off], ...selected] = disjuncts;
    lifted[off.indices[0]] = Number(
      selected.some((rows) => rows.every((row) => rowHolds(row, columns, lifted, tolerance))),
    );
  }
  return lifted;
}
