import { valueAt } from "../../../model/affine.js";
import type { Incumbent } from "../../incumbent.js";
import { objectiveLimit } from "../encoding/objective.js";
import type { Problem } from "../encoding/problem.js";
import { guardValue, viewValue, type Literals } from "../literals.js";
import { holdsAt, valuesOf } from "./points.js";

/** The debug switch: throws when the search excludes a solution that it should still find. */
export class Witness {
  private readonly value: number;
  /** Undefined if the encoding keeps another solution in its place, as it may among symmetric ones. */
  private readonly image: Float64Array | undefined;

  constructor(
    private readonly problem: Problem,
    private readonly incumbent: Incumbent,
    solution: ArrayLike<number>,
  ) {
    this.value = valueAt(problem.program.objective, solution);
    const values = valuesOf(problem, solution);
    this.image = satisfies(problem, values) ? values : undefined;
  }

  checkNogood({ views, values, size }: Literals): void {
    const { image, problem, incumbent } = this;
    if (
      !image ||
      viewValue(problem.objective.view, image) > objectiveLimit(problem, incumbent.cutoff)
    )
      return;
    for (let k = 0; k < size; k++) if (viewValue(views[k], image) < values[k]) return;
    this.object("a learned nogood");
  }

  checkExhausted(): void {
    this.object("the end of the learning search");
  }

  private object(culprit: string): void {
    if (this.value < this.incumbent.cutoff)
      throw new Error(`${culprit} excludes the known solution`);
  }
}

function satisfies({ lower, edges, sums, nogoods }: Problem, values: Float64Array): boolean {
  const at = (view: number): number => viewValue(view, values);
  const isOff = (guard: number): boolean => at(guard) < guardValue(guard);
  return (
    lower.every((bound, view) => at(view) >= bound) &&
    edges.every(({ from, to, weight, guard }) => isOff(guard) || at(from) + weight <= at(to)) &&
    sums.every((row) => isOff(row.guard) || holdsAt(row, values)) &&
    nogoods.every((nogood) => nogood.some((view, k) => k % 2 === 0 && at(view) < nogood[k + 1]))
  );
}
