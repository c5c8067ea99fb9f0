// Once the root has fixed many integers, what is left is presolved and searched as a program of its
// own, with a smaller LP and new cuts.
import type { FormBound } from "../dnf/forms.js";
import type { Control, Outcome } from "../dnf/outcome.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { addStats } from "../dnf/stats.js";
import { boundChange, nodeBelow } from "./core/node.js";
import { pointCheckFor } from "./core/point-check.js";
import { restrictionOf } from "./core/restriction.js";
import type { SearchSettings } from "./core/settings.js";
import type { Incumbent } from "./incumbent.js";

/** A search that has stopped, having shown that only these ranges hold points below the cutoff. */
export interface Stopped {
  readonly program: DisjunctiveProgram;
  readonly settings: SearchSettings;
  readonly control: Control;
  readonly outcome: Outcome;
  readonly ranges: readonly FormBound[];
  readonly knownSolution?: ArrayLike<number>;
}

export type Resume = (
  program: DisjunctiveProgram,
  control: Control,
  extras: { incumbent: Incumbent; knownSolution?: ArrayLike<number>; restarts: boolean },
) => Promise<Outcome>;

/** If the best point of the smaller program does not map back, the whole one is searched instead. */
export async function restart(stopped: Stopped, resume: Resume): Promise<Outcome> {
  const { program, settings, control, outcome: soFar, ranges, knownSolution } = stopped;
  const { incumbent, tolerance, tracer } = settings;
  const changes = ranges.map(({ variable, lower, upper }) => boundChange(variable, lower, upper));
  const root = nodeBelow(undefined, 0, { changes: [], bound: soFar.bound, depth: 0 });
  tracer?.narrowed(root, [changes], "a restart");

  const solutionAt = pointCheckFor(program, tolerance);
  let mapsBack = true;
  const part = restrictionOf(program, settings, ranges, (candidate) => {
    const point = solutionAt(candidate);
    mapsBack = point !== undefined;
    if (point) incumbent.offer(point);
  });
  const boundWith = (later: number): number =>
    Math.min(incumbent.value, Math.max(soFar.bound, Math.min(later, incumbent.cutoff)));
  const later: Control = {
    ...control,
    start: undefined,
    onProgress: ({ nodes, bound }) =>
      control.onProgress?.({
        nodes: soFar.stats.nodes + nodes,
        best: incumbent.value,
        bound: boundWith(bound),
      }),
  };
  const isInside = ({ variable, lower, upper }: FormBound): boolean =>
    lower <= knownSolution![variable] && knownSolution![variable] <= upper;
  let rest = await resume(part.program, later, {
    incumbent: part.incumbent,
    knownSolution:
      knownSolution && ranges.every(isInside) ? part.forward(knownSolution) : undefined,
    restarts: true,
  });
  if (!mapsBack || rest.status === "failed" || rest.status === "unbounded")
    rest = await resume(program, later, { incumbent, knownSolution, restarts: false });
  const { point } = incumbent;
  return {
    status: rest.status === "infeasible" && point ? "optimal" : rest.status,
    point,
    bound: boundWith(rest.bound),
    stats: { ...soFar.stats, ...addStats([soFar.stats, rest.stats]) },
    diagnostics: rest.diagnostics,
  };
}
