// How far each slack is from zero at a vertex, counting only the edges that lead towards its face.
// An edge is short if it changes the other slacks fast, above all the small ones.
import { BLOCK_ROWS, blockCount, entryOf, Frame, getSingle, setSingle } from "./frame";
import { reserve } from "./heap";
import { columnCount } from "./problem";
import { addPositiveSquares } from "./sweep";

/** By row: 1 / distance, for a row whose value is positive. */
export let closeness: usize = 0;
/** By column, four partial sums and then the edge's length in their place. */
let edges: usize = 0;

export function reserveDistances(): void {
  closeness = reserve(4 * BLOCK_ROWS * blockCount);
  edges = reserve(16 * columnCount);
}

/** Every slack counts as `padding` larger where it shortens an edge, so that none makes it zero. */
export function measureCloseness(frame: Frame, padding: f32): void {
  if (!ASC_FEATURE_SIMD) return measureRowByRow(frame, padding);
  const edgesEnd = edges + ((<usize>frame.width) << 4);
  const valuesEnd = frame.values + ((<usize>blockCount) << 6);
  const one = f32x4.splat(1);
  const paddings = f32x4.splat(padding);
  memory.fill(edges, 0, edgesEnd - edges);
  let from = frame.tableau;
  for (let values = frame.values; values < valuesEnd; values += 64) {
    const w0 = f32x4.div(one, f32x4.add(v128.load(values), paddings));
    const w1 = f32x4.div(one, f32x4.add(v128.load(values, 16), paddings));
    const w2 = f32x4.div(one, f32x4.add(v128.load(values, 32), paddings));
    const w3 = f32x4.div(one, f32x4.add(v128.load(values, 48), paddings));
    for (let edge = edges; edge < edgesEnd; edge += 16, from += 64) {
      const r0 = f32x4.mul(v128.load(from), w0);
      const r1 = f32x4.mul(v128.load(from, 16), w1);
      const r2 = f32x4.mul(v128.load(from, 32), w2);
      const r3 = f32x4.mul(v128.load(from, 48), w3);
      const first = f32x4.add(f32x4.mul(r0, r0), f32x4.mul(r1, r1));
      const second = f32x4.add(f32x4.mul(r2, r2), f32x4.mul(r3, r3));
      v128.store(edge, f32x4.add(v128.load(edge), f32x4.add(first, second)));
    }
  }
  for (let edge = edges; edge < edgesEnd; edge += 16) {
    let sums = v128.load(edge);
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 2, 3, 0, 1));
    sums = f32x4.add(sums, f32x4.shuffle(sums, sums, 1, 0, 3, 2));
    v128.store(edge, f32x4.neg(f32x4.div(one, f32x4.sqrt(sums))));
  }
  from = frame.tableau;
  for (let values = frame.values, to = closeness; values < valuesEnd; values += 64, to += 64) {
    let s0 = f32x4.splat(0);
    let s1 = s0;
    let s2 = s0;
    let s3 = s0;
    for (let edge = edges; edge < edgesEnd; edge += 16, from += 64) {
      const backwards = v128.load(edge);
      s0 = inline.always(addPositiveSquares(s0, f32x4.mul(v128.load(from), backwards)));
      s1 = inline.always(addPositiveSquares(s1, f32x4.mul(v128.load(from, 16), backwards)));
      s2 = inline.always(addPositiveSquares(s2, f32x4.mul(v128.load(from, 32), backwards)));
      s3 = inline.always(addPositiveSquares(s3, f32x4.mul(v128.load(from, 48), backwards)));
    }
    v128.store(to, f32x4.div(f32x4.sqrt(s0), v128.load(values)));
    v128.store(to, f32x4.div(f32x4.sqrt(s1), v128.load(values, 16)), 16);
    v128.store(to, f32x4.div(f32x4.sqrt(s2), v128.load(values, 32)), 32);
    v128.store(to, f32x4.div(f32x4.sqrt(s3), v128.load(values, 48)), 48);
  }
}

function measureRowByRow(frame: Frame, padding: f32): void {
  const rows = blockCount * BLOCK_ROWS;
  for (let column = 0; column < frame.width; column++) {
    let squares: f32 = 0;
    for (let row = 0; row < rows; row++) {
      const rate = entryOf(frame.row(row), column) / (getSingle(frame.values, row) + padding);
      squares += rate * rate;
    }
    setSingle(edges, column, 1 / sqrt(squares));
  }
  for (let row = 0; row < rows; row++) {
    let squares: f32 = 0;
    for (let column = 0; column < frame.width; column++) {
      const fall = min<f32>(entryOf(frame.row(row), column), 0) * getSingle(edges, column);
      squares += fall * fall;
    }
    setSingle(closeness, row, sqrt(squares) / getSingle(frame.values, row));
  }
}
