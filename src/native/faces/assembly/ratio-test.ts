// Harris's ratio test: of the columns that nearly tie for the least ratio, the largest entry. The
// ratios are inverted, so that a column that cannot enter needs no test of its own.
import { BLOCK_COLUMN_BYTES, entryOf, Frame, getSingle, setSingle } from "./frame";
import { reserve } from "./heap";
import { columnCount } from "./problem";
import { bestIndex, INDEX_BITS } from "./sweep";

const PIVOT_TOLERANCE: f32 = 2e-5;
const DUAL_TOLERANCE: f32 = 1e-7;
const ROUNDED_DOWN: f32 = 0.999999;

/** The last row tested, signed so that its positive entries move its slack towards zero. */
export let rates: usize = 0;

export function reserveRatioTest(): void {
  rates = reserve(4 * columnCount);
}

/** −1 if no column can move the row's slack in that direction. */
export function chooseColumn(frame: Frame, row: i32, direction: f32): i32 {
  if (!ASC_FEATURE_SIMD) return chooseOneByOne(frame, row, direction);
  const reducedCosts = frame.reducedCosts;
  const end = (<usize>frame.width) << 2;
  const widths = i32x4.splat(frame.width);
  const fours = i32x4.splat(4);
  let columns = i32x4(0, 1, 2, 3);
  let limits = f32x4.splat(0);
  for (let at: usize = 0, from = frame.row(row); at < end; at += 16) {
    let entries = v128.load32_zero(from);
    entries = v128.load32_lane(from, entries, 1, 64);
    entries = v128.load32_lane(from, entries, 2, 128);
    entries = v128.load32_lane(from, entries, 3, 192);
    entries = v128.and(f32x4.mul(entries, f32x4.splat(direction)), i32x4.lt_s(columns, widths));
    v128.store(rates + at, entries);
    const usable = v128.and(entries, f32x4.gt(entries, f32x4.splat(PIVOT_TOLERANCE)));
    const costs = f32x4.add(v128.load(reducedCosts + at), f32x4.splat(DUAL_TOLERANCE));
    limits = f32x4.pmax(limits, f32x4.div(usable, costs));
    from += 4 * BLOCK_COLUMN_BYTES;
    columns = i32x4.add(columns, fours);
  }
  limits = f32x4.pmax(limits, f32x4.shuffle(limits, limits, 2, 3, 0, 1));
  limits = f32x4.pmax(limits, f32x4.shuffle(limits, limits, 1, 0, 3, 2));
  limits = f32x4.mul(limits, f32x4.splat(ROUNDED_DOWN));

  let best = i32x4.splat(-1);
  columns = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < end; at += 16) {
    const entries = v128.load(rates + at);
    const ties = f32x4.ge(entries, f32x4.mul(limits, v128.load(reducedCosts + at)));
    const mayEnter = v128.and(ties, f32x4.gt(entries, f32x4.splat(PIVOT_TOLERANCE)));
    const scores = v128.or(v128.and(entries, i32x4.splat(~INDEX_BITS)), columns);
    best = i32x4.max_s(best, v128.or(scores, v128.not(mayEnter)));
    columns = i32x4.add(columns, fours);
  }
  return bestIndex(best);
}

function chooseOneByOne(frame: Frame, row: i32, direction: f32): i32 {
  let limit: f32 = 0;
  for (let column = 0; column < frame.width; column++) {
    const rate = direction * entryOf(frame.row(row), column);
    setSingle(rates, column, rate);
    if (!(rate > PIVOT_TOLERANCE)) continue;
    limit = max(limit, rate / (getSingle(frame.reducedCosts, column) + DUAL_TOLERANCE));
  }
  let chosen = -1;
  let largest = PIVOT_TOLERANCE;
  for (let column = 0; column < frame.width; column++) {
    const rate = getSingle(rates, column);
    if (rate >= ROUNDED_DOWN * limit * getSingle(frame.reducedCosts, column) && rate > largest) {
      largest = rate;
      chosen = column;
    }
  }
  return chosen;
}
