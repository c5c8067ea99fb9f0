import type { Control } from "./outcome.js";

export type Patience = Pick<Control, "deadline" | "signal">;

/** An abort can only be noticed between tasks of the event loop. */
const MILLISECONDS_PER_TASK = 50;

export function isOver({ deadline, signal }: Patience): boolean {
  return performance.now() >= deadline || signal?.aborted === true;
}

/** Lets a long loop keep a time limit and hear Ctrl-C. */
export class Pace {
  private taskStarted = performance.now();

  constructor(private readonly patience: Patience) {}

  async mayGoOn(): Promise<boolean> {
    if (performance.now() - this.taskStarted > MILLISECONDS_PER_TASK) {
      await new Promise((resolve) => setTimeout(resolve));
      this.taskStarted = performance.now();
    }
    return !isOver(this.patience);
  }
}
