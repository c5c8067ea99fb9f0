import type { Trail } from "../trail.js";
import type { Propagator } from "./propagator.js";
import { TaskWindows } from "./tasks.js";
import type { Shelf } from "./timetable.js";

/** The parts of tasks that must lie within a window cannot have more area than the window has. */
export class Energy implements Propagator {
  readonly triggers: readonly number[];
  private readonly windows: TaskWindows;
  private readonly demands: Float64Array;
  private readonly capacity: number;

  constructor(
    private readonly trail: Trail,
    { loads, capacity }: Shelf,
  ) {
    this.triggers = loads.flatMap(({ view }) => [view, view ^ 1]);
    this.windows = new TaskWindows(trail, loads);
    this.demands = new Float64Array(loads.map(({ demand }) => demand));
    this.capacity = capacity;
  }

  propagate(): boolean {
    const { windows } = this;
    windows.refresh();
    const { count, order, earliestStarts, latestEnds } = windows;
    let last = -Infinity;
    for (let task = 0; task < count; task++) last = Math.max(last, latestEnds[task]);
    for (let k = 0; k < count; k++) {
      const from = earliestStarts[order[k]];
      if (k > 0 && from === earliestStarts[order[k - 1]]) continue;
      if (!this.check(from, last)) return false;
    }
    return true;
  }

  private overlap(task: number, from: number, to: number): number {
    const { earliestStarts, latestEnds, lengths } = this.windows;
    const length = lengths[task];
    return Math.min(
      length,
      to - from,
      earliestStarts[task] + length - from,
      to - latestEnds[task] + length,
    );
  }

  private check(from: number, to: number): boolean {
    const { windows, demands } = this;
    let excess = -this.capacity * (to - from);
    this.trail.steps += 2 * windows.count;
    for (let task = 0; task < windows.count; task++) {
      const overlap = this.overlap(task, from, to);
      if (overlap > 0) excess += overlap * demands[task];
    }
    if (excess <= 0) return true;
    const conflict = this.trail.beginConflict();
    for (let task = windows.count - 1; task >= 0; task--) {
      const overlap = this.overlap(task, from, to);
      if (overlap <= 0) continue;
      if (overlap * demands[task] < excess) {
        excess -= overlap * demands[task];
        continue;
      }
      windows.addStartsFrom(task, from + overlap - windows.lengths[task], conflict);
      windows.addEndsBy(task, to - overlap + windows.lengths[task], conflict);
    }
    return false;
  }
}
