// The faces chosen on the way to a node, as equations in echelon form. The tableau has no columns for
// them, so their multipliers in a proof are found here. Each equation is a form, followed by the
// multiples of the faces that add up to it.
import {
  addMultiple,
  dot,
  get,
  getInteger,
  set,
  setInteger,
} from "../../../lp/dense/assembly/vectors";
import { Frame } from "./frame";
import { reserve } from "./heap";
import { columnCount, formBytes, slackForm } from "./problem";

let equations: usize = 0;
/** By level: the face, and the column that its equation has 1 in and all later ones 0. */
let levelFaces: usize = 0;
let leadingColumns: usize = 0;
let levelCount: i32 = 0;
let scratch: usize = 0;

export function reserveChosen(): void {
  equations = reserve(2 * formBytes * columnCount);
  levelFaces = reserve(4 * columnCount);
  leadingColumns = reserve(4 * columnCount);
  scratch = reserve(2 * formBytes);
}

/** Returns the multiples of the frame's faces which, added to the form, cancel its leading columns. */
export function cancellingMultiples(frame: Frame, form: usize): usize {
  follow(frame);
  eliminate(form, scratch, frame.depth);
  return scratch + formBytes;
}

/** Moves a point onto the frame's faces, along their leading columns. */
export function moveOntoFaces(frame: Frame, point: usize): void {
  follow(frame);
  for (let level = frame.depth - 1; level >= 0; level--) {
    const column = getInteger(leadingColumns, level);
    set(point, column, get(point, column) - dot(equationAt(level), point, formBytes));
  }
}

function equationAt(level: i32): usize {
  return equations + 2 * formBytes * <usize>level;
}

/** Keeps the equations that the frame shares with the last one, and adds its others. */
function follow(frame: Frame): void {
  const shared = min(levelCount, frame.depth);
  let level = 0;
  while (level < shared && getInteger(levelFaces, level) === getInteger(frame.path, level)) level++;
  for (; level < frame.depth; level++) append(level, getInteger(frame.path, level));
}

function append(level: i32, face: i32): void {
  eliminate(slackForm(face), scratch, level);
  set(scratch + formBytes, level, 1);
  let leading = 0;
  let largest: f64 = 0;
  for (let column = 0; column < columnCount; column++) {
    if (abs(get(scratch, column)) <= largest) continue;
    largest = abs(get(scratch, column));
    leading = column;
  }
  const equation = equationAt(level);
  memory.fill(equation, 0, 2 * formBytes);
  addMultiple(equation, scratch, 1 / get(scratch, leading), usedBytes(level));
  setInteger(levelFaces, level, face);
  setInteger(leadingColumns, level, leading);
  levelCount = level + 1;
}

function usedBytes(level: i32): usize {
  return formBytes + ((<usize>((level + 4) & ~3)) << 3);
}

function eliminate(form: usize, into: usize, levels: i32): void {
  memory.copy(into, form, formBytes);
  memory.fill(into + formBytes, 0, formBytes);
  for (let level = 0; level < levels; level++) {
    const factor = -get(into, getInteger(leadingColumns, level));
    inline.always(addMultiple(into, equationAt(level), factor, usedBytes(level)));
  }
}
