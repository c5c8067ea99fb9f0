// The local finish. With the disjuncts and the integers held, what is left is a smooth problem but
// for kinks. It proves nothing: its points are checked, and its tangents are valid anyway.
import { isConvex } from "../../convex/function.js";
import type { Completion } from "./completion.js";
import { finishByNewton, suitsNewton } from "./newton-finish.js";
import { finishSmoothly } from "./smooth-finish.js";
import type { Finish } from "./support.js";

/** A solution below the cutoff gets more polish. */
export function finishLocally(
  completion: Completion,
  start: ArrayLike<number>,
  cutoff = Infinity,
): Finish {
  const { program } = completion;
  // Only quadratic programs can follow the kinks of a supremum, and they are dense.
  const hasKinks = program.curves.some(({ shape }) => shape.kind === "supremum");
  const isPlain = program.curves.every(({ shape }) => isConvex(shape));
  const takesNewton = hasKinks || (isPlain && suitsNewton(program));
  return takesNewton
    ? finishByNewton(completion, start)
    : finishSmoothly(completion, start, cutoff);
}
