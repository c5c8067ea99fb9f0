import {
  DUAL_TOLERANCE,
  FORGIVEN_VIOLATION,
  PERTURBATION,
  PIVOT_TOLERANCE,
  PRIMAL_TOLERANCE,
  RELATIVE_PRIMAL_TOLERANCE,
} from "../../../numerics/tolerances";
import { Step } from "../step";
import { provenBound } from "./certificate";
import {
  canFall,
  canRise,
  columnCount,
  costsAreShifted,
  lower,
  objective,
  reducedCosts,
  rowBytes,
  rowCount,
  setCostsShifted,
  tableauRow,
  upper,
  values,
} from "./frame";
import { moveNonbasic, pivot } from "./pivot";
import { get, oneSidedSquares, set } from "./vectors";

/** The bound that the last `Step.Cutoff` proved. */
export let cutoffBound: f64 = 0;

/** Pivots until no bound is violated. */
export function runDual(cutoff: f64, mostPivots: i32): Step {
  let leaving = chooseRow();
  if (leaving >= 0 && makeDualFeasible()) leaving = chooseRow();
  for (; leaving >= 0; leaving = chooseRow()) {
    if (mostPivots-- === 0) return Step.OutOfPivots;
    const value = get(values, leaving);
    const target = min(max(value, get(lower, leaving)), get(upper, leaving));
    const direction: f64 = target > value ? 1 : -1;
    const column = chooseColumn(leaving, direction);
    if (column < 0) {
      if (forgive(leaving, target)) continue;
      return provenBound(false, leaving, direction, f64.MIN_VALUE) > 0
        ? Step.Infeasible
        : Step.Unproven;
    }
    const multiplier = multiplierAt(leaving, column, direction);
    if (objective() + multiplier * (target - value) >= cutoff && !costsAreShifted()) {
      cutoffBound = provenBound(true, leaving, multiplier, cutoff);
      if (cutoffBound >= cutoff) return Step.Cutoff;
    }
    pivot(leaving, column, target);
  }
  return Step.Done;
}

/** The squared length of the part of a tableau row that can move its variable in a direction. */
export function reachSquared(position: i32, rises: bool): f64 {
  const up = rises ? canRise : canFall;
  const down = rises ? canFall : canRise;
  return inline.always(oneSidedSquares(tableauRow(position), up, down, rowBytes));
}

/**
 * Exact steepest edge, over the entries that can mend the violation. A row that has none proves
 * infeasibility, and so is taken at once.
 */
function chooseRow(): i32 {
  let chosen = -1;
  let best: f64 = 0;
  const end = columnCount + rowCount();
  const rowValues = values;
  const rowLower = lower;
  const rowUpper = upper;
  for (let position = columnCount; position < end; position++) {
    const value = get(rowValues, position);
    const below = get(rowLower, position) - value;
    const above = value - get(rowUpper, position);
    if (below <= PRIMAL_TOLERANCE && above <= PRIMAL_TOLERANCE) continue;
    const violation = below > above ? below : above;
    if (violation <= RELATIVE_PRIMAL_TOLERANCE * abs(value)) continue;
    const score = (violation * violation) / reachSquared(position, below > above);
    if (score > best) {
      best = score;
      chosen = position;
    }
  }
  return chosen;
}

/** Harris's ratio test: of the columns that nearly tie for the least ratio, the largest entry. */
export function chooseColumn(leaving: i32, direction: f64): i32 {
  const row = tableauRow(leaving);
  let limit = Infinity;
  for (let column = 0; column < columnCount; column++) {
    const entry = direction * get(row, column);
    const size = abs(entry) * get(select(canRise, canFall, entry > 0), column);
    const slack = abs(get(reducedCosts, column)) + DUAL_TOLERANCE / 2;
    if (slack < limit * size && size > PIVOT_TOLERANCE) limit = slack / size;
  }
  let chosen = -1;
  let largest = PIVOT_TOLERANCE;
  for (let column = 0; column < columnCount; column++) {
    const entry = direction * get(row, column);
    const size = abs(entry) * get(select(canRise, canFall, entry > 0), column);
    if (abs(get(reducedCosts, column)) <= limit * size && size > largest) {
      largest = size;
      chosen = column;
    }
  }
  return chosen;
}

/** The reduced cost that the leaving variable gets from this pivot. */
export function multiplierAt(leaving: i32, column: i32, direction: f64): f64 {
  return direction * abs(get(reducedCosts, column) / get(tableauRow(leaving), column));
}

function forgive(position: i32, target: f64): bool {
  const value = get(values, position);
  if (abs(target - value) > FORGIVEN_VIOLATION) return false;
  set(target > value ? lower : upper, position, value);
  return true;
}

/**
 * A variable whose reduced cost has the wrong sign goes to its other bound. If it has none, its
 * cost is shifted, and the primal simplex makes up for that later. Returns whether any moved.
 */
function makeDualFeasible(): bool {
  let moved = false;
  for (let column = 0; column < columnCount; column++) {
    const reduced = get(reducedCosts, column);
    if (abs(reduced) * get(reduced < 0 ? canRise : canFall, column) <= DUAL_TOLERANCE) continue;
    const target = get(reduced < 0 ? upper : lower, column);
    if (isFinite(target)) {
      moveNonbasic(column, target);
      moved = true;
    } else {
      set(reducedCosts, column, abs(reduced) * (get(canRise, column) - get(canFall, column)));
      setCostsShifted(true);
    }
  }
  return moved;
}

/** The anti-cycling rule: distinct small costs break every tie in the ratio test. */
export function perturbCosts(round: i32): void {
  for (let column = 0; column < columnCount; column++) {
    const spread = <f64>(column + 1) * 0.6180339887498949 * <f64>(round + 1);
    const amount = PERTURBATION * <f64>(round + 1) * (1 + spread - floor(spread));
    const sign = get(canRise, column) - get(canFall, column);
    set(reducedCosts, column, get(reducedCosts, column) + sign * amount);
  }
  setCostsShifted(true);
}
