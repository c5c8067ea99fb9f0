import type { Control } from "../../dnf/outcome.js";

/** Between slices of this many milliseconds, signals and progress get their turn. */
const SLICE = 50;

/** Lets a long loop give way to the event loop now and then. */
export class Pacer {
  private sliceEnd = performance.now() + SLICE;

  constructor(private readonly control: Control) {}

  async mustStop(nodes: number): Promise<boolean> {
    const { deadline, signal, onProgress } = this.control;
    if (performance.now() >= this.sliceEnd) {
      onProgress?.({ nodes, best: Infinity, bound: -Infinity });
      await new Promise((resolve) => setTimeout(resolve));
      this.sliceEnd = performance.now() + SLICE;
    }
    return performance.now() >= deadline || signal?.aborted === true;
  }
}
