// If f <= v when the literal L holds, and f <= u when it does not, then f <= u − (u − v) L. This big M
// is as tight as probing can make it, and enters the LP only where it cuts the point off.
import { ON_BOUND } from "../../../numerics/cuts";
import { BOUND_ROUNDING, ROUNDINGS_IN_A_SUM } from "../../../numerics/reductions";
import { LpPoint } from "./lp-point";
import { Implied } from "./implications";
import { Separation } from "./separation";

export function separateConditionals(separation: Separation): void {
  const point = separation.point;
  for (let row = point.rowCount; row < point.rows.count && !separation.isSpent; row++) {
    const literal = point.conditions[row - point.rowCount];
    const binary = literal >> 1;
    if (!point.isBinary(binary) || !isMissed(point, row)) continue;
    const otherwise = separation.implications.of(binary, 1 - (literal & 1));
    separation.work += point.rows.lengthOf(row) * (1 + otherwise.length / 8);
    for (let sign: f64 = -1; sign <= 1; sign += 2) {
      const limit = sign * point.startOf(point.columnCount + row, -sign);
      const most = mostOf(point, row, sign, otherwise);
      const step = most - limit;
      if (!(step > 0 && step < Infinity)) continue;
      separation.draft.addRow(point.rows, row, sign);
      separation.draft.add(binary, literal & 1 ? step : -step);
      separation.offer(literal & 1 ? most : limit, abs(most) + abs(limit));
    }
  }
}

function isMissed(point: LpPoint, row: i32): bool {
  const literal = point.conditions[row - point.rowCount];
  const value = point.rows.dot(row, point.values);
  const variable = point.columnCount + row;
  const isFalse = abs(point.values[literal >> 1] - <f64>(literal & 1)) > 1 - ON_BOUND;
  return !isFalse && max(point.lower[variable] - value, value - point.upper[variable]) > ON_BOUND;
}

/** No value of the row's form, times the sign, is greater under these bounds. */
function mostOf(point: LpPoint, row: i32, sign: f64, implied: Implied[]): f64 {
  const rows = point.rows;
  let most: f64 = 0;
  let size: f64 = 0;
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    const coefficient = sign * rows.value[k];
    let end = point.startOf(rows.index[k], -coefficient);
    for (let n = 0; n < implied.length; n++) {
      if (implied[n].column === rows.index[k])
        end = coefficient > 0 ? implied[n].upper : implied[n].lower;
    }
    most += coefficient * end;
    size += abs(coefficient * end);
  }
  return most + BOUND_ROUNDING * max(1, <f64>rows.lengthOf(row) / ROUNDINGS_IN_A_SUM) * size;
}
