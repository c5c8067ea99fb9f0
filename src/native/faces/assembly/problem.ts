// The program in double precision, from which every proof is made. A form is `columnCount`
// coefficients and then a constant. Each inequality is a form of unit length that must not be
// negative, its slack. The first slacks are x − lower and then upper − x, column by column.
import { dot, get, getInteger, set, setInteger } from "../../../lp/dense/assembly/vectors";
import { PRIMAL_TOLERANCE } from "../../../numerics/tolerances";
import { reserve } from "./heap";

export let columnCount: i32 = 0;
export let slackCount: i32 = 0;
export let setCount: i32 = 0;
export let formBytes: usize = 0;

export let lower: usize = 0;
export let upper: usize = 0;
/** The objective, or what guides the search of a system, at unit length. */
export let cost: usize = 0;
/** By slack: how far from zero counts as zero at a solution. */
export let allowances: usize = 0;
/**
 * Index set s has the slacks `faces[firstFace[s]]` up to `faces[firstFace[s + 1]]`. After the last
 * set stand the faces that the subproblem in hand requires.
 */
export let firstFace: usize = 0;
export let faces: usize = 0;
/** Where the caller writes a sparse row. */
export let givenCoefficients: usize = 0;
export let givenIndices: usize = 0;
/** A miss of this share of the tolerance, as a slack, passes the test of every row. */
export let surestShare: f64 = 1;
let slacks: usize = 0;

export function reserveProblem(columns: i32, slackTotal: i32, sets: i32, faceTotal: i32): void {
  columnCount = columns;
  slackCount = slackTotal;
  setCount = sets;
  formBytes = (<usize>((columns + 4) & ~3)) << 3;
  lower = reserve(formBytes);
  upper = reserve(formBytes);
  cost = reserve(formBytes);
  givenCoefficients = reserve(formBytes);
  givenIndices = reserve(formBytes);
  allowances = reserve(8 * slackTotal);
  firstFace = reserve(4 * (sets + 1));
  faces = reserve(4 * (faceTotal + slackTotal));
  slacks = reserve(formBytes * slackTotal);
}

export function slackForm(slack: i32): usize {
  return slacks + <usize>slack * formBytes;
}

export function takeColumn(column: i32, low: f64, high: f64, tolerance: f64): void {
  set(lower, column, low);
  set(upper, column, high);
  set(givenCoefficients, 0, 1);
  setInteger(givenIndices, 0, column);
  takeSlack(2 * column, 1, 1, low, tolerance);
  takeSlack(2 * column + 1, 1, -1, high, tolerance);
}

/** Makes a slack of `sign` · (the given row − `limit`). Returns the row's length. */
export function takeSlack(slack: i32, count: i32, sign: f64, limit: f64, tolerance: f64): f64 {
  const form = slackForm(slack);
  const length = takeForm(form, count, sign);
  set(form, columnCount, (-sign * limit) / length);
  let weight: f64 = 0;
  for (let k = 0; k < count; k++) {
    const column = getInteger(givenIndices, k);
    const isFixed = get(lower, column) === get(upper, column);
    if (!isFixed || count === 1) weight = max(weight, abs(get(givenCoefficients, k)));
  }
  surestShare = min(surestShare, min(weight, 1) / length);
  // This only picks out candidates: a point still has to pass the test of a row.
  const allowed = (tolerance * max(1, abs(limit) / count)) / length;
  set(allowances, slack, min(allowed, PRIMAL_TOLERANCE * max(1, abs(limit) / length)));
  return length;
}

/** Returns the length of the given row, which is the objective for each unit of `cost`. */
export function takeCost(count: i32): f64 {
  return takeForm(cost, count, 1);
}

function takeForm(form: usize, count: i32, sign: f64): f64 {
  let squares: f64 = 0;
  for (let k = 0; k < count; k++) squares += get(givenCoefficients, k) * get(givenCoefficients, k);
  const length = sqrt(squares);
  for (let k = 0; k < count; k++) {
    set(form, getInteger(givenIndices, k), (sign * get(givenCoefficients, k)) / length);
  }
  return length;
}

/** A system has no cost, and the simplex would stall on ties. It gets the sum of its faces' slacks. */
export function takeGuideCost(): void {
  for (let column = 0; column < columnCount; column++) {
    const spread = <f64>(column + 1) * 0.6180339887498949;
    let sum = 1e-3 * (1 + spread - floor(spread));
    for (let k = 0; k < getInteger(firstFace, setCount); k++) {
      sum += get(slackForm(getInteger(faces, k)), column);
    }
    set(givenCoefficients, column, sum);
    setInteger(givenIndices, column, column);
  }
  takeCost(columnCount);
}

/** A point has 1 after its columns. */
export function slackAt(slack: i32, point: usize): f64 {
  return dot(slackForm(slack), point, formBytes);
}
