// Of literals that exclude each other in pairs, at most one holds. A clique is grown greedily from
// each fractional literal, by the values at the point, and then by the literals that are zero there.
import { LEAST_FRACTION } from "../../numerics/cuts.js";
import type { Separation, Separator } from "./separation.js";

/** A literal is twice its column, plus the value that makes it true. */
type Conflicts = Map<number, Set<number>>;

export const separateCliques: Separator = (separation) => {
  const { values } = separation.point;
  const conflicts = conflictsOf(separation);
  const truthOf = (literal: number): number =>
    literal & 1 ? values[literal >> 1] : 1 - values[literal >> 1];
  const isCovered = new Set<number>();
  for (const [first, rivals] of conflicts) {
    if (separation.isSpent) return;
    if (isCovered.has(first) || !separation.point.isFractional(first >> 1)) continue;
    const clique = [first];
    let total = truthOf(first);
    separation.work += 4 * rivals.size;
    for (const literal of [...rivals].sort((one, other) => truthOf(other) - truthOf(one))) {
      if (total <= 1 + LEAST_FRACTION && truthOf(literal) < LEAST_FRACTION) break;
      const others = conflicts.get(literal)!;
      if (!clique.every((member) => others.has(member))) continue;
      clique.push(literal);
      total += truthOf(literal);
    }
    if (total <= 1 + LEAST_FRACTION || clique.length < 3) continue;
    for (const literal of clique) {
      isCovered.add(literal);
      separation.draft.add(literal >> 1, literal & 1 ? 1 : -1);
    }
    separation.offer(1 - clique.filter((literal) => !(literal & 1)).length);
  }
};

function conflictsOf(separation: Separation): Conflicts {
  const { point, implications } = separation;
  const conflicts: Conflicts = new Map();
  const note = (literal: number, rival: number): void => {
    if (!conflicts.get(literal)?.add(rival)) conflicts.set(literal, new Set([rival]));
  };
  for (const binary of point.fractional) {
    if (!implications || !point.isBinary(binary) || separation.isSpent) continue;
    for (const value of [0, 1] as const) {
      for (const { column, lower, upper } of implications.of(binary, value) ?? []) {
        separation.work += 2;
        if (lower !== upper || !point.isBinary(column) || (lower !== 0 && lower !== 1)) continue;
        note(2 * binary + value, 2 * column + 1 - lower);
        note(2 * column + 1 - lower, 2 * binary + value);
      }
    }
  }
  return conflicts;
}
