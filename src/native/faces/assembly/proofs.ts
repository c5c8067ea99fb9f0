// Weak duality in double precision, over the original rows. For any multipliers m >= 0,
//
//     weight · cost >= weight · cost − Σ m · slack
//
// on the node, and a face's multiplier may have either sign. The right side is a form whose least
// value over the box is a true bound, however wrong the tableau that suggested the multipliers.
import { addMultiple, get, getInteger, set } from "../../../lp/dense/assembly/vectors";
import { CERTIFICATE_ROUNDING, FORGIVEN_VIOLATION } from "../../../numerics/tolerances";
import { Logged } from "../event";
import { cancellingMultiples } from "./chosen";
import { counts } from "./counts";
import { CHOSEN, entryOf, Frame, getSingle, locateSlacks, places } from "./frame";
import { reserve } from "./heap";
import { isLogging, logPair, openRecord } from "./log";
import { columnCount, cost, formBytes, lower, slackForm, upper } from "./problem";

const MOST_REFINEMENTS = 3;
const WORK_PER_ENTRY = 4e-4;

/** By column of the tableau. */
let multipliers: usize = 0;
/** By level: those of the chosen faces, negated. */
let multiples: usize = 0;
let remainder: usize = 0;
/** Of the forms in the remainder: the sum of their multipliers' sizes, and that of their constants'. */
let totalMultiplier: f64 = 0;
let totalConstant: f64 = 0;

export function reserveProofs(): void {
  multipliers = reserve(formBytes);
  remainder = reserve(formBytes);
}

/** Whether a row's slack cannot reach zero: from below with direction 1, or from above with −1. */
export function provesEmpty(frame: Frame, row: i32, direction: f64): bool {
  return proves(frame, 0, row, direction, FORGIVEN_VIOLATION);
}

export function provesCutoff(frame: Frame, row: i32, multiplier: f64, cutoff: f64): bool {
  return proves(frame, 1, row, multiplier, cutoff);
}

function proves(frame: Frame, weight: f64, row: i32, multiplier: f64, wanted: f64): bool {
  const isProven = provenBound(frame, weight, row, multiplier, wanted) >= wanted;
  if (isProven && isLogging() && openRecord(Logged.Pruned, 2 * (columnCount + 2))) {
    logPair(-1, weight);
    logPair(getInteger(frame.rowSlacks, row), multiplier);
    for (let column = 0; column < frame.width; column++) {
      logPair(getInteger(frame.columnSlacks, column), get(multipliers, column));
    }
    for (let level = 0; level < frame.depth; level++) {
      logPair(getInteger(frame.path, level), -get(multiples, level));
    }
  }
  return isProven;
}

/** A bound on the cost over the node, which is refined while it is below `wanted`. */
export function boundOf(frame: Frame, wanted: f64): f64 {
  return provenBound(frame, 1, 0, 0, wanted);
}

function provenBound(frame: Frame, weight: f64, row: i32, multiplier: f64, wanted: f64): f64 {
  const entries = frame.row(row);
  for (let column = 0; column < frame.width; column++) {
    const reduced = weight * getSingle(frame.reducedCosts, column);
    set(multipliers, column, reduced - multiplier * entryOf(entries, column));
  }
  const slack = getInteger(frame.rowSlacks, row);
  let bound = boundFromMultipliers(frame, weight, slack, multiplier);
  for (let round = 0; round < MOST_REFINEMENTS && !(bound >= wanted); round++) {
    if (round === 0) locateSlacks(frame);
    refineMultipliers(frame);
    const refined = boundFromMultipliers(frame, weight, slack, multiplier);
    if (refined > bound) bound = refined;
  }
  return bound;
}

function boundFromMultipliers(frame: Frame, weight: f64, slack: i32, multiplier: f64): f64 {
  memory.fill(remainder, 0, formBytes);
  addMultiple(remainder, cost, weight, formBytes);
  totalMultiplier = weight;
  totalConstant = 0;
  subtract(slack, multiplier);
  for (let column = 0; column < frame.width; column++) {
    if (get(multipliers, column) > 0) {
      inline.always(subtract(getInteger(frame.columnSlacks, column), get(multipliers, column)));
    } else {
      set(multipliers, column, 0);
    }
  }
  multiples = cancellingMultiples(frame, remainder);
  for (let level = 0; level < frame.depth; level++) {
    inline.always(subtract(getInteger(frame.path, level), -get(multiples, level)));
  }

  let bound = get(remainder, columnCount);
  let reach: f64 = 0;
  for (let column = 0; column < columnCount; column++) {
    const left = get(remainder, column);
    const end = get(select(lower, upper, left > 0), column);
    bound += left * end;
    reach += end * end;
  }
  // Each form has unit length, so its terms at that corner of the box add up to at most √reach.
  bound -= CERTIFICATE_ROUNDING * (totalConstant + totalMultiplier * sqrt(reach));
  counts.work += WORK_PER_ENTRY * <f64>(columnCount * (columnCount + frame.depth));
  return isNaN(bound) ? -Infinity : bound;
}

function subtract(slack: i32, multiplier: f64): void {
  const form = slackForm(slack);
  inline.always(addMultiple(remainder, form, -multiplier, formBytes));
  totalMultiplier += abs(multiplier);
  totalConstant += abs(multiplier * get(form, columnCount));
}

/** Iterative refinement: the remainder, written in the tableau's columns, joins their multipliers. */
function refineMultipliers(frame: Frame): void {
  for (let variable = 0; variable < columnCount; variable++) {
    const left = get(remainder, variable);
    const place = getInteger(places, 2 * variable);
    if (place === CHOSEN) continue;
    if (place < 0) {
      set(multipliers, -1 - place, get(multipliers, -1 - place) + left);
      continue;
    }
    const entries = frame.row(place);
    for (let column = 0; column < frame.width; column++) {
      set(multipliers, column, get(multipliers, column) + left * entryOf(entries, column));
    }
  }
}
