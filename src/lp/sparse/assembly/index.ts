// What JavaScript calls, in true units. Vectors are handed over in `numbers` and `indices`.
import { BASIC } from "../../place";
import { Verdict } from "../verdict";
import { addressOf, copy, Doubles, doubles, Integers, integers, withRoom } from "./arrays";
import { Problem } from "./problem";
import { Solver } from "./solver";
import { NEGLIGIBLE } from "./sparse-vector";

const SPARE_ROWS = 16;

/** The whole state of an LP hangs from this, so that its heap can be copied out and back. */
class Root {
  numbers: Doubles;
  indices: Integers;
  solver: Solver;

  constructor(
    public problem: Problem,
    rowCapacity: i32,
  ) {
    this.numbers = doubles(problem.columnCount + rowCapacity);
    this.indices = integers(problem.columnCount + rowCapacity);
    this.solver = new Solver(problem, rowCapacity);
  }
}

let root = changetype<Root>(0);

/** Starts an empty heap, and returns the LP's address. Its columns are still to be set. */
export function create(columnCount: i32, rowCount: i32): usize {
  heap.reset();
  root = new Root(new Problem(columnCount, rowCount), rowCount + SPARE_ROWS);
  return changetype<usize>(root);
}

export function heapEnd(): usize {
  return heap.alloc(0);
}

/** Makes room for a heap that is then copied back. */
export function resume(address: usize, end: usize): void {
  heap.reset();
  heap.alloc(end - heap.alloc(0));
  root = changetype<Root>(address);
}

export function numbersAt(): usize {
  return addressOf(root.numbers);
}

export function indicesAt(): usize {
  return addressOf(root.indices);
}

export function placesAt(): usize {
  return addressOf(root.problem.places);
}

export function takeScales(): void {
  copy(root.problem.scales, root.numbers, root.problem.columnCount);
}

export function takeColumnBounds(areUpper: bool): void {
  const problem = root.problem;
  const bounds = areUpper ? problem.upper : problem.lower;
  for (let j = 0; j < problem.columnCount; j++) bounds[j] = root.numbers[j] * problem.scales[j];
}

export function takeCost(): void {
  root.solver.interrupt();
  root.problem.setCost(root.numbers);
}

export function takeRow(length: i32, lower: f64, upper: f64): void {
  const problem = root.problem;
  problem.addRow(root.indices, root.numbers, length, lower, upper);
  const former = root.solver;
  if (problem.rows.count > former.vertex.rowCapacity) {
    const weights = former.dual.candidates.weights;
    root.solver = new Solver(problem, (3 * problem.rows.count) / 2 + SPARE_ROWS);
    root.solver.pivots = former.pivots;
    copy(root.solver.dual.candidates.weights, weights, weights.length);
    root.numbers = withRoom(root.numbers, root.solver.vertex.value.length);
    root.indices = withRoom(root.indices, root.solver.vertex.value.length);
  }
  root.solver.dual.candidates.weights[problem.variableCount - 1] = 1;
  root.solver.interrupt();
}

/** `indices` is 1 for each variable that stays. */
export function keepRows(): void {
  root.solver.interrupt();
  root.problem.keepRows(root.indices, root.solver.dual.candidates.weights);
}

export function takeBasis(): void {
  const problem = root.problem;
  let basics = 0;
  root.solver.interrupt();
  for (let v = 0; v < problem.variableCount; v++) {
    const place = root.indices[v];
    basics += <i32>(place === BASIC);
    if ((place === BASIC) !== (problem.places[v] === BASIC)) problem.basisChanged = true;
    problem.setPlace(v, place);
  }
  // It was saved for other rows, and only a factorisation can repair it.
  if (basics !== problem.rows.count) problem.rowsChanged = true;
}

export function lowerOf(variable: i32): f64 {
  return root.problem.lower[variable] / root.problem.scales[variable];
}

export function upperOf(variable: i32): f64 {
  return root.problem.upper[variable] / root.problem.scales[variable];
}

export function placeOf(variable: i32): i32 {
  return root.problem.places[variable];
}

export function setBounds(variable: i32, lower: f64, upper: f64): void {
  root.solver.interrupt();
  root.problem.setBounds(variable, lower, upper);
}

export function push(): void {
  root.problem.push();
}

export function pop(): void {
  root.solver.interrupt();
  root.problem.pop();
}

export function solve(cutoff: f64, mostPivots: f64, gap: f64, isFine: bool): Verdict {
  return root.solver.solve(cutoff, mostPivots, gap, isFine);
}

export function pivotCount(): f64 {
  return root.solver.pivots;
}

export function objective(): f64 {
  return root.solver.objective / root.problem.costScale;
}

export function lastBound(): f64 {
  return root.solver.bound / root.problem.costScale;
}

/** For a solve that has not ended. */
export function boundSoFar(): f64 {
  return root.solver.proofs.provenBound(-f64.MAX_VALUE, false) / root.problem.costScale;
}

export function reducedCostOf(variable: i32): f64 {
  const problem = root.problem;
  return (root.solver.vertex.reduced[variable] * problem.scales[variable]) / problem.costScale;
}

function giveUnscaled(scaled: Doubles, count: i32): void {
  const numbers = root.numbers;
  const scales = root.problem.scales;
  for (let v = 0; v < count; v++) numbers[v] = scaled[v] / scales[v];
}

export function giveBounds(areUpper: bool, count: i32): void {
  giveUnscaled(areUpper ? root.problem.upper : root.problem.lower, count);
}

export function giveValues(count: i32): void {
  giveUnscaled(root.solver.vertex.value, count);
}

export function giveRay(count: i32): void {
  giveUnscaled(root.solver.primal.ray.direction, count);
}

export function giveMultipliers(hasCost: bool): void {
  const problem = root.problem;
  const unit = hasCost ? 1 / problem.costScale : 1;
  for (let i = 0; i < problem.rows.count; i++) {
    const scale = problem.scales[problem.columnCount + i];
    root.numbers[i] = root.solver.proofs.multiplierOf(i) * scale * unit;
  }
}

export function giveInverseRow(variable: i32): void {
  const problem = root.problem;
  const vertex = root.solver.vertex;
  vertex.computeInverseRow(variable);
  const unit = 1 / problem.scales[variable];
  for (let i = 0; i < problem.rows.count; i++) {
    const multiplier = vertex.multipliers.values[i];
    const scale = problem.scales[problem.columnCount + i];
    root.numbers[i] = abs(multiplier) < NEGLIGIBLE ? 0 : multiplier * scale * unit;
  }
}

/** Returns the number of slopes of a basic variable. */
export function giveTableauRow(variable: i32): i32 {
  const problem = root.problem;
  const row = root.solver.vertex.row;
  root.solver.vertex.computeRow(variable);
  let count = 0;
  for (let k = 0; k < row.count; k++) {
    const v = row.indices[k];
    if (problem.places[v] === BASIC || abs(row.values[v]) < NEGLIGIBLE) continue;
    root.indices[count] = v;
    root.numbers[count++] = (-row.values[v] * problem.scales[v]) / problem.scales[variable];
  }
  return count;
}
