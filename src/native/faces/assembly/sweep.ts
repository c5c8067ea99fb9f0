// The pass over a tableau that the time goes into: with SIMD, and without it as the tests' oracle.
import {
  BLOCK_COLUMN_BYTES,
  BLOCK_ROWS,
  blockCount,
  entryOf,
  Frame,
  getSingle,
  rowCount,
  setEntry,
  setSingle,
} from "./frame";

/** A score keeps its leading bits, and its row or column takes the place of the rest. */
export const INDEX_BITS = 0xffff;
const ZEROS = memory.data(64, 64);

/**
 * Exact steepest edge over the entries that can mend a violation: the row with the greatest
 * value² / Σ max(entry, 0)², of those whose value is below −tolerance. −1 if there is none.
 */
export function mostViolatedRow(frame: Frame, tolerance: f32): i32 {
  let best = -1;
  for (let row = 0; row < rowCount; row++) {
    const value = getSingle(frame.values, row);
    if (!(value < -tolerance)) continue;
    const squares = risingSquares(frame, row);
    best = max(best, (reinterpret<i32>((value * value) / squares) & ~INDEX_BITS) | row);
  }
  return best < 0 ? -1 : best & INDEX_BITS;
}

/**
 * Adds factors[j] times the pivot column to each column j, and `step` times it to the values. Into
 * the same frame, the pivot column itself starts from zero; into a child, the last column moves to
 * its place. Returns `mostViolatedRow` of the result.
 */
export function sweep(
  source: Frame,
  target: Frame,
  pivotColumn: i32,
  factors: usize,
  step: f32,
  tolerance: f32,
): i32 {
  if (!ASC_FEATURE_SIMD) {
    sweepRowByRow(source, target, pivotColumn, factors, step);
    return mostViolatedRow(target, tolerance);
  }
  const inPlace = source === target;
  const factorsEnd = factors + ((<usize>target.width) << 2);
  const sourceBlockBytes = <usize>source.width * BLOCK_COLUMN_BYTES;
  const valueShift = target.values - source.values;
  const zero = f32x4.splat(0);
  let best = i32x4.splat(-1);
  let block = source.tableau;
  let to = target.tableau;
  let values = source.values;
  for (let first = 0; first < blockCount * BLOCK_ROWS; first += BLOCK_ROWS) {
    const pivot = block + <usize>pivotColumn * BLOCK_COLUMN_BYTES;
    const substitute = inPlace ? ZEROS : block + sourceBlockBytes - BLOCK_COLUMN_BYTES;
    const p0 = v128.load(pivot);
    const p1 = v128.load(pivot, 16);
    const p2 = v128.load(pivot, 32);
    const p3 = v128.load(pivot, 48);
    let s0 = zero;
    let s1 = zero;
    let s2 = zero;
    let s3 = zero;
    for (let at = factors, own = block; at < factorsEnd; at += 4, own += 64, to += 64) {
      const from = select(substitute, own, own === pivot);
      const factor = v128.load32_splat(at);
      const e0 = f32x4.add(v128.load(from, 0), f32x4.mul(p0, factor));
      v128.store(to, e0, 0);
      s0 = inline.always(addPositiveSquares(s0, e0));
      const e1 = f32x4.add(v128.load(from, 16), f32x4.mul(p1, factor));
      v128.store(to, e1, 16);
      s1 = inline.always(addPositiveSquares(s1, e1));
      const e2 = f32x4.add(v128.load(from, 32), f32x4.mul(p2, factor));
      v128.store(to, e2, 32);
      s2 = inline.always(addPositiveSquares(s2, e2));
      const e3 = f32x4.add(v128.load(from, 48), f32x4.mul(p3, factor));
      v128.store(to, e3, 48);
      s3 = inline.always(addPositiveSquares(s3, e3));
    }
    const steps = f32x4.splat(step);
    const limits = f32x4.splat(-tolerance);
    const moved = values + valueShift;
    const v0 = f32x4.add(v128.load(values, 0), f32x4.mul(p0, steps));
    v128.store(moved, v0, 0);
    best = i32x4.max_s(best, inline.always(scores(v0, s0, limits, first)));
    const v1 = f32x4.add(v128.load(values, 16), f32x4.mul(p1, steps));
    v128.store(moved, v1, 16);
    best = i32x4.max_s(best, inline.always(scores(v1, s1, limits, first + 4)));
    const v2 = f32x4.add(v128.load(values, 32), f32x4.mul(p2, steps));
    v128.store(moved, v2, 32);
    best = i32x4.max_s(best, inline.always(scores(v2, s2, limits, first + 8)));
    const v3 = f32x4.add(v128.load(values, 48), f32x4.mul(p3, steps));
    v128.store(moved, v3, 48);
    best = i32x4.max_s(best, inline.always(scores(v3, s3, limits, first + 12)));
    block += sourceBlockBytes;
    values += BLOCK_COLUMN_BYTES;
  }
  return bestIndex(best);
}

/** The index in the greatest of four scores, or −1 if all are negative. */
export function bestIndex(scores: v128): i32 {
  const pairs = i32x4.max_s(scores, i32x4.shuffle(scores, scores, 2, 3, 0, 1));
  const top = max(i32x4.extract_lane(pairs, 0), i32x4.extract_lane(pairs, 1));
  return top < 0 ? -1 : top & INDEX_BITS;
}

export function addPositiveSquares(squares: v128, entries: v128): v128 {
  const rising = f32x4.pmax(f32x4.splat(0), entries);
  return f32x4.add(squares, f32x4.mul(rising, rising));
}

/** Negative for a row that is not violated. */
function scores(values: v128, squares: v128, limits: v128, firstRow: i32): v128 {
  const ratios = v128.and(f32x4.div(f32x4.mul(values, values), squares), i32x4.splat(~INDEX_BITS));
  const rows = i32x4.add(i32x4.splat(firstRow), i32x4(0, 1, 2, 3));
  return v128.or(v128.or(ratios, rows), v128.not(f32x4.lt(values, limits)));
}

function sweepRowByRow(
  source: Frame,
  target: Frame,
  pivotColumn: i32,
  factors: usize,
  step: f32,
): void {
  for (let row = 0; row < blockCount * BLOCK_ROWS; row++) {
    const from = source.row(row);
    const pivot = entryOf(from, pivotColumn);
    const substitute: f32 = source === target ? 0 : entryOf(from, target.width);
    for (let column = 0; column < target.width; column++) {
      const former = column === pivotColumn ? substitute : entryOf(from, column);
      setEntry(target.row(row), column, former + pivot * getSingle(factors, column));
    }
    setSingle(target.values, row, getSingle(source.values, row) + pivot * step);
  }
}

function risingSquares(frame: Frame, row: i32): f32 {
  const entries = frame.row(row);
  let squares: f32 = 0;
  for (let column = 0; column < frame.width; column++) {
    const part = max<f32>(entryOf(entries, column), 0);
    squares += part * part;
  }
  return squares;
}
