import { valueAt } from "../model/affine.js";
import { nearest } from "../model/fraction.js";
import { Incumbent } from "../native/incumbent.js";
import type { Prover } from "./prover.js";
import type { Restatement } from "./restatement.js";

/** The core's view of the best exact point. Only a point that can be made exact moves its cutoff. */
export class ExactIncumbent extends Incumbent {
  constructor(
    private readonly prover: Prover,
    private readonly restatement: Restatement,
  ) {
    super(restatement.program, 0);
  }

  override offer(point: ArrayLike<number>): boolean {
    const { prover, restatement } = this;
    const isBetter =
      valueAt(restatement.program.objective, point) < this.cutoff &&
      prover.solutions.tryNear(restatement.back(point), prover.deadline);
    if (isBetter) prover.demandBetter();
    this.catchUp();
    return isBetter;
  }

  catchUp(): void {
    const { solutions, bound } = this.prover;
    if (!solutions.point || !bound || nearest(bound) === this.cutoff) return;
    this.point = this.restatement.forward(solutions.point);
    [this.value, this.cutoff] = [nearest(solutions.value!), nearest(bound)];
  }
}
