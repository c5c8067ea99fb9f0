// The vertex of a frame in double precision.
import { dot, get, getInteger, set, setInteger } from "../../../lp/dense/assembly/vectors";
import { EPSILON } from "../../../numerics/tolerances";
import { moveOntoFaces } from "./chosen";
import {
  CHOSEN,
  entryOf,
  Frame,
  getSingle,
  locateSlacks,
  places,
  rowCount,
  setEntry,
  setSingle,
} from "./frame";
import { reserve } from "./heap";
import {
  allowances,
  columnCount,
  cost,
  faces,
  firstFace,
  formBytes,
  lower,
  setCount,
  slackAt,
  slackCount,
  slackForm,
  surestShare,
  upper,
} from "./problem";

/** Each gains the digits that the tableau has. */
const REFINEMENTS = 4;
const LEAST_TYPICAL_SLACK: f32 = 1e-5;

export let point: usize = 0;
let residuals: usize = 0;

export function reserveVertex(): void {
  point = reserve(formBytes);
  residuals = reserve(formBytes);
}

/** Fills a frame of zeros with the corner of the box that costs least. */
export function startAtCorner(frame: Frame): void {
  let row = 0;
  set(point, columnCount, 1);
  for (let column = 0; column < columnCount; column++) {
    const isAtUpper = get(cost, column) < 0;
    set(point, column, get(isAtUpper ? upper : lower, column));
    setInteger(frame.columnSlacks, column, 2 * column + <i32>isAtUpper);
    setSingle(frame.reducedCosts, column, <f32>abs(get(cost, column)));
    setInteger(frame.rowSlacks, row++, 2 * column + <i32>!isAtUpper);
  }
  for (let slack = 2 * columnCount; slack < slackCount; slack++) {
    setInteger(frame.rowSlacks, row++, slack);
  }
  for (row = 0; row < rowCount; row++) {
    const form = slackForm(getInteger(frame.rowSlacks, row));
    for (let column = 0; column < columnCount; column++) {
      const sign: f64 = get(cost, column) < 0 ? -1 : 1;
      setEntry(frame.row(row), column, <f32>(sign * get(form, column)));
    }
  }
  takeValuesFromPoint(frame);
}

/** Finds `point` by iterative refinement, and renews the frame's values from it. */
export function refineVertex(frame: Frame): void {
  locateSlacks(frame);
  for (let variable = 0; variable < columnCount; variable++) {
    const place = getInteger(places, 2 * variable);
    set(point, variable, get(lower, variable) + (place < 0 ? 0 : getSingle(frame.values, place)));
  }
  moveOntoFaces(frame, point);
  for (let round = 0; round < REFINEMENTS; round++) {
    for (let column = 0; column < frame.width; column++) {
      set(residuals, column, slackAt(getInteger(frame.columnSlacks, column), point));
    }
    for (let variable = 0; variable < columnCount; variable++) {
      set(point, variable, get(point, variable) - errorOf(frame, variable));
    }
    moveOntoFaces(frame, point);
  }
  takeValuesFromPoint(frame);
}

function errorOf(frame: Frame, variable: i32): f64 {
  const place = getInteger(places, 2 * variable);
  if (place < 0) return place === CHOSEN ? 0 : get(residuals, -1 - place);
  const entries = frame.row(place);
  let error: f64 = 0;
  for (let column = 0; column < frame.width; column++) {
    error += entryOf(entries, column) * get(residuals, column);
  }
  return error;
}

function takeValuesFromPoint(frame: Frame): void {
  frame.objective = dot(cost, point, formBytes);
  for (let row = 0; row < rowCount; row++) {
    setSingle(frame.values, row, <f32>slackAt(getInteger(frame.rowSlacks, row), point));
  }
}

/** The median of the rows' values that are not zero, to within a factor of two, apart from the box's. */
export function typicalSlack(frame: Frame): f32 {
  let size = LEAST_TYPICAL_SLACK;
  let votes = 1;
  while (votes > 0) {
    size *= 2;
    votes = 0;
    for (let row = 0; row < rowCount; row++) {
      const value = abs(getSingle(frame.values, row));
      const isOfBox = getInteger(frame.rowSlacks, row) < 2 * columnCount;
      if (!isOfBox && value > LEAST_TYPICAL_SLACK) votes += value > size ? 1 : -1;
    }
  }
  return size;
}

/** Whether `point` satisfies every inequality, and lies on a face of each index set. */
export function pointIsSolution(): bool {
  for (let slack = 0; slack < slackCount; slack++) {
    if (!(slackAt(slack, point) >= -get(allowances, slack))) return false;
  }
  for (let index = 0; index < setCount; index++) {
    const end = getInteger(firstFace, index + 1);
    let face = getInteger(firstFace, index);
    while (face < end && !isTight(getInteger(faces, face))) face++;
    if (face === end) return false;
  }
  return true;
}

/** A tolerance at which `point` surely passes the test of each row, also once it is moved into the box. */
export function sureTolerance(): f64 {
  let miss: f64 = 0;
  for (let slack = 0; slack < slackCount; slack++) miss = max(miss, -slackAt(slack, point));
  for (let index = 0; index < setCount; index++) {
    let nearest = Infinity;
    const end = getInteger(firstFace, index + 1);
    for (let face = getInteger(firstFace, index); face < end; face++) {
      nearest = min(nearest, slackAt(getInteger(faces, face), point));
    }
    miss = max(miss, nearest);
  }
  const rounding = <f64>(columnCount + 4) * EPSILON * sqrt(dot(point, point, formBytes));
  return ((1 + sqrt(<f64>columnCount)) * (miss + rounding)) / surestShare;
}

function isTight(slack: i32): bool {
  return slackAt(slack, point) <= get(allowances, slack);
}
