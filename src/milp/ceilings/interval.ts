import type { Box } from "../../dnf/box.js";
import { assume } from "../../dnf/propagation.js";
import { limitUnder, lowerCeiling, mostOver, type RestrictedChoice } from "./restriction.js";

/** Trying every disjunct against every restriction is quadratic, and gains little in a long list. */
const MOST_TRIED_DISJUNCTS = 16;

/**
 * A limit is relaxed only where another disjunct holds, so its form need only be bounded over the
 * box that each of those leaves. For t = max(a·x, 0) this gives the usual t <= a·x − least · (1 − y).
 */
export function lowerCeilingsByIntervals(choice: RestrictedChoice, box: Box): void {
  const { disjuncts, restrictions } = choice;
  for (const restriction of restrictions) {
    if (restriction.limits.length === disjuncts.length) {
      lowerCeiling(restriction, -Infinity, "disjuncts");
    }
  }
  if (disjuncts.length > MOST_TRIED_DISJUNCTS) return;

  const mosts = restrictions.map(() => -Infinity);
  disjuncts.forEach((rows, disjunct) => {
    if (assume(box, rows)) {
      restrictions.forEach((restriction, k) => {
        if (limitUnder(restriction, disjunct)) return;
        mosts[k] = Math.max(mosts[k], mostOver(box, restriction.form, restriction.side));
      });
    }
    box.undo(0);
  });
  restrictions.forEach((restriction, k) => lowerCeiling(restriction, mosts[k], "disjuncts"));
}
