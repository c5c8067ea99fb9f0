// A frame is one node with its LP, in single precision. Each column of the tableau belongs to a
// slack that is zero at the vertex, and each row gives another slack as its value + Σ entry · column.
// A face that has been chosen has no column any more, so the tableau narrows with depth. It is stored
// in blocks of 16 rows, and within a block column by column.
import { getInteger, setInteger } from "../../../lp/dense/assembly/vectors";
import { reserve } from "./heap";
import { columnCount, slackCount } from "./problem";

export const BLOCK_ROWS = 16;
export const BLOCK_COLUMN_BYTES: usize = 64;

/** Without the rows that fill the last block, which stay zero. */
export let rowCount: i32 = 0;
export let blockCount: i32 = 0;
export let frameBytes: usize = 0;
/** By slack, after `locateSlacks`: its row, −1 − its column, or `CHOSEN`. */
export let places: usize = 0;
export const CHOSEN = i32.MIN_VALUE;

const HEADER_BYTES: usize = 64;
let listBytes: usize = 0;
let valuesOffset: usize = 0;
let tableauOffset: usize = 0;

@unmanaged
export class Frame {
  /** The cost at the vertex, as single precision has it. */
  objective: f64;
  /** Proven: no point of the node costs less. */
  bound: f64;
  /** Of siblings, the one with the least is taken first. */
  rank: f64;
  /** The sum over the index sets of the distance from the vertex to their nearest face. */
  residual: f64;
  /** How many faces have been chosen. */
  depth: i32;
  /** The faces to branch on are `faces[firstChild]` up to `faces[endChild]`. */
  firstChild: i32;
  endChild: i32;

  get width(): i32 {
    return columnCount - this.depth;
  }

  /** The faces that have been chosen, oldest first. */
  get path(): usize {
    return changetype<usize>(this) + HEADER_BYTES;
  }

  get columnSlacks(): usize {
    return this.path + listBytes;
  }

  get reducedCosts(): usize {
    return this.path + 2 * listBytes;
  }

  get rowSlacks(): usize {
    return this.path + 3 * listBytes;
  }

  get values(): usize {
    return changetype<usize>(this) + valuesOffset;
  }

  get tableau(): usize {
    return changetype<usize>(this) + tableauOffset;
  }

  /** The address of a row's first entry. The others follow at steps of `BLOCK_COLUMN_BYTES`. */
  row(row: i32): usize {
    const block = <usize>(row >> 4) * <usize>this.width * BLOCK_COLUMN_BYTES;
    return this.tableau + block + ((<usize>(row & 15)) << 2);
  }
}

export function arrangeFrames(): void {
  rowCount = slackCount - columnCount;
  blockCount = (rowCount + BLOCK_ROWS - 1) / BLOCK_ROWS;
  listBytes = (<usize>((columnCount + 15) & ~15)) << 2;
  const columnBytes = <usize>blockCount * BLOCK_COLUMN_BYTES;
  valuesOffset = HEADER_BYTES + 3 * listBytes + columnBytes;
  tableauOffset = valuesOffset + columnBytes;
  // The ratio test reads four columns at a time, and so up to three past the last.
  frameBytes = tableauOffset + columnBytes * columnCount + 3 * BLOCK_COLUMN_BYTES;
  places = reserve(4 * slackCount);
}

/** Copies all but the values and the tableau. */
export function copyLists(source: Frame, target: Frame): void {
  memory.copy(changetype<usize>(target), changetype<usize>(source), valuesOffset);
}

export function copyFrame(source: Frame, target: Frame): void {
  const end = source.tableau + <usize>(blockCount * source.width) * BLOCK_COLUMN_BYTES;
  memory.copy(
    changetype<usize>(target),
    changetype<usize>(source),
    end - changetype<usize>(source),
  );
}

export function entryOf(row: usize, column: i32): f32 {
  return load<f32>(row + <usize>column * BLOCK_COLUMN_BYTES);
}

export function setEntry(row: usize, column: i32, value: f32): void {
  store<f32>(row + <usize>column * BLOCK_COLUMN_BYTES, value);
}

export function getSingle(vector: usize, index: i32): f32 {
  return load<f32>(vector + ((<usize>index) << 2));
}

export function setSingle(vector: usize, index: i32, value: f32): void {
  store<f32>(vector + ((<usize>index) << 2), value);
}

export function locateSlacks(frame: Frame): void {
  const rowSlacks = frame.rowSlacks;
  for (let row = 0; row < rowCount; row++) setPlace(rowSlacks, row, row);
  for (let column = 0; column < frame.width; column++) {
    setPlace(frame.columnSlacks, column, -1 - column);
  }
  for (let level = 0; level < frame.depth; level++) setPlace(frame.path, level, CHOSEN);
}

function setPlace(slacks: usize, index: i32, place: i32): void {
  setInteger(places, getInteger(slacks, index), place);
}
