/** How a run of pivots ended. This file is read both as TypeScript and as AssemblyScript. */
export enum Step {
  /** Nothing is left for this kind of pivot to do. */
  Done,
  /** The same, but the point has moved, so that its feasibility is worth another look. */
  Moved,
  Infeasible,
  Cutoff,
  OutOfPivots,
  /** The tableau shows a ray, or an infeasibility that the original rows do not bear out. */
  Unproven,
}
