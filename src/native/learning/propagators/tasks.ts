import type { Literals } from "../literals.js";
import type { Trail } from "../trail.js";

/** The stretch of an axis from `view + offset`, for `length`. */
export interface Task {
  readonly view: number;
  readonly offset: number;
  readonly length: number;
}

/** The same stretch with the axis reversed, so that one rule serves both of its ends. */
export function mirrored<Kind extends Task>(task: Kind): Kind {
  return { ...task, view: task.view ^ 1, offset: 0 - task.offset - task.length };
}

/** A snapshot of the window in which each of some tasks must lie. */
export class TaskWindows {
  readonly count: number;
  readonly views: Int32Array;
  readonly offsets: Float64Array;
  readonly lengths: Float64Array;
  readonly earliestStarts: Float64Array;
  readonly latestEnds: Float64Array;
  /** The tasks by rising earliest start. */
  readonly order: Int32Array;

  constructor(
    private readonly trail: Trail,
    tasks: readonly Task[],
  ) {
    this.count = tasks.length;
    this.views = new Int32Array(tasks.map(({ view }) => view));
    this.offsets = new Float64Array(tasks.map(({ offset }) => offset));
    this.lengths = new Float64Array(tasks.map(({ length }) => length));
    this.earliestStarts = new Float64Array(tasks.length);
    this.latestEnds = new Float64Array(tasks.length);
    this.order = new Int32Array(tasks.keys());
  }

  /** Sorts by insertion, since the order changes little from one call to the next. */
  refresh(): void {
    const { views, offsets, earliestStarts, latestEnds, order } = this;
    const { lower } = this.trail;
    for (let k = 0; k < this.count; k++) {
      const task = order[k];
      const start = lower[views[task]] + offsets[task];
      earliestStarts[task] = start;
      latestEnds[task] = offsets[task] + this.lengths[task] - lower[views[task] ^ 1];
      let place = k;
      for (; place > 0 && earliestStarts[order[place - 1]] > start; place--) {
        order[place] = order[place - 1];
      }
      order[place] = task;
    }
    this.trail.steps += 3 * this.count;
  }

  addStartsFrom(task: number, time: number, into: Literals): void {
    into.add(this.views[task], time - this.offsets[task]);
  }

  addEndsBy(task: number, time: number, into: Literals): void {
    into.add(this.views[task] ^ 1, this.offsets[task] + this.lengths[task] - time);
  }
}
