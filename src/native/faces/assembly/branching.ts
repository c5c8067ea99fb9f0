import { getInteger } from "../../../lp/dense/assembly/vectors";
import { closeness, measureCloseness } from "./distances";
import { Frame, getSingle, locateSlacks, places } from "./frame";
import { faces, firstFace, setCount } from "./problem";

let requiredCount: i32 = 0;

/** From now on every node lies on so many faces, which the caller has written after the last set. */
export function requireFaces(count: i32): void {
  requiredCount = count;
}

/**
 * Picks the frame's children, which are none if its vertex lies on a face of every set. A face that
 * has no alternative comes first. Otherwise it is the violated set with the least Σ 1 / distance,
 * since few and far faces make small subtrees.
 */
export function chooseSplit(frame: Frame, tolerance: f32, padding: f32): void {
  locateSlacks(frame);
  frame.firstChild = frame.endChild = 0;
  frame.residual = 0;
  const firstRequired = getInteger(firstFace, setCount);
  for (let face = firstRequired; face < firstRequired + requiredCount; face++) {
    if (!(slackOf(frame, face) > tolerance)) continue;
    frame.firstChild = face;
    frame.endChild = face + 1;
    return;
  }

  measureCloseness(frame, padding);
  let leastWeight: f32 = Infinity;
  for (let index = 0; index < setCount; index++) {
    const first = getInteger(firstFace, index);
    const end = getInteger(firstFace, index + 1);
    let weight: f32 = 0;
    let nearest: f32 = Infinity;
    for (let face = first; face < end && nearest > tolerance; face++) {
      const slack = slackOf(frame, face);
      if (slack < nearest) nearest = slack;
      if (slack > 0) weight += getSingle(closeness, rowOf(face));
    }
    if (!(nearest > tolerance)) continue;
    frame.residual += nearest;
    if (end - first === 1) weight = -1 / weight;
    if (weight < leastWeight) {
      leastWeight = weight;
      frame.firstChild = first;
      frame.endChild = end;
    }
  }
}

/** After `locateSlacks`. Negative for a face that has no row, whose slack is zero. */
export function rowOf(face: i32): i32 {
  return getInteger(places, getInteger(faces, face));
}

/** What rounding has spoiled counts as zero, and so is never branched on. */
function slackOf(frame: Frame, face: i32): f32 {
  const row = rowOf(face);
  const value: f32 = row < 0 ? 0 : getSingle(frame.values, row);
  return value > 0 ? value : 0;
}
