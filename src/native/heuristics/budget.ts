import type { FocusNode } from "../core/plugin.js";

/** A heuristic's share of the work, which grows with its successes and shrinks with its failures. */
export class Budget {
  private spent = 0;
  private successes = 0;
  private failures = 0;

  constructor(
    private readonly share: number,
    private readonly free: number,
  ) {}

  left({ work }: FocusNode): number {
    const merit = (3 + 3 * this.successes) / (3 + this.successes + this.failures / 2);
    return this.free + this.share * Math.max(0.2, merit) * work - this.spent;
  }

  /** Runs the heuristic, which succeeds if it lowers the cutoff. */
  spend(node: FocusNode, heuristic: () => void): void {
    const { work, cutoff } = node;
    heuristic();
    this.spent += node.work - work;
    if (node.cutoff < cutoff) this.successes++;
    else this.failures++;
  }
}
