// Of literals that exclude each other in pairs, at most one holds. A clique is grown greedily from
// each fractional literal, by the values at the point, and then by the literals that are zero there.
import { integers } from "../../../lp/sparse/assembly/arrays";
import { LEAST_FRACTION } from "../../../numerics/cuts";
import { LpPoint } from "./lp-point";
import { Ranking } from "./ranking";
import { Separation } from "./separation";

/** By literal, which is twice its column plus the value that makes it true: those that it excludes. */
type Conflicts = StaticArray<i32[] | null>;

export function separateCliques(separation: Separation): void {
  const point = separation.point;
  const conflicts = conflictsOf(separation);
  const isCovered = integers(conflicts.length);
  /** By rival of the first member: how many members, from the first on, it excludes. */
  const excluded = integers(conflicts.length);
  const candidates = new Ranking();
  const clique: i32[] = [];
  for (let k = 0; k < 2 * point.fractional.length && !separation.isSpent; k++) {
    const first = 2 * point.fractional[k >> 1] + (k & 1);
    const rivals = conflicts[first];
    if (!rivals || isCovered[first]) continue;
    candidates.count = 0;
    for (let n = 0; n < rivals.length; n++) {
      candidates.add(rivals[n], -truthOf(point, rivals[n]));
      excluded[rivals[n]] = 1;
    }
    candidates.sort();
    separation.work += 4 * rivals.length;
    clique.length = 0;
    clique.push(first);
    let total = truthOf(point, first);
    for (let n = 0; n < candidates.count; n++) {
      const literal = candidates.items[n];
      if (total <= 1 + LEAST_FRACTION && truthOf(point, literal) < LEAST_FRACTION) break;
      if (excluded[literal] !== clique.length) continue;
      const others = conflicts[literal]!;
      for (let i = 0; i < others.length; i++) {
        if (excluded[others[i]] === clique.length) excluded[others[i]] += 1;
      }
      separation.work += others.length;
      clique.push(literal);
      total += truthOf(point, literal);
    }
    if (total <= 1 + LEAST_FRACTION || clique.length < 3) continue;
    let side = 1;
    for (let n = 0; n < clique.length; n++) {
      isCovered[clique[n]] = 1;
      separation.draft.add(clique[n] >> 1, clique[n] & 1 ? 1 : -1);
      side -= 1 - (clique[n] & 1);
    }
    separation.offer(side, abs(side));
  }
}

function truthOf(point: LpPoint, literal: i32): f64 {
  return literal & 1 ? point.values[literal >> 1] : 1 - point.values[literal >> 1];
}

function conflictsOf(separation: Separation): Conflicts {
  const point = separation.point;
  const conflicts = new StaticArray<i32[] | null>(2 * point.columnCount);
  for (let k = 0; k < point.fractional.length && !separation.isSpent; k++) {
    const binary = point.fractional[k];
    for (let value = 0; value <= 1 && point.isBinary(binary); value++) {
      const implied = separation.implications.of(binary, value);
      separation.work += 2 * implied.length;
      for (let n = 0; n < implied.length; n++) {
        if (!point.isBinary(implied[n].column)) continue;
        const rival = 2 * implied[n].column + 1 - <i32>implied[n].lower;
        note(conflicts, 2 * binary + value, rival);
        note(conflicts, rival, 2 * binary + value);
      }
    }
  }
  return conflicts;
}

function note(conflicts: Conflicts, literal: i32, rival: i32): void {
  if (!conflicts[literal]) conflicts[literal] = [];
  conflicts[literal]!.push(rival);
}
