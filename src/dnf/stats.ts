import type { SolverStats } from "./outcome.js";

const COUNTS = ["pivots", "indexSplits", "spaceSplits", "cuts", "conflicts"] as const;

/** The work of several searches together. The root bound is that of the first to have one. */
export function addStats(all: readonly SolverStats[]): SolverStats {
  const total = { nodes: 0, pivots: 0, indexSplits: 0, spaceSplits: 0, cuts: 0, conflicts: 0 };
  const prunes: Record<string, number> = {};
  let rootBound: number | undefined;
  for (const stats of all) {
    total.nodes += stats.nodes;
    rootBound ??= stats.rootBound;
    for (const name of COUNTS) total[name] += stats[name] ?? 0;
    for (const rule in stats.prunes) prunes[rule] = (prunes[rule] ?? 0) + stats.prunes[rule];
  }
  return { ...total, rootBound, prunes };
}
