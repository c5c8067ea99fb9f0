// The open nodes, each solved and in a frame of its own. They form a stack, whose top is taken next.
import { get, getInteger, set, setInteger } from "../../../lp/dense/assembly/vectors";
import { Frame, frameBytes } from "./frame";
import { reserve } from "./heap";
import { columnCount } from "./problem";

const MOST_FRAMES = 4096;

export let openCount: i32 = 0;
/** How many more frames there is memory for. */
export let spareFrames: i32 = 0;
/** By depth: how many nodes have been opened there. */
export let openedByDepth: usize = 0;
let open: usize = 0;
/** The first touch of fresh memory costs as much as many pivots, so frames are used again. */
let released: usize = 0;
let releasedCount: i32 = 0;

export function reserveNodes(frameMemory: usize): void {
  spareFrames = min(MOST_FRAMES, <i32>(frameMemory / frameBytes));
  open = reserve(4 * spareFrames);
  released = reserve(4 * spareFrames);
  openedByDepth = reserve(8 * (columnCount + 1));
}

export function takeFrame(): Frame {
  spareFrames--;
  if (releasedCount === 0) return changetype<Frame>(reserve(frameBytes));
  return changetype<Frame>(getInteger(released, --releasedCount));
}

/** The frame can still be read until the next one is taken. */
export function releaseFrame(frame: Frame): void {
  spareFrames++;
  setInteger(released, releasedCount++, changetype<i32>(frame));
}

export function openAt(position: i32): Frame {
  return changetype<Frame>(getInteger(open, position));
}

/** Sorts the node in among its siblings, which begin at `firstSibling`. */
export function addOpen(frame: Frame, firstSibling: i32): void {
  let position = openCount++;
  for (; position > firstSibling && openAt(position - 1).rank < frame.rank; position--) {
    setInteger(open, position, getInteger(open, position - 1));
  }
  setInteger(open, position, changetype<i32>(frame));
  set(openedByDepth, frame.depth, get(openedByDepth, frame.depth) + 1);
}

export function popOpen(): Frame {
  return openAt(--openCount);
}

export function dropOpen(position: i32): void {
  releaseFrame(openAt(position));
  const address = open + ((<usize>position) << 2);
  memory.copy(address, address + 4, (<usize>(--openCount - position)) << 2);
}

export function dropOpenFrom(position: i32): void {
  while (openCount > position) releaseFrame(popOpen());
}
