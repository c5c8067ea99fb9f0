import type { Affine } from "../model/affine.js";
import { partsOf } from "../model/evaluate.js";
import type { Condition, Model, Quantity } from "../model/model.js";

/** Works out a value for each part of a condition from those of its parts, and keeps it in `known`. */
export function foldCondition<Value>(
  root: Condition,
  known: Map<Condition, Value>,
  combine: (condition: Condition, ofParts: Value[]) => Value,
): Value {
  // Conditions can nest deeper than calls can.
  const stack = [root];
  while (stack.length > 0) {
    const condition = stack[stack.length - 1];
    const parts = known.has(condition) ? [] : partsOf(condition);
    const missing = parts.filter((part) => !known.has(part));
    for (const part of missing) stack.push(part);
    if (missing.length > 0) continue;
    stack.pop();
    if (known.has(condition)) continue;
    const ofParts = parts.map((part) => known.get(part)!);
    known.set(condition, combine(condition, ofParts));
  }
  return known.get(root)!;
}

/** Which forms and conditions depend on a marked variable. */
export class Dependence {
  private readonly ofQuantities: boolean[] = [];
  private readonly known = new Map<Condition, boolean>();

  /** Where counts are held, they depend on nothing. */
  constructor(model: Model, isMarked: (position: number) => boolean, holdsCounts = false) {
    let position = 0;
    const depends = (quantity: Quantity): boolean => {
      if (quantity.kind === "variable") return isMarked(position++);
      if (quantity.kind === "indicator")
        return !holdsCounts && this.ofCondition(quantity.condition);
      const forms = quantity.kind === "max" ? quantity.pieces : quantity.arguments;
      return forms.some((form) => this.ofForm(form));
    };
    for (const quantity of model.quantities) this.ofQuantities.push(depends(quantity));
  }

  ofForm({ indices }: Affine): boolean {
    return indices.some((index) => this.ofQuantities[index]);
  }

  ofCondition(root: Condition): boolean {
    return foldCondition(root, this.known, (condition, ofParts) =>
      condition.kind === "comparison" ? this.ofForm(condition.difference) : ofParts.includes(true),
    );
  }
}
