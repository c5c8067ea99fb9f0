// Proofs from the tableau's multipliers, checked against the dense copy of the original rows.
import {
  addColumn,
  addSide,
  beginProof,
  finishProof,
  remainderOf,
  subtractDenseRow,
} from "../../../numerics/assembly/duality";
import { sumError } from "../../../numerics/assembly/sum";
import {
  columnCount,
  cost,
  lower,
  matrixRow,
  positionOf,
  proofWork,
  reducedCosts,
  rowBytes,
  rowCount,
  scales,
  scratchRow,
  tableauRow,
  transfer,
  upper,
  values,
  variableAt,
} from "./frame";
import { NOISE } from "./pivot";
import { addMultiple, get, getInteger, set } from "./vectors";

/** The basic row of the last proof, and the multiplier that it was given. */
export let proofPosition: i32 = -1;
export let proofMultiplier: f64 = 0;
let hasCost = false;
let negligible: f64 = 0;
/** By nonbasic position: the multipliers, and what each is short of its refined value. */
let multipliers: usize = 0;
let tails: usize = 0;

/**
 * A lower bound on the cost, or without it on zero, that holds whatever the errors in the tableau.
 * The multipliers are the reduced costs, moved along the row of the basic variable at `position`
 * (none if it is negative) until that variable has `multiplier`. While the bound is below `wanted`
 * they are refined, at last to twice the precision of a double.
 */
export function provenBound(withCost: bool, position: i32, multiplier: f64, wanted: f64): f64 {
  hasCost = withCost;
  proofPosition = position;
  proofMultiplier = multiplier;
  multipliers = proofWork + 3 * rowBytes;
  tails = multipliers + rowBytes;
  memory.fill(multipliers, 0, 2 * rowBytes);
  if (withCost) memory.copy(multipliers, reducedCosts, rowBytes);
  if (position >= 0) addMultiple(multipliers, tableauRow(position), -multiplier, rowBytes);
  negligible = NOISE;
  let bound = boundFrom(false);
  for (let round = 0; round < 3 && bound < wanted; round++) {
    refine(round > 0);
    // A multiplier that is only rounding can leave a free column uncancelled, so more may have to go.
    if (round === 2) negligible = bound === -Infinity ? 1e4 * NOISE : NOISE * NOISE;
    bound = boundFrom(round > 0);
  }
  return bound;
}

/** Writes the multipliers of the last proof by variable, for the true rows and the scaled cost. */
export function transferMultipliers(): void {
  memory.fill(transfer, 0, (<usize>(columnCount + rowCount())) << 3);
  for (let column = 0; column < columnCount; column++) {
    giveMultiplier(column, get(multipliers, column));
  }
  if (proofPosition >= 0) giveMultiplier(proofPosition, proofMultiplier);
}

/** The cost of the point, taken within the bounds, since a penalty makes much of a small violation. */
export function costWithinBounds(): f64 {
  let sum: f64 = 0;
  for (let variable = 0; variable < columnCount; variable++) {
    const position = getInteger(positionOf, variable);
    const value = min(max(get(values, position), get(lower, position)), get(upper, position));
    sum += get(cost, variable) * value;
  }
  return sum;
}

function giveMultiplier(position: i32, multiplier: f64): void {
  const variable = getInteger(variableAt, position);
  if (isUsable(position, multiplier)) set(transfer, variable, multiplier * get(scales, variable));
}

function sideOf(position: i32, multiplier: f64): f64 {
  return get(select(lower, upper, multiplier > 0), position);
}

function isUsable(position: i32, multiplier: f64): bool {
  return abs(multiplier) > negligible && isFinite(sideOf(position, multiplier));
}

function boundFrom(careful: bool): f64 {
  const terms = combine(careful, true);
  for (let variable = 0; variable < columnCount; variable++) {
    const position = getInteger(positionOf, variable);
    const value = get(values, position);
    inline.always(addColumn(variable, get(lower, position), get(upper, position), value, terms));
  }
  return finishProof();
}

/** Takes the rows from the cost, and counts them. A proof leaves out those that it cannot use. */
function combine(careful: bool, isProof: bool): i32 {
  beginProof(proofWork, rowBytes, hasCost ? cost : 0, careful);
  let count = proofPosition < 0 ? 0 : useRow(proofPosition, proofMultiplier, 0, isProof);
  for (let column = 0; column < columnCount; column++) {
    const tail = careful ? get(tails, column) : 0;
    count += inline.always(useRow(column, get(multipliers, column), tail, isProof));
  }
  return count;
}

function useRow(position: i32, multiplier: f64, tail: f64, isProof: bool): i32 {
  const variable = getInteger(variableAt, position);
  if (variable < columnCount || (isProof && !isUsable(position, multiplier))) return 0;
  subtractDenseRow(multiplier, matrixRow(variable), rowBytes);
  if (isProof) addSide(multiplier, sideOf(position, multiplier));
  if (tail === 0) return 1;
  subtractDenseRow(tail, matrixRow(variable), rowBytes);
  if (isProof) addSide(tail, sideOf(position, multiplier));
  return 2;
}

/** What is left on a basic column is written in the nonbasic variables, and joins their multipliers. */
function refine(careful: bool): void {
  combine(careful, false);
  memory.copy(scratchRow, tails, rowBytes);
  for (let variable = 0; variable < columnCount; variable++) {
    const position = getInteger(positionOf, variable);
    if (position < columnCount || position === proofPosition) continue;
    addMultiple(scratchRow, tableauRow(position), remainderOf(variable), rowBytes);
  }
  for (let column = 0; column < columnCount; column++) {
    const before = get(multipliers, column);
    const change = get(scratchRow, column);
    set(multipliers, column, before + change);
    set(tails, column, careful ? sumError(before, change, before + change) : 0);
  }
}
