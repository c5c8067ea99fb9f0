import { satisfiesRows, snapToColumns } from "../../dnf/feasibility.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import { Completion } from "../curves/completion.js";

/** The solution at a point that no LP has vouched for, once it is rounded and its curves have their values. */
export type PointCheck = (candidate: ArrayLike<number>) => ArrayLike<number> | undefined;

export function pointCheckFor(program: DisjunctiveProgram, tolerance: number): PointCheck {
  const strict = TOLERANCE_SHARE * tolerance;
  let completion: Completion | undefined;
  return (candidate) => {
    const point = snapToColumns(program, candidate);
    if (program.curves.length === 0)
      return satisfiesRows(program, point, strict) ? point : undefined;
    completion ??= new Completion(program, strict);
    const completed = completion.complete(point);
    return completion.isSolution(completed) && satisfiesRows(program, completed, strict)
      ? completed
      : undefined;
  };
}
