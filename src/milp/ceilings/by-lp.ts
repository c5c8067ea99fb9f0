import type { Linear } from "../../model/affine.js";
import { DIGITS_OF_M } from "../../numerics/milp-tolerances.js";
import { HARMLESS_SHIFT } from "../../numerics/reductions.js";
import { largestCoefficient } from "../milp.js";
import type { LocalLp, Supremum } from "./local-lp.js";
import {
  highestLimit,
  limitUnder,
  lowerCeiling,
  type RestrictedChoice,
  type Restriction,
} from "./restriction.js";

/** With more disjuncts than this, one LP without any of them stands for all. */
const MOST_TRIED_DISJUNCTS = 64;

/** Rounds a form's bound up to a short decimal. What a proof adds to a round number is let go. */
export function roundUp(value: number, form: Linear): number {
  if (!Number.isFinite(value)) return value;
  const size = Math.max(1, Math.abs(value));
  const perUnit = 10 ** Math.max(0, DIGITS_OF_M - Math.ceil(Math.log10(size)));
  const margin = HARMLESS_SHIFT * Math.min(1, largestCoefficient(form));
  return Math.ceil((value - margin) * perUnit) / perUnit;
}

export function signedForm({ form, side }: Restriction): Linear {
  return { indices: form.indices, coefficients: form.coefficients.map((each) => side * each) };
}

/** Maximises each form under each disjunct that does not limit it, and gives the largest results. */
export function lowerCeilingsByLp(
  { disjuncts }: RestrictedChoice,
  restrictions: readonly Restriction[],
  lp: LocalLp,
): Map<Restriction, Supremum> {
  const largest = new Map<Restriction, Supremum>();
  const maximise = (open: readonly Restriction[], disjunct?: number): void => {
    const given = disjunct === undefined ? [] : disjuncts[disjunct];
    lp.maximise(open.map(signedForm), given).forEach((supremum, k) => {
      const former = largest.get(open[k]);
      if (!former || supremum.value > former.value) largest.set(open[k], supremum);
    });
  };
  const canImprove = (restriction: Restriction): boolean =>
    (largest.get(restriction)?.value ?? -Infinity) < restriction.ceiling;

  if (disjuncts.length > MOST_TRIED_DISJUNCTS) {
    maximise(restrictions);
  } else {
    disjuncts.forEach((_, disjunct) => {
      const open = restrictions.filter((each) => canImprove(each) && !limitUnder(each, disjunct));
      if (open.length > 0) maximise(open, disjunct);
    });
  }
  for (const [restriction, { value }] of largest) {
    const limit = highestLimit(restriction);
    lowerCeiling(restriction, limit + roundUp(value - limit, restriction.form), "lp");
  }
  return largest;
}
