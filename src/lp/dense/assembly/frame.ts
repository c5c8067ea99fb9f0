// Where everything lies in memory, in scaled units. A frame is the whole state of one LP, so that
// `push` is one copy. Each variable has a position: the nonbasic ones come first, and position
// `columnCount + r` is the basic variable of tableau row r, which is Σ tableau[r][j] · nonbasic[j].
import { get, set, setInteger } from "./vectors";

export let columnCount: i32 = 0;
export let rowBytes: usize = 0;
let variableBytes: usize = 0;

// Shared by all frames.
export let cost: usize = 0;
/** The original rows. */
export let matrix: usize = 0;
/** By variable: the scaled value for each unit of the true one. */
export let scales: usize = 0;
/** By variable: what is handed to or from the caller. */
export let transfer: usize = 0;
export let scratchRow: usize = 0;
export let proofWork: usize = 0;
export let scratchFrame: usize = 0;

// In the current frame.
export let header: usize = 0;
/** By variable. */
export let givenLower: usize = 0;
export let givenUpper: usize = 0;
export let positionOf: usize = 0;
/** By position. These bounds are wider than the given ones where a violation was forgiven. */
export let lower: usize = 0;
export let upper: usize = 0;
export let values: usize = 0;
export let variableAt: usize = 0;
/** By nonbasic position: 1 if the variable can move that way, or 0. */
export let canRise: usize = 0;
export let canFall: usize = 0;
export let reducedCosts: usize = 0;
export let tableau: usize = 0;

const HEADER_BYTES: usize = 32;

/** Returns the address of the first frame. */
export function arrange(columns: i32, rowCapacity: i32): usize {
  columnCount = columns;
  rowBytes = (<usize>((columns + 3) & ~3)) << 3;
  variableBytes = (<usize>((columns + rowCapacity + 7) & ~3)) << 3;
  cost = (__heap_base + 63) & ~63;
  scratchRow = cost + rowBytes;
  proofWork = scratchRow + rowBytes;
  scales = proofWork + 5 * rowBytes;
  transfer = scales + variableBytes;
  matrix = transfer + variableBytes;
  scratchFrame = matrix + rowCapacity * rowBytes;
  return scratchFrame + frameBytes(rowCapacity);
}

export function frameBytes(rows: i32): usize {
  return HEADER_BYTES + 6 * variableBytes + (3 + rows) * rowBytes;
}

export function useFrame(address: usize): void {
  header = address;
  givenLower = header + HEADER_BYTES;
  givenUpper = givenLower + variableBytes;
  lower = givenUpper + variableBytes;
  upper = lower + variableBytes;
  values = upper + variableBytes;
  positionOf = values + variableBytes;
  variableAt = positionOf + (variableBytes >> 1);
  canRise = positionOf + variableBytes;
  canFall = canRise + rowBytes;
  reducedCosts = canFall + rowBytes;
  tableau = reducedCosts + rowBytes;
}

export function continueInFrame(address: usize): void {
  memory.copy(address, header, frameBytes(rowCount()));
  useFrame(address);
}

export function clearFrame(): void {
  memory.fill(header, 0, frameBytes(0));
}

export function objective(): f64 {
  return load<f64>(header);
}

export function setObjective(value: f64): void {
  store<f64>(header, value);
}

/** A measure of the rounding that pivots have let in since the values were last checked. */
export function wear(): f64 {
  return load<f64>(header, 8);
}

export function setWear(value: f64): void {
  store<f64>(header, value, 8);
}

export function rowCount(): i32 {
  return load<i32>(header, 16);
}

export function setRowCount(count: i32): void {
  store<i32>(header, count, 16);
}

/** Whether the reduced costs, and with them the objective, are not those of the true cost. */
export function costsAreShifted(): bool {
  return load<bool>(header, 20);
}

export function setCostsShifted(shifted: bool): void {
  store<bool>(header, shifted, 20);
}

export function tableauRow(position: i32): usize {
  return tableau + <usize>(position - columnCount) * rowBytes;
}

export function matrixRow(variable: i32): usize {
  return matrix + <usize>(variable - columnCount) * rowBytes;
}

export function place(variable: i32, position: i32): void {
  setInteger(variableAt, position, variable);
  setInteger(positionOf, variable, position);
}

export function noteFreedom(column: i32): void {
  const value = get(values, column);
  set(canRise, column, value < get(upper, column) ? 1 : 0);
  set(canFall, column, value > get(lower, column) ? 1 : 0);
}
