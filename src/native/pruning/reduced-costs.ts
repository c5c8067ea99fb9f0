// Reduced-cost fixing. An LP's proof says that each unit by which a column leaves its bound adds
// that column's reduced cost to the bound on the objective, so the cutoff limits how far it can go.
import type { FormBound } from "../../dnf/forms.js";
import { PROOF_RESERVE } from "../../numerics/search-tolerances.js";
import type { FocusNode, Plugin, Setting } from "../core/plugin.js";

/** An integer that rests on a bound, in a proof that the objective is at least `bound`. */
interface Charge {
  readonly variable: number;
  readonly end: number;
  readonly rate: number;
  readonly bound: number;
}

/** A wide range must lose this share to be worth a change. */
const LEAST_LOSS = 0.3;

export function reducedCostFixing({ means, program }: Setting): Plugin | false {
  if (!means.heuristics || program.objective.indices.length === 0) return false;
  /** By column and side: the root's proof that would fix it at the highest cutoff. */
  const atRoot = new Map<number, Charge>();

  return {
    separate(node) {
      if (node.ray || node.isInDive || node.isDiscreteSolution) return;
      if (node.depth === 0) {
        for (const charge of chargesAt(node, node.integers)) {
          const key = 2 * charge.variable + Number(charge.rate < 0);
          const known = atRoot.get(key);
          if (!known || reachOf(charge) > reachOf(known)) atRoot.set(key, charge);
        }
      }
      const { lp, cutoff, bound } = node;
      if (cutoff === Infinity) return;
      const widthOf = (j: number): number => lp.upper(j) - lp.lower(j);
      const isLimited = (j: number): boolean =>
        Math.abs(lp.reducedCost(j)) * Math.ceil((1 - LEAST_LOSS) * widthOf(j)) > cutoff - bound;
      const limited = node.integers.filter(isLimited);
      for (const charge of chargesAt(node, limited)) {
        const limit = limitOf(charge, cutoff);
        const { variable, lower, upper } = limit;
        if (lower > lp.lower(variable) || upper < lp.upper(variable))
          node.apply({ kind: "bound", ...limit });
      }
    },

    restrictRoot(cutoff) {
      const due = [...atRoot].filter(([, charge]) => reachOf(charge) > cutoff);
      for (const [key] of due) atRoot.delete(key);
      return due.map(([, charge]) => limitOf(charge, cutoff));
    },
  };
}

function chargesAt(node: FocusNode, columns: readonly number[]): Charge[] {
  if (columns.length === 0) return [];
  const { lp } = node;
  const { bound, reduced } = node.prove();
  return columns
    .filter((j) => reduced[j] !== 0 && bound > -Infinity && lp.lower(j) < lp.upper(j))
    .map((j) => ({
      variable: j,
      end: reduced[j] > 0 ? lp.lower(j) : lp.upper(j),
      rate: reduced[j],
      bound,
    }));
}

/** The objective's bound once the column has moved by one. */
function reachOf({ bound, rate }: Charge): number {
  return bound + Math.abs(rate);
}

function limitOf({ variable, end, rate, bound }: Charge, cutoff: number): FormBound {
  const rounding = Number.EPSILON * (Math.abs(cutoff) + Math.abs(bound));
  const room = Math.floor(
    ((1 + PROOF_RESERVE) * Math.max(0, cutoff - bound) + rounding) / Math.abs(rate),
  );
  return rate > 0
    ? { variable, lower: -Infinity, upper: end + room }
    : { variable, lower: end - room, upper: Infinity };
}
