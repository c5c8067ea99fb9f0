/** How the kernel's solve ended. This file is read both as TypeScript and as AssemblyScript. */
export enum Verdict {
  Optimal,
  /** No pivot is left to make, but the proven bound falls short of the objective. */
  Unproven,
  Infeasible,
  /** Infeasible, since the bounds of one variable cross. */
  Crossed,
  Unbounded,
  Cutoff,
  Limit,
  Trouble,
}
