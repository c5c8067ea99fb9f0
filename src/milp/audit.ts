// MILP solvers are now and then wrong even on tiny models, and often so in awkward units. The native
// search needs no M and proves each bound from the original rows, so it is asked to check them.
import type { Control, Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { withNativeDefaults } from "../native/options.js";
import { solveNative } from "../native/solve.js";

/**
 * An audit ends once it has had both its time and its nodes, so that a small model is settled
 * however busy the machine is. The nodes are as many as hold that many entries of the matrix.
 */
const EFFORTS = {
  routine: { milliseconds: 100, entries: 40_000, mostMilliseconds: 2000 },
  thorough: { milliseconds: 1000, entries: 400_000, mostMilliseconds: 10_000 },
  full: { milliseconds: Infinity, entries: Infinity, mostMilliseconds: Infinity },
};

export type Effort = keyof typeof EFFORTS;

function entryCountOf({ columns, rows, disjunctions }: DisjunctiveProgram): number {
  const allRows = [...rows, ...disjunctions.flatMap(({ disjuncts }) => disjuncts.flat())];
  return allRows.reduce((count, row) => count + row.indices.length + 1, columns.length);
}

/** Gives nothing when the effort would not pay for a single node. */
export async function audit(
  program: DisjunctiveProgram,
  effort: Effort,
  control: Control,
): Promise<Outcome | undefined> {
  const { milliseconds, entries, mostMilliseconds } = EFFORTS[effort];
  const leastNodes = entries / entryCountOf(program);
  if (leastNodes < 1) return undefined;
  const started = performance.now();
  const enough = new AbortController();
  const { tolerance, gap, start, signal, deadline } = control;
  return solveNative(program, withNativeDefaults({}), {
    ...{ tolerance, gap, start, threads: 1 },
    deadline: Math.min(deadline, started + mostMilliseconds),
    signal: signal ? AbortSignal.any([signal, enough.signal]) : enough.signal,
    onProgress: (progress) => {
      if (effort === "full") control.onProgress?.(progress);
      const hasHadTime = performance.now() - started >= milliseconds;
      if (hasHadTime && progress.nodes >= leastNodes) enough.abort();
    },
  });
}
