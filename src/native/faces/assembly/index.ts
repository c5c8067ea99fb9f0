import { Frame } from "./frame";
import { COST_PER_RESIDUAL, root } from "./search";

export { requireFaces } from "./branching";
export { counts } from "./counts";
export { emptyLog, log, logLength, startLog } from "./log";
export { dropOpen, dropOpenFrom, openAt, openCount, openedByDepth, spareFrames } from "./nodes";
export {
  faces,
  firstFace,
  givenCoefficients,
  givenIndices,
  takeColumn,
  takeCost,
  takeGuideCost,
  takeSlack,
} from "./problem";
export { arrange, inHand, plantRoot, root, search, solveRoot } from "./search";
export { point, sureTolerance } from "./vertex";

export function boundAt(frame: Frame): f64 {
  return frame.bound;
}

export function depthAt(frame: Frame): i32 {
  return frame.depth;
}

export function pathAt(frame: Frame): usize {
  return frame.path;
}

/** A guess at how much the optimum costs above the root's LP. */
export function expectedGap(): f64 {
  return COST_PER_RESIDUAL * root.residual;
}
