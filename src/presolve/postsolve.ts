/** How a reduction moves a point. Both directions work in place, on the numbering of all columns. */
export interface Step {
  /** From a solution of the reduced program to one of the program before, with the same value. */
  readonly back?: (point: Float64Array) => void;
  /** From a solution of the program before to one of the reduced program, with no worse a value. */
  readonly forward?: (point: Float64Array) => void;
}

export class Postsolve {
  private readonly steps: Step[] = [];

  record(step: Step): void {
    this.steps.push(step);
  }

  back(point: Float64Array): void {
    for (let k = this.steps.length - 1; k >= 0; k--) this.steps[k].back?.(point);
  }

  forward(point: Float64Array): void {
    for (const step of this.steps) step.forward?.(point);
  }
}
