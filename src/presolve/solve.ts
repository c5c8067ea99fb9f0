import { satisfiesRows, snapToColumns } from "../dnf/feasibility.js";
import type { Control, Outcome, ProgramSolver } from "../dnf/outcome.js";
import { isOver } from "../dnf/pace.js";
import { isDenseAndBounded } from "../dnf/presolve.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import { addStats } from "../dnf/stats.js";
import { valueAt } from "../model/affine.js";
import { componentsOf } from "./components.js";
import { presolve } from "./presolve.js";
import { solveByComponents } from "./solve-components.js";

/**
 * A solver that reduces a program, solves what is left, and maps the point back. If the original
 * rows do not accept that point, the program is solved as it was.
 */
export function withPresolve(solve: ProgramSolver): ProgramSolver {
  return async (program, control): Promise<Outcome> => {
    if (isDenseAndBounded(program)) return solve(program, control);
    const { tolerance, onPoint } = control;
    const reduced = presolve(program, tolerance, () => isOver(control));
    if (reduced.program === program) return solveByComponents(program, solve, control);

    const back = (point: ArrayLike<number>): Float64Array =>
      snapToColumns(program, reduced.back(point));
    const start = control.start && snapToColumns(reduced.program, reduced.forward(control.start));
    const found = await solveByComponents(reduced.program, solve, {
      ...control,
      start: start && satisfiesRows(reduced.program, start, tolerance) ? start : undefined,
      onPoint: onPoint && ((point) => onPoint(back(point))),
    });
    const outcome = { ...found, point: found.point && back(found.point) };
    if (holdsFor(program, outcome, control)) return outcome;
    const second = await solve(program, control);
    return { ...second, stats: { ...second.stats, ...addStats([second.stats, outcome.stats]) } };
  };
}

/** The programs that such a solver is given. */
export function searchedParts(
  program: DisjunctiveProgram,
  tolerance: number,
): DisjunctiveProgram[] {
  if (isDenseAndBounded(program)) return [program];
  const reduced = presolve(program, tolerance).program;
  const components = componentsOf(reduced);
  return components.length > 0 ? components.map((component) => component.program) : [reduced];
}

function holdsFor(
  program: DisjunctiveProgram,
  { status, point, bound }: Outcome,
  { gap, tolerance }: Control,
): boolean {
  if (status === "failed") return false;
  if (!point) return true;
  const value = valueAt(program.objective, point);
  const allowed = (gap + tolerance) * Math.max(1, Math.abs(value));
  const fitsBound = value - bound >= -allowed && (status !== "optimal" || value - bound <= allowed);
  return fitsBound && satisfiesRows(program, point, tolerance);
}
