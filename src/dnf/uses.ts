import type { Affine } from "../model/affine.js";
import type { Condition, Model } from "../model/model.js";

/** For each quantity from `first` on, how many distinct comparisons, pieces and arguments mention it. */
export function countUses(model: Model, first: number): Int32Array {
  const uses = new Int32Array(model.quantities.length);
  if (model.quantities.length === model.variables.length) return uses;

  const forms: Affine[] = model.objective ? [model.objective.expression] : [];
  const conditions = model.constraints.map(({ condition }) => condition);
  const seen = new Set<Condition>();
  const drain = (): void => {
    for (const condition of conditions) {
      if (seen.has(condition)) continue;
      seen.add(condition);
      if (condition.kind === "comparison") forms.push(condition.difference);
      else if (condition.kind === "not") conditions.push(condition.part);
      else for (const part of condition.parts) conditions.push(part);
    }
    conditions.length = 0;
    for (const { indices } of forms) {
      for (let k = indices.length - 1; k >= 0 && indices[k] >= first; k--) uses[indices[k]]++;
    }
    forms.length = 0;
  };

  drain();
  // Quantities mention only earlier ones, so those that nothing reaches are passed over.
  for (let index = model.quantities.length - 1; index >= first; index--) {
    const quantity = model.quantities[index];
    if (quantity.kind === "variable" || uses[index] === 0) continue;
    if (quantity.kind === "indicator") conditions.push(quantity.condition);
    else
      for (const form of quantity.kind === "max" ? quantity.pieces : quantity.arguments)
        forms.push(form);
    drain();
  }
  return uses;
}
