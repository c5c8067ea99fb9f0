// Questions about where a variable could go from an optimum. They leave the LP as it is.
import { FORGIVEN_VIOLATION } from "../../../numerics/tolerances";
import { Step } from "../step";
import { provenBound } from "./certificate";
import { chooseColumn, multiplierAt, reachSquared, runDual } from "./dual";
import {
  columnCount,
  continueInFrame,
  header,
  lower,
  objective,
  positionOf,
  scales,
  scratchFrame,
  upper,
  useFrame,
  values,
} from "./frame";
import { get, getInteger, set } from "./vectors";

/** How far the nonbasic variables must move, in Euclidean length, to take a variable to `target`. */
export function distance(variable: i32, target: f64): f64 {
  const position = getInteger(positionOf, variable);
  const change = target * get(scales, variable) - get(values, position);
  return abs(change) / (position < columnCount ? 1 : sqrt(reachSquared(position, change > 0)));
}

/**
 * Whether the LP is empty or cut off where a basic variable has moved to `target` or beyond: by the
 * dual ratio test, and then by up to `mostPivots` pivots on a copy. A yes has been checked against
 * the original rows.
 */
export function rulesOut(variable: i32, target: f64, cutoff: f64, mostPivots: i32): bool {
  const position = getInteger(positionOf, variable);
  const scaled = target * get(scales, variable);
  const change = scaled - get(values, position);
  if (position < columnCount || abs(change) <= FORGIVEN_VIOLATION) return false;
  const side = change > 0 ? lower : upper;
  const former = get(side, position);
  set(side, position, scaled);
  const isRuledOut =
    failsRatioTest(position, change, cutoff) ||
    (mostPivots > 0 &&
      get(lower, position) <= get(upper, position) &&
      failsOnCopy(cutoff, mostPivots));
  set(side, position, former);
  return isRuledOut;
}

function failsRatioTest(position: i32, change: f64, cutoff: f64): bool {
  const direction: f64 = change > 0 ? 1 : -1;
  const column = chooseColumn(position, direction);
  if (column < 0) return provenBound(false, position, direction, f64.MIN_VALUE) > 0;
  const multiplier = multiplierAt(position, column, direction);
  return (
    objective() + multiplier * change >= cutoff &&
    provenBound(true, position, multiplier, cutoff) >= cutoff
  );
}

function failsOnCopy(cutoff: f64, mostPivots: i32): bool {
  const original = header;
  continueInFrame(scratchFrame);
  const step = runDual(cutoff, mostPivots);
  useFrame(original);
  return step === Step.Infeasible || step === Step.Cutoff;
}
