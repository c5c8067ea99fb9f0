// What is left of a condition when the choices that one point makes are held.
import { partsOf, type Readings } from "../model/evaluate.js";
import type { Comparison, Condition } from "../model/model.js";

/** A comparison, or its negation. */
export interface Literal {
  readonly comparison: Comparison;
  readonly holds: boolean;
}

export function conditionOf({ comparison, holds }: Literal): Condition {
  return holds ? comparison : { kind: "not", part: comparison };
}

/** Literals that together imply the condition. Each `or` keeps the part that is nearest to true. */
export function heldLiterals(root: Condition, readings: Readings): Literal[] {
  const literals: Literal[] = [];
  const seen = { toTrue: new Set<Condition>(), toFalse: new Set<Condition>() };
  const stack = [{ condition: root, holds: true }];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const { condition, holds } = next;
    const side = holds ? "toTrue" : "toFalse";
    if (seen[side].has(condition)) continue;
    seen[side].add(condition);
    if (condition.kind === "comparison") literals.push({ comparison: condition, holds });
    else if (condition.kind === "not") stack.push({ condition: condition.part, holds: !holds });
    else if ((condition.kind === "and") === holds) {
      for (const part of partsOf(condition).toReversed()) stack.push({ condition: part, holds });
    } else if (condition.parts.length > 0) {
      const distanceOf = (part: Condition): number => readings.distances(part)[side];
      const nearest = condition.parts.reduce((best, part) =>
        distanceOf(part) < distanceOf(best) ? part : best,
      );
      stack.push({ condition: nearest, holds });
    }
  }
  return literals;
}
