// A `max` or a count has to be held only on the sides where the model would gain from a wrong value.
import type { Affine } from "../model/affine.js";
import type { Condition, Model } from "../model/model.js";

/** The model gains from a quantity's being large, or small, or both. A true condition is large. */
export const LARGE = 1;
export const SMALL = 2;
const BOTH = LARGE | SMALL;
const MIRRORED = [0, SMALL, LARGE, BOTH];

/** By quantity; 0 for one that neither a constraint nor the objective depends on. */
export function gainsOf({ quantities, constraints, objective }: Model): Uint8Array {
  const gains = new Uint8Array(quantities.length);
  const noted = new Map<Condition, number>();
  const noteForm = ({ indices, coefficients }: Affine, gain: number): void =>
    indices.forEach((j, k) => (gains[j] |= coefficients[k] > 0 ? gain : MIRRORED[gain]));
  const noteCondition = (...root: [Condition, number]): void => {
    for (const stack = [root]; stack.length > 0;) {
      const [condition, gain] = stack.pop()!;
      const former = noted.get(condition) ?? 0;
      if ((former | gain) === former) continue;
      noted.set(condition, former | gain);
      if (condition.kind === "comparison") {
        noteForm(condition.difference, condition.relation === "=" ? BOTH : MIRRORED[gain]);
      } else if (condition.kind === "not") stack.push([condition.part, MIRRORED[gain]]);
      else for (const part of condition.parts) stack.push([part, gain]);
    }
  };
  for (const { condition } of constraints) noteCondition(condition, LARGE);
  if (objective) noteForm(objective.expression, objective.sense === "maximize" ? LARGE : SMALL);
  // Only later quantities use a quantity, so all its uses are known when its turn comes.
  for (let j = quantities.length - 1; j >= 0; j--) {
    const quantity = quantities[j];
    if (quantity.kind === "max") for (const piece of quantity.pieces) noteForm(piece, gains[j]);
    if (quantity.kind === "indicator") noteCondition(quantity.condition, gains[j]);
  }
  return gains;
}
