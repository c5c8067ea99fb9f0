import { roundedDown, roundedUp, times, type Interval } from "../interval.js";
import type { Vector } from "../vector.js";
import { OPERATIONS } from "./operations.js";
import type { Step, Term } from "./tape.js";

/** Runs the first steps of a finished tape. The results stand until the next run. */
export class Runner {
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;

  constructor(private readonly steps: readonly Step[]) {
    this.lower = new Float64Array(steps.length);
    this.upper = new Float64Array(steps.length);
  }

  valuesAt(point: Vector, length: number): (term: Term) => number {
    const { steps, lower: values } = this;
    for (let term = 0; term < length; term++) {
      const step = steps[term];
      if (step.kind === "constant") values[term] = step.value;
      else if (step.kind === "parameter") values[term] = point[step.position];
      else values[term] = OPERATIONS[step.kind].at(values[step.left], values[step.right]);
    }
    return (term) => values[term];
  }

  /** Nearly all steps are sums and products, so those make no objects. */
  rangesOver(box: readonly Interval[], length: number): (term: Term) => Interval {
    const { steps, lower, upper } = this;
    const rangeOf = (term: Term): Interval => ({ lower: lower[term], upper: upper[term] });
    for (let term = 0; term < length; term++) {
      const step = steps[term];
      if (step.kind === "multiply") {
        const first = times(lower[step.left], lower[step.right]);
        const second = times(lower[step.left], upper[step.right]);
        const third = times(upper[step.left], lower[step.right]);
        const fourth = times(upper[step.left], upper[step.right]);
        lower[term] = roundedDown(Math.min(first, second, third, fourth));
        upper[term] = roundedUp(Math.max(first, second, third, fourth));
      } else if (step.kind === "add") {
        lower[term] = roundedDown(lower[step.left] + lower[step.right]);
        upper[term] = roundedUp(upper[step.left] + upper[step.right]);
      } else if (step.kind === "constant") {
        lower[term] = upper[term] = step.value;
      } else {
        const range =
          step.kind === "parameter"
            ? box[step.position]
            : OPERATIONS[step.kind].over(rangeOf(step.left), rangeOf(step.right));
        lower[term] = range.lower;
        upper[term] = range.upper;
      }
    }
    return rangeOf;
  }
}
