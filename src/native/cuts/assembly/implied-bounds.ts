// If x <= u everywhere, and x <= v when the literal L holds, then x <= u − (u − v) L.
import { ON_BOUND } from "../../../numerics/cuts";
import { Separation } from "./separation";

export function separateImpliedBounds(separation: Separation): void {
  const point = separation.point;
  for (let k = 0; k < point.fractional.length && !separation.isSpent; k++) {
    const binary = point.fractional[k];
    for (let value = 0; value <= 1 && point.isBinary(binary); value++) {
      if (!separation.implications.isPossible(binary, value)) {
        separation.draft.add(binary, 2 * value - 1);
        separation.offer(value - 1, 1);
      }
      const implied = separation.implications.of(binary, value);
      separation.work += implied.length;
      for (let n = 0; n < implied.length; n++) {
        offer(separation, binary, value, implied[n].column, 1, implied[n].upper);
        offer(separation, binary, value, implied[n].column, -1, -implied[n].lower);
      }
    }
  }
}

/** Under the literal, the column times the sign is at most `implied`. */
function offer(
  separation: Separation,
  binary: i32,
  value: i32,
  column: i32,
  sign: f64,
  implied: f64,
): void {
  const values = separation.point.values;
  const limit = sign * separation.point.startOf(column, -sign);
  const step = limit - implied;
  const truth = value === 1 ? values[binary] : 1 - values[binary];
  if (!(step > 0 && step < Infinity && sign * values[column] + step * truth > limit + ON_BOUND))
    return;
  separation.draft.add(column, sign);
  separation.draft.add(binary, value === 1 ? step : -step);
  separation.offer(value === 1 ? limit : implied, abs(limit) + abs(implied));
}
