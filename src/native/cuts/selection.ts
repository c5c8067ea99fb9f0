import type { LpRow } from "../../lp/simplex.js";
import type { Cut } from "./separation.js";

/** The cosine above which a cut repeats one that has been chosen. */
const MOST_PARALLELISM = 0.95;
/** Each term costs every later pivot something, so a cut of this length counts half. */
const HALVING_LENGTH = 60;
const LEAST_SHARE_OF_BEST = 0.02;

/** The deepest cuts that point in different directions, up to so many terms in all. */
export function selectCuts(cuts: readonly Cut[], columnCount: number, mostTerms: number): LpRow[] {
  const scoreOf = ({ efficacy, row }: Cut): number =>
    efficacy / (1 + row.indices.length / HALVING_LENGTH);
  const ranked = cuts.toSorted((first, second) => scoreOf(second) - scoreOf(first));
  const chosen: LpRow[] = [];
  /** By column: each chosen cut that has it, and then its coefficient there at unit length. */
  const entries = new Array<number[] | undefined>(columnCount);
  const cosines = new Float64Array(cuts.length);
  for (const cut of ranked) {
    if (mostTerms <= 0 || scoreOf(cut) < LEAST_SHARE_OF_BEST * scoreOf(ranked[0])) break;
    const { indices, coefficients } = cut.row;
    cosines.fill(0, 0, chosen.length);
    for (let k = 0; k < indices.length; k++) {
      const list = entries[indices[k]] ?? [];
      const unit = coefficients[k] / cut.length;
      for (let n = 0; n < list.length; n += 2) cosines[list[n]] += unit * list[n + 1];
    }
    if (chosen.some((_, n) => cosines[n] > MOST_PARALLELISM)) continue;
    indices.forEach((j, k) =>
      (entries[j] ??= []).push(chosen.length, coefficients[k] / cut.length),
    );
    chosen.push(cut.row);
    mostTerms -= indices.length;
  }
  return chosen;
}
