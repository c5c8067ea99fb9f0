// Reading and changing the LP by variable, in true units.
import { nearestBound } from "./basis";
import {
  columnCount,
  givenLower,
  givenUpper,
  lower,
  matrixRow,
  positionOf,
  reducedCosts,
  rowBytes,
  scales,
  scratchRow,
  tableauRow,
  transfer,
  upper,
  values,
} from "./frame";
import { moveNonbasic } from "./pivot";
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

export function isBasic(variable: i32): bool {
  return getInteger(positionOf, variable) >= columnCount;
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

/** Writes the true slopes by nonbasic position. */
export function transferSlopes(variable: i32, nonbasic: usize): void {
  for (let column = 0; column < columnCount; column++) {
    const ratio = get(scales, getInteger(nonbasic, column)) / get(scales, variable);
    set(transfer, column, slope(variable, column) * ratio);
  }
}

/**
 * Writes a row of the matrix from its coefficients in `transfer` and its columns in `scratchRow`,
 * scaled by the power of two that brings its largest entry nearest to 1.
 */
export function takeRow(variable: i32, length: i32): void {
  let largest: f64 = 0;
  for (let k = 0; k < length; k++) {
    set(transfer, k, get(transfer, k) / get(scales, getInteger(scratchRow, k)));
    largest = max(largest, abs(get(transfer, k)));
  }
  const exponentBits = reinterpret<u64>(largest * Math.SQRT2) & 0x7ff0000000000000;
  const scale = exponentBits === 0 ? 1 : 1 / reinterpret<f64>(exponentBits);
  const row = matrixRow(variable);
  set(scales, variable, scale);
  memory.fill(row, 0, rowBytes);
  for (let k = 0; k < length; k++) set(row, getInteger(scratchRow, k), scale * get(transfer, k));
}
