import { DUAL_TOLERANCE, PIVOT_TOLERANCE, PRIMAL_TOLERANCE } from "../../../numerics/tolerances";
import { Step } from "../step";
import { priceOut } from "./basis";
import {
  canFall,
  canRise,
  columnCount,
  costsAreShifted,
  lower,
  reducedCosts,
  rowCount,
  tableauRow,
  upper,
  values,
  variableAt,
} from "./frame";
import { moveNonbasic, pivot } from "./pivot";
import { get, getInteger } from "./vectors";

/** From a feasible basis, pivots until the true cost is least. Bland's rule cannot cycle. */
export function runPrimal(mostPivots: i32, bland: bool): Step {
  if (costsAreShifted()) priceOut();
  for (let steps = 0; steps < mostPivots; steps++) {
    const column = chooseEntering(bland);
    if (column < 0) return steps === 0 ? Step.Done : Step.Moved;
    const direction: f64 = get(reducedCosts, column) < 0 ? 1 : -1;
    const ownBound = get(direction > 0 ? upper : lower, column);
    const ownRoom = abs(ownBound - get(values, column));
    const leaving = chooseLeaving(column, direction, ownRoom, bland);
    if (leaving >= 0) {
      const rises = direction * get(tableauRow(leaving), column) > 0;
      pivot(leaving, column, get(rises ? upper : lower, leaving));
    } else if (isFinite(ownBound)) {
      moveNonbasic(column, ownBound);
    } else {
      return Step.Unproven;
    }
  }
  return Step.OutOfPivots;
}

function chooseEntering(bland: bool): i32 {
  let chosen = -1;
  let best = -Infinity;
  for (let column = 0; column < columnCount; column++) {
    const reduced = get(reducedCosts, column);
    const gain = abs(reduced) * get(reduced < 0 ? canRise : canFall, column);
    const score = bland ? -(<f64>getInteger(variableAt, column)) : gain;
    if (gain > DUAL_TOLERANCE && score > best) {
      best = score;
      chosen = column;
    }
  }
  return chosen;
}

/** Harris's ratio test. Returns −1 if no basic variable stops the step within `ownRoom`. */
function chooseLeaving(column: i32, direction: f64, ownRoom: f64, bland: bool): i32 {
  const end = columnCount + rowCount();
  let limit = ownRoom;
  for (let position = columnCount; position < end; position++) {
    const rate = direction * get(tableauRow(position), column);
    if (abs(rate) <= PIVOT_TOLERANCE) continue;
    const room = roomToMove(position, rate) + PRIMAL_TOLERANCE / 2;
    if (room < limit * abs(rate)) limit = room / abs(rate);
  }
  if (limit === ownRoom) return -1;
  let chosen = -1;
  let best = -Infinity;
  for (let position = columnCount; position < end; position++) {
    const rate = direction * get(tableauRow(position), column);
    if (abs(rate) <= PIVOT_TOLERANCE || roomToMove(position, rate) / abs(rate) > limit) continue;
    const score = bland ? -(<f64>getInteger(variableAt, position)) : abs(rate);
    if (score > best) {
      best = score;
      chosen = position;
    }
  }
  return chosen;
}

function roomToMove(position: i32, rate: f64): f64 {
  const value = get(values, position);
  const room = rate > 0 ? get(upper, position) - value : value - get(lower, position);
  return room > 0 ? room : 0;
}
