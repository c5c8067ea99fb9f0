// Reading and changing the LP by variable, in true units.
import { FORGIVEN_VIOLATION, PIVOT_TOLERANCE } from "../../tolerances";
import { nearestBound } from "./basis";
import { provenBound } from "./certificate";
import { chooseColumn, multiplierAt, reachSquared } from "./dual";
import {
  columnCount,
  givenLower,
  givenUpper,
  lower,
  objective,
  positionOf,
  reducedCosts,
  scales,
  tableauRow,
  transfer,
  upper,
  values,
} from "./frame";
import { moveNonbasic } from "./pivot";
import { rayColumn } from "./primal";
import { get, getInteger, set } from "./vectors";

export function lowerOf(variable: i32): f64 {
  return get(givenLower, variable) / get(scales, variable);
}

export function upperOf(variable: i32): f64 {
  return get(givenUpper, variable) / get(scales, variable);
}

/** Takes effect at the next `loadBasis`. */
export function giveBounds(variable: i32, low: f64, high: f64): void {
  set(givenLower, variable, low * get(scales, variable));
  set(givenUpper, variable, high * get(scales, variable));
}

export function setBounds(variable: i32, low: f64, high: f64): void {
  giveBounds(variable, low, high);
  const position = getInteger(positionOf, variable);
  set(lower, position, get(givenLower, variable));
  set(upper, position, max(get(givenLower, variable), get(givenUpper, variable)));
  if (position < columnCount) moveNonbasic(position, nearestBound(position, get(values, position)));
}

export function reducedCostOf(variable: i32): f64 {
  const position = getInteger(positionOf, variable);
  return position < columnCount ? get(reducedCosts, position) * get(scales, variable) : 0;
}

export function transferValues(count: i32): void {
  for (let variable = 0; variable < count; variable++) {
    set(transfer, variable, get(values, getInteger(positionOf, variable)) / get(scales, variable));
  }
}

/** The scaled rate at which a variable moves with the nonbasic one at `column`. */
function slope(variable: i32, column: i32): f64 {
  const position = getInteger(positionOf, variable);
  if (position >= columnCount) return get(tableauRow(position), column);
  return position === column ? 1 : 0;
}

export function transferRay(count: i32): void {
  const direction: f64 = get(reducedCosts, rayColumn) < 0 ? 1 : -1;
  for (let variable = 0; variable < count; variable++) {
    const rate = direction * slope(variable, rayColumn);
    set(transfer, variable, abs(rate) > PIVOT_TOLERANCE / 100 ? rate / get(scales, variable) : 0);
  }
}

/** Writes the true slopes by nonbasic position. */
export function transferSlopes(variable: i32, nonbasic: usize): void {
  for (let column = 0; column < columnCount; column++) {
    const ratio = get(scales, getInteger(nonbasic, column)) / get(scales, variable);
    set(transfer, column, slope(variable, column) * ratio);
  }
}

/** How far the nonbasic variables must move, in Euclidean length, to take a variable to `target`. */
export function distance(variable: i32, target: f64): f64 {
  const position = getInteger(positionOf, variable);
  const change = target * get(scales, variable) - get(values, position);
  return abs(change) / (position < columnCount ? 1 : sqrt(reachSquared(position, change > 0)));
}

/**
 * The dual ratio test, from an optimum: whether the LP is empty or cut off where a basic variable
 * has moved to `target` or beyond. A yes has been checked against the original rows.
 */
export function rulesOut(variable: i32, target: f64, cutoff: f64): bool {
  const position = getInteger(positionOf, variable);
  const scaled = target * get(scales, variable);
  const change = scaled - get(values, position);
  if (position < columnCount || abs(change) <= FORGIVEN_VIOLATION) return false;
  const direction: f64 = change > 0 ? 1 : -1;
  const column = chooseColumn(position, direction, PIVOT_TOLERANCE);
  const multiplier = column < 0 ? direction : multiplierAt(position, column, direction);
  if (column >= 0 && objective() + multiplier * change < cutoff) return false;

  const side = direction > 0 ? lower : upper;
  const former = get(side, position);
  set(side, position, scaled);
  const bound = provenBound(column < 0 ? 0 : 1, position, multiplier);
  set(side, position, former);
  return column < 0 ? bound > 0 : bound >= cutoff;
}
