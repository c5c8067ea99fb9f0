// The weak-duality check of numerics/certificate.ts, over the dense copy of the original rows.
import { CERTIFICATE_CANCELLATION, CERTIFICATE_ROUNDING } from "../../../numerics/tolerances";
import {
  columnCount,
  cost,
  lower,
  matrixRow,
  positionOf,
  reducedCosts,
  rowBytes,
  rowCount,
  scales,
  scratchRow,
  tableauRow,
  transfer,
  upper,
  variableAt,
} from "./frame";
import { NOISE } from "./pivot";
import { addMultiple, get, getInteger, set } from "./vectors";

let bound: f64 = 0;
let magnitude: f64 = 0;
let negligible: f64 = 0;
/** The basic row of the last proof, and the multiplier that it was given. */
export let proofPosition: i32 = -1;
export let proofMultiplier: f64 = 0;

/**
 * A lower bound on costWeight · cost that holds whatever the errors in the tableau. The multipliers
 * are the reduced costs, moved along the row of the basic variable at `position` (none if it is
 * negative) until that variable has `multiplier`.
 */
export function provenBound(costWeight: f64, position: i32, multiplier: f64): f64 {
  // A multiplier that is only rounding can leave a free column uncancelled, so more may have to go.
  let proven = -Infinity;
  proofPosition = position;
  proofMultiplier = multiplier;
  for (negligible = NOISE; proven === -Infinity && negligible < 1e-7; negligible *= 1000) {
    proven = boundFrom(costWeight, position, multiplier);
  }
  return proven;
}

/** Writes the multipliers of that proof by variable, for the true rows and the scaled cost. */
export function transferMultipliers(costWeight: f64, position: i32, multiplier: f64): void {
  provenBound(costWeight, position, multiplier);
  memory.copy(scratchRow, transfer, rowBytes);
  memory.fill(transfer, 0, (<usize>(columnCount + rowCount())) << 3);
  for (let column = 0; column < columnCount; column++)
    giveMultiplier(column, get(scratchRow, column));
  if (position >= 0) giveMultiplier(position, multiplier);
}

function giveMultiplier(position: i32, multiplier: f64): void {
  const variable = getInteger(variableAt, position);
  set(transfer, variable, multiplier * get(scales, variable));
}

function boundFrom(costWeight: f64, position: i32, multiplier: f64): f64 {
  const multipliers = transfer;
  const remainder = scratchRow;
  bound = magnitude = 0;
  memory.fill(multipliers, 0, rowBytes);
  memory.fill(remainder, 0, rowBytes);
  addMultiple(multipliers, reducedCosts, costWeight, rowBytes);
  addMultiple(remainder, cost, costWeight, rowBytes);
  if (position >= 0) {
    addMultiple(multipliers, tableauRow(position), -multiplier, rowBytes);
    multiplier = useRow(position, multiplier);
  }
  for (let column = 0; column < columnCount; column++) {
    set(multipliers, column, useRow(column, get(multipliers, column)));
  }

  for (let variable = 0; variable < columnCount; variable++) {
    const left = get(remainder, variable);
    if (left === 0 || addTerm(left, getInteger(positionOf, variable))) continue;
    let size = abs(costWeight * get(cost, variable));
    if (position >= 0) size += termSize(position, multiplier, variable);
    for (let column = 0; column < columnCount; column++) {
      size += termSize(column, get(multipliers, column), variable);
    }
    if (!(abs(left) <= CERTIFICATE_CANCELLATION * size)) return -Infinity;
  }
  return bound - CERTIFICATE_ROUNDING * magnitude;
}

/** Returns the multiplier, or zero if the position holds no row with a bound on that side. */
function useRow(position: i32, multiplier: f64): f64 {
  const variable = getInteger(variableAt, position);
  if (variable < columnCount || abs(multiplier) <= negligible || !addTerm(multiplier, position))
    return 0;
  inline.always(addMultiple(scratchRow, matrixRow(variable), -multiplier, rowBytes));
  return multiplier;
}

function addTerm(multiplier: f64, position: i32): bool {
  const term = multiplier * get(select(lower, upper, multiplier > 0), position);
  if (!isFinite(term)) return false;
  bound += term;
  magnitude += abs(term);
  return true;
}

function termSize(position: i32, multiplier: f64, variable: i32): f64 {
  if (multiplier === 0) return 0;
  return abs(multiplier * get(matrixRow(getInteger(variableAt, position)), variable));
}
