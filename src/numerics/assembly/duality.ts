// The weak duality of ../certificate.ts, for the kernels. This folder is AssemblyScript, and a
// `usize` is a byte address. A quick proof is summed in doubles and gives up what rounding may have
// added; a careful one has twice the precision. Scales are powers of two, so the scaled rows are
// the original ones.
import { COEFFICIENT_ROUNDING, EPSILON, SIDE_ROUNDING } from "../tolerances";
import { productError, sumError } from "./sum";

/** By column: cost − Σ multiplier · row, what rounding took from that, and the size of its terms. */
let remainders: usize = 0;
let errors: usize = 0;
let sizes: usize = 0;
let isCareful = false;
let hasCost = false;
let bound: f64 = 0;
let boundError: f64 = 0;
let magnitude: f64 = 0;
let doubt: f64 = 0;

/** `work` has room for three vectors of `bytes`, a multiple of 16. A `cost` of 0 stands for none. */
export function beginProof(work: usize, bytes: usize, cost: usize, careful: bool): void {
  remainders = work;
  sizes = work + bytes;
  errors = sizes + bytes;
  isCareful = careful;
  hasCost = cost !== 0;
  bound = boundError = magnitude = doubt = 0;
  memory.fill(work, 0, (careful ? 3 : 2) * bytes);
  if (!hasCost) return;
  memory.copy(work, cost, bytes);
  for (let at: usize = 0; at < bytes; at += 8) {
    store<f64>(work + bytes + at, abs(load<f64>(cost + at)));
  }
}

/** Adds multiplier · side to the bound. */
export function addSide(multiplier: f64, side: f64): void {
  const term = multiplier * side;
  const sum = bound + term;
  boundError += sumError(bound, term, sum);
  if (isCareful) boundError += productError(multiplier, side, term);
  bound = sum;
  magnitude += abs(term);
}

function subtractCarefully(at: usize, multiplier: f64, entry: f64): void {
  const term = -multiplier * entry;
  const before = load<f64>(remainders + at);
  const sum = before + term;
  const lost = productError(-multiplier, entry, term) + sumError(before, term, sum);
  store<f64>(remainders + at, sum);
  store<f64>(errors + at, load<f64>(errors + at) + lost);
  store<f64>(sizes + at, load<f64>(sizes + at) + abs(term));
}

export function subtractSparseRow(
  multiplier: f64,
  columns: usize,
  entries: usize,
  length: i32,
): void {
  const end = columns + ((<usize>length) << 2);
  const left = remainders;
  const size = sizes;
  if (isCareful) {
    for (; columns < end; columns += 4, entries += 8) {
      inline.always(subtractCarefully(load<u32>(columns) << 3, multiplier, load<f64>(entries)));
    }
  }
  for (; columns < end; columns += 4, entries += 8) {
    const at = <usize>(load<u32>(columns) << 3);
    const term = multiplier * load<f64>(entries);
    store<f64>(left + at, load<f64>(left + at) - term);
    store<f64>(size + at, load<f64>(size + at) + abs(term));
  }
}

export function subtractDenseRow(multiplier: f64, row: usize, bytes: usize): void {
  const left = remainders;
  const size = sizes;
  if (isCareful) {
    for (let at: usize = 0; at < bytes; at += 8) {
      const entry = load<f64>(row + at);
      if (entry !== 0) inline.always(subtractCarefully(at, multiplier, entry));
    }
  } else if (ASC_FEATURE_SIMD) {
    const multipliers = f64x2.splat(multiplier);
    for (let at: usize = 0; at < bytes; at += 16) {
      const terms = f64x2.mul(multipliers, v128.load(row + at));
      v128.store(left + at, f64x2.sub(v128.load(left + at), terms));
      v128.store(size + at, f64x2.add(v128.load(size + at), f64x2.abs(terms)));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 8) {
      const term = multiplier * load<f64>(row + at);
      store<f64>(left + at, load<f64>(left + at) - term);
      store<f64>(size + at, load<f64>(size + at) + abs(term));
    }
  }
}

/** A column's reduced cost, once all rows are in. */
export function remainderOf(column: i32): f64 {
  const at = (<usize>column) << 3;
  return load<f64>(remainders + at) + (isCareful ? load<f64>(errors + at) : 0);
}

export function sizeOf(column: i32): f64 {
  return load<f64>(sizes + ((<usize>column) << 3));
}

/**
 * Adds the least that a column can bring, given that its remainder is a sum of at most `terms`.
 * Towards a missing bound, the remainder must be no more than the rounding of the coefficients,
 * and the proof still pays for it as far out as the column's `value` at the vertex.
 */
export function addColumn(column: i32, lower: f64, upper: f64, value: f64, terms: i32): void {
  const size = inline.always(sizeOf(column));
  if (size === 0) return;
  const left = inline.always(remainderOf(column));
  const error = <f64>(terms + 1) * size * (isCareful ? 2 * EPSILON * EPSILON : EPSILON / 2);
  const end = left > 0 ? lower : upper;
  if (abs(left) <= error || !isFinite(end)) {
    // Half of the rounding is left for the error in a quick sum.
    const isRounding = abs(left) <= (isCareful ? 1 : 0.5) * COEFFICIENT_ROUNDING * size;
    if (!isRounding && !isFinite(upper - lower)) doubt = Infinity;
    const farthest = max(isFinite(lower) ? abs(lower) : 0, isFinite(upper) ? abs(upper) : 0);
    doubt += (abs(left) + error) * max(farthest, abs(value));
  } else if (end !== 0) {
    const at = (<usize>column) << 3;
    inline.always(addSide(load<f64>(remainders + at), end));
    if (isCareful) addSide(load<f64>(errors + at), end);
    doubt += error * abs(end);
  }
}

/** The proven bound. With no cost, a positive one is a contradiction. */
export function finishProof(): f64 {
  const rounding = isCareful ? 64 * EPSILON * EPSILON : EPSILON;
  const margin = (hasCost ? rounding : rounding + SIDE_ROUNDING) * magnitude;
  const sum = bound + boundError;
  const proven = sum - doubt - margin - EPSILON * abs(sum);
  return isNaN(proven) ? -Infinity : proven;
}
