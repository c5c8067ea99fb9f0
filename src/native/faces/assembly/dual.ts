// The dual simplex method on a frame. It only finds proofs: each is checked in ./proofs.
import { getInteger, setInteger } from "../../../lp/dense/assembly/vectors";
import { counts } from "./counts";
import { blockCount, copyLists, Frame, getSingle, setEntry, setSingle } from "./frame";
import { reserve } from "./heap";
import { columnCount } from "./problem";
import { provesCutoff, provesEmpty } from "./proofs";
import { chooseColumn, rates, reserveRatioTest } from "./ratio-test";
import { mostViolatedRow, sweep } from "./sweep";

export enum Ending {
  Optimal,
  Empty,
  CutOff,
  Stalled,
}

const LEAST_PIVOT_LIMIT = 100;
const PIVOTS_PER_COLUMN = 20;
const WORK_PER_PIVOT = 0.3;
const WORK_PER_BLOCK_COLUMN = 0.003;

let factors: usize = 0;

export function reserveDual(): void {
  reserveRatioTest();
  factors = reserve(4 * columnCount);
}

export function solve(frame: Frame, cutoff: f64, tolerance: f32): Ending {
  return pivotOn(frame, mostViolatedRow(frame, tolerance), cutoff, tolerance);
}

/** Solves the child in which the slack of a row, which is positive at the parent's vertex, is zero. */
export function solveChild(
  parent: Frame,
  row: i32,
  child: Frame,
  cutoff: f64,
  tolerance: f32,
): Ending {
  const column = chooseColumn(parent, row, -1);
  if (column < 0) {
    return provesEmpty(parent, row, -1) ? Ending.Empty : Ending.Stalled;
  }
  if (isCutOff(parent, row, column, -1, cutoff)) return Ending.CutOff;
  copyLists(parent, child);
  setInteger(child.path, child.depth++, getInteger(parent.rowSlacks, row));
  return pivotOn(child, pivot(parent, child, row, column, -1, tolerance), cutoff, tolerance);
}

function pivotOn(frame: Frame, row: i32, cutoff: f64, tolerance: f32): Ending {
  for (let left = LEAST_PIVOT_LIMIT + PIVOTS_PER_COLUMN * columnCount; row >= 0; left--) {
    if (left === 0) return Ending.Stalled;
    const column = chooseColumn(frame, row, 1);
    if (column >= 0) {
      if (isCutOff(frame, row, column, 1, cutoff)) return Ending.CutOff;
      row = pivot(frame, frame, row, column, 1, tolerance);
    } else if (provesEmpty(frame, row, 1)) {
      return Ending.Empty;
    } else {
      // Overlooking the violation only relaxes the node, and its children will be clearer cases.
      counts.doubts++;
      setSingle(frame.values, row, 0);
      row = mostViolatedRow(frame, tolerance);
    }
  }
  return Ending.Optimal;
}

function isCutOff(frame: Frame, row: i32, column: i32, direction: f32, cutoff: f64): bool {
  const multiplier = (direction * getSingle(frame.reducedCosts, column)) / getSingle(rates, column);
  return (
    frame.objective - multiplier * getSingle(frame.values, row) >= cutoff &&
    provesCutoff(frame, row, multiplier, cutoff)
  );
}

/** The row's slack goes to zero, and the column's takes its row. Returns the next row to mend. */
function pivot(
  source: Frame,
  target: Frame,
  row: i32,
  column: i32,
  direction: f32,
  tolerance: f32,
): i32 {
  const inverse = <f32>1 / getSingle(rates, column);
  const step = -direction * getSingle(source.values, row) * inverse;
  const reducedCosts = target.reducedCosts;
  const reduced = getSingle(reducedCosts, column);
  const width = target.width;
  for (let other = 0; other < source.width; other++) {
    setSingle(factors, other, -getSingle(rates, other) * inverse);
  }
  const entering = getInteger(target.columnSlacks, column);
  if (source === target) {
    setSingle(factors, column, inverse);
    setSingle(reducedCosts, column, 0);
    setInteger(target.columnSlacks, column, getInteger(target.rowSlacks, row));
  } else {
    setSingle(factors, column, getSingle(factors, width));
    setSingle(reducedCosts, column, getSingle(reducedCosts, width));
    setInteger(target.columnSlacks, column, getInteger(target.columnSlacks, width));
  }
  setInteger(target.rowSlacks, row, entering);
  target.objective += reduced * step;

  // The sweep must not find the pivot row violated, as rounding might leave it.
  const value = getSingle(source.values, row);
  setSingle(source.values, row, Infinity);
  const next = sweep(source, target, column, factors, step, tolerance);
  setSingle(source.values, row, value);
  setSingle(target.values, row, step);
  const entries = target.row(row);
  for (let other = 0; other < width; other++) {
    const factor = getSingle(factors, other);
    setEntry(entries, other, factor);
    // Harris's test can leave a reduced cost just below zero.
    setSingle(reducedCosts, other, abs(getSingle(reducedCosts, other) + reduced * factor));
  }
  counts.pivots++;
  counts.work += WORK_PER_PIVOT + WORK_PER_BLOCK_COLUMN * <f64>(width * blockCount);
  return next;
}
