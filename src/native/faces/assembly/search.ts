// Depth-first search on active faces. All the children of a node are solved before any is entered.
import { getInteger, setInteger } from "../../../lp/dense/assembly/vectors";
import { Event, Logged } from "../event";
import { chooseSplit, rowOf } from "./branching";
import { reserveChosen } from "./chosen";
import { counts } from "./counts";
import { reserveDistances } from "./distances";
import { Ending, reserveDual, solve, solveChild } from "./dual";
import { arrangeFrames, copyFrame, Frame, locateSlacks } from "./frame";
import { reserve } from "./heap";
import { isLogging, logRecord } from "./log";
import {
  addOpen,
  dropOpenFrom,
  openCount,
  popOpen,
  releaseFrame,
  reserveNodes,
  spareFrames,
  takeFrame,
} from "./nodes";
import { reserveProblem } from "./problem";
import { boundOf, provesCutoff, reserveProofs } from "./proofs";
import {
  pointIsSolution,
  refineVertex,
  reserveVertex,
  startAtCorner,
  typicalSlack,
} from "./vertex";

/** These two are shares of a typical slack. */
const COARSE_TOLERANCE: f32 = 1e-5;
const PADDING: f32 = 0.25;
/** For values that have just been computed in double precision. */
const FINE_TOLERANCE: f32 = 1e-10;
const MOST_REFINEMENTS = 3;
/** About how much the best solution of a node costs above its LP, for each unit of its residual. */
export const COST_PER_RESIDUAL: f64 = 0.1;

export let root = changetype<Frame>(0);
/** The node that the last event is about. */
export let inHand = changetype<Frame>(0);
let hasObjective = false;
let slackSize: f32 = 0;
let widestSet: i32 = 0;
let childRows: usize = 0;

export function arrange(
  columns: i32,
  slacks: i32,
  sets: i32,
  faces: i32,
  widest: i32,
  frameMemory: usize,
): void {
  reserveProblem(columns, slacks, sets, faces);
  arrangeFrames();
  reserveDual();
  reserveChosen();
  reserveProofs();
  reserveVertex();
  reserveDistances();
  reserveNodes(frameMemory);
  widestSet = widest;
  childRows = reserve(4 * widest);
}

/** Solves the first LP, and then chooses the faces that have no alternative. */
export function solveRoot(isOptimisation: bool): Event {
  hasObjective = isOptimisation;
  root = takeFrame();
  startAtCorner(root);
  counts.nodes++;
  let ending = Ending.Optimal;
  // The corner of a wide box has large slacks, whose rounding the second round is rid of.
  for (let round = 0; round < 2 && ending === Ending.Optimal; round++) {
    slackSize = typicalSlack(root);
    ending = solve(root, Infinity, COARSE_TOLERANCE * slackSize);
    refineVertex(root);
  }
  while (ending === Ending.Optimal) {
    chooseSplit(root, COARSE_TOLERANCE * slackSize, PADDING * slackSize);
    if (root.endChild - root.firstChild !== 1) break;
    const child = takeFrame();
    ending = solveChild(
      root,
      rowOf(root.firstChild),
      child,
      Infinity,
      COARSE_TOLERANCE * slackSize,
    );
    releaseFrame(root);
    root = child;
  }
  if (ending === Ending.Stalled) return Event.Unsettled;
  if (isPruned(ending)) return Event.Exhausted;
  root.bound = hasObjective ? boundOf(root, Infinity) : -Infinity;
  return Event.Paused;
}

/** Opens a copy of the root. It needs one spare frame. */
export function plantRoot(): void {
  const frame = takeFrame();
  copyFrame(root, frame);
  open(frame, openCount);
}

/** Searches the open nodes from position `floor` upwards, for points that cost less than `cutoff`. */
export function search(floor: i32, cutoff: f64, untilWork: f64, untilNodes: f64): Event {
  while (openCount > floor) {
    if (counts.work >= untilWork || counts.nodes >= untilNodes) return Event.Paused;
    if (spareFrames < widestSet) return Event.Full;
    inHand = popOpen();
    const event = settle(inHand, cutoff);
    releaseFrame(inHand);
    if (event !== Event.Paused) return event;
  }
  return Event.Exhausted;
}

/** A node that cannot be split as it stands has its vertex made exact, and is looked at again. */
function settle(frame: Frame, cutoff: f64): Event {
  logNode(frame);
  if (frame.bound >= cutoff) {
    if (isLogging()) provesCutoff(frame, 0, 0, cutoff);
    counts.cutOff++;
    return Event.Paused;
  }
  for (let refinements = 0; !split(frame, cutoff); refinements++) {
    logNode(frame);
    refineVertex(frame);
    if (pointIsSolution()) {
      if (hasObjective) frame.bound = max(frame.bound, boundOf(frame, Infinity));
      return Event.Solution;
    }
    if (refinements === MOST_REFINEMENTS) return Event.Unsettled;
    const ending = solve(frame, cutoff, FINE_TOLERANCE);
    if (ending === Ending.Stalled) return Event.Unsettled;
    if (isPruned(ending)) break;
    chooseSplit(frame, FINE_TOLERANCE, PADDING * slackSize);
  }
  return Event.Paused;
}

/** Opens the children that survive. False if there is no set to split, or a child's LP stalled. */
function split(parent: Frame, cutoff: f64): bool {
  const count = parent.endChild - parent.firstChild;
  if (count === 0) return false;
  const firstSibling = openCount;
  logRecord(Logged.Split, parent.firstChild, parent.endChild);
  locateSlacks(parent);
  for (let k = 0; k < count; k++) setInteger(childRows, k, rowOf(parent.firstChild + k));
  for (let k = 0; k < count; k++) {
    const child = takeFrame();
    const row = getInteger(childRows, k);
    logRecord(Logged.Node, parent.depth + 1, getInteger(parent.rowSlacks, row));
    const ending = solveChild(parent, row, child, cutoff, COARSE_TOLERANCE * slackSize);
    counts.nodes++;
    if (ending === Ending.Optimal) {
      if (hasObjective) child.bound = max(child.bound, boundOf(child, -Infinity));
      open(child, firstSibling);
      continue;
    }
    releaseFrame(child);
    if (isPruned(ending)) continue;
    dropOpenFrom(firstSibling);
    return false;
  }
  counts.splits++;
  return true;
}

function open(frame: Frame, firstSibling: i32): void {
  chooseSplit(frame, COARSE_TOLERANCE * slackSize, PADDING * slackSize);
  frame.rank = hasObjective ? frame.objective + COST_PER_RESIDUAL * frame.residual : frame.residual;
  addOpen(frame, firstSibling);
}

function logNode(frame: Frame): void {
  logRecord(
    Logged.Node,
    frame.depth,
    frame.depth > 0 ? getInteger(frame.path, frame.depth - 1) : -1,
  );
}

function isPruned(ending: Ending): bool {
  if (ending === Ending.Empty) counts.empty++;
  if (ending === Ending.CutOff) counts.cutOff++;
  return ending === Ending.Empty || ending === Ending.CutOff;
}
