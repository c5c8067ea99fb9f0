import type { FormBound } from "../../dnf/forms.js";
import { presolve as tightenBounds } from "../../dnf/presolve.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { presolve, type Presolved } from "../../presolve/presolve.js";
import { Incumbent } from "../incumbent.js";
import type { SearchSettings } from "./settings.js";

export interface Restriction extends Presolved {
  /** It starts with the cutoff of the whole program. */
  readonly incumbent: Incumbent;
}

interface Runner {
  readonly work: number;
  run(work: number, deadline: number): string;
}

/** The program within narrower ranges of its columns, presolved afresh. */
export function restrictionOf(
  program: DisjunctiveProgram,
  { tolerance, deadline, incumbent: outer }: SearchSettings,
  ranges: readonly FormBound[],
  onPoint?: (point: Float64Array) => void,
): Restriction {
  const columns = program.columns.slice();
  for (const { variable, lower, upper } of ranges)
    columns[variable] = { ...columns[variable], lower, upper };
  const reduced = presolve(
    tightenBounds({ ...program, columns }),
    tolerance,
    () => performance.now() >= deadline,
  );
  const report = onPoint && ((point: Float64Array): void => onPoint(reduced.back(point)));
  const incumbent = new Incumbent(reduced.program, outer.gap, report);
  incumbent.wantOnlyBelow(outer.cutoff);
  return { ...reduced, incumbent };
}

/** Searches a restriction for a point below the cutoff, for about so much work. */
export function searchRestriction(
  program: DisjunctiveProgram,
  outer: SearchSettings,
  ranges: readonly FormBound[],
  work: number,
  start: (part: DisjunctiveProgram, settings: SearchSettings) => Runner,
): { point?: Float64Array; work: number } {
  const { options, tolerance, deadline } = outer;
  const { program: part, incumbent, back } = restrictionOf(program, outer, ranges);
  const worker = { index: 0, count: 1 };
  const search = start(part, {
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
  return { point: incumbent.point && back(incumbent.point), work: search.work };
}
