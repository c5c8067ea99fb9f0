// If x <= u everywhere, and x <= v when the literal L holds, then x <= u − (u − v) L.
import { ON_BOUND } from "../../numerics/cuts.js";
import type { Separation, Separator } from "./separation.js";

export const separateImpliedBounds: Separator = (separation) => {
  const { point, implications } = separation;
  if (!implications) return;
  for (const binary of point.fractional) {
    if (!point.isBinary(binary) || separation.isSpent) continue;
    for (const value of [0, 1] as const) {
      const implied = implications.of(binary, value);
      if (!implied) {
        separation.draft.add(binary, 2 * value - 1);
        separation.offer(value - 1);
        continue;
      }
      separation.work += implied.length;
      for (const { column, lower, upper } of implied) {
        offer(separation, binary, value, column, 1, upper, point.upper[column]);
        offer(separation, binary, value, column, -1, -lower, -point.lower[column]);
      }
    }
  }
};

/** `sign · column` is at most `implied` under the literal, and at most `limit` anyway. */
function offer(
  separation: Separation,
  binary: number,
  value: number,
  column: number,
  sign: number,
  implied: number,
  limit: number,
): void {
  const { values } = separation.point;
  const step = limit - implied;
  const truth = value === 1 ? values[binary] : 1 - values[binary];
  if (!(step > 0 && step < Infinity && sign * values[column] + step * truth > limit + ON_BOUND))
    return;
  separation.draft.add(column, sign);
  separation.draft.add(binary, value === 1 ? step : -step);
  separation.offer(value === 1 ? limit : implied, Math.abs(limit) + Math.abs(implied));
}
