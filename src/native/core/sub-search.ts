import type { FormBound } from "../../dnf/forms.js";
import { presolve as tightenBounds } from "../../dnf/presolve.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { presolve } from "../../presolve/presolve.js";
import { Incumbent } from "../incumbent.js";
import type { SearchSettings } from "./settings.js";

interface Runner {
  readonly work: number;
  run(work: number, deadline: number): string;
}

/** Searches a presolved restriction of the program for a point below the cutoff, for about so much work. */
export function searchRestriction(
  program: DisjunctiveProgram,
  { options, tolerance, deadline, incumbent: outer }: SearchSettings,
  ranges: readonly FormBound[],
  work: number,
  start: (part: DisjunctiveProgram, settings: SearchSettings) => Runner,
): { point?: Float64Array; work: number } {
  const columns = program.columns.slice();
  for (const { variable, lower, upper } of ranges)
    columns[variable] = { ...columns[variable], lower, upper };
  const reduced = presolve(
    tightenBounds({ ...program, columns }),
    tolerance,
    () => performance.now() >= deadline,
  );
  const incumbent = new Incumbent(reduced.program, outer.gap);
  incumbent.value = incumbent.cutoff = outer.cutoff;
  const worker = { index: 0, count: 1 };
  const search = start(reduced.program, {
    options,
    tolerance,
    deadline,
    incumbent,
    worker,
    isHeuristic: true,
  });
  let state = "paused";
  while (state === "paused" && search.work < work && performance.now() < deadline) {
    state = search.run(work - search.work, deadline);
  }
  return { point: incumbent.point && reduced.back(incumbent.point), work: search.work };
}
