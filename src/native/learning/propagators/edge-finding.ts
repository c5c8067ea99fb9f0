import type { Trail } from "../trail.js";
import type { Propagator } from "./propagator.js";
import type { StoredReasons } from "./stored-reasons.js";
import { TaskWindows, type Task } from "./tasks.js";

/**
 * Tasks that cannot overlap. Take those due by some deadline. If the ones that start from some time
 * do not fit between the two, that is an overload. If they fit, but not with one more task, then that
 * task comes after them all (Carlier and Pinson's edge finding, in its quadratic form).
 */
export class EdgeFinding implements Propagator {
  readonly triggers: readonly number[];
  private readonly windows: TaskWindows;
  // By place in the order, for the tasks from there on that are due by the deadline: their total
  // length, the soonest that they can all be done, and the place from which that time is reached.
  private readonly loads: Float64Array;
  private readonly finishes: Float64Array;
  private readonly criticalPlaces: Int32Array;

  constructor(
    private readonly trail: Trail,
    private readonly reasons: StoredReasons,
    tasks: readonly Task[],
  ) {
    this.triggers = tasks.flatMap(({ view }) => [view, view ^ 1]);
    this.windows = new TaskWindows(trail, tasks);
    this.loads = new Float64Array(tasks.length);
    this.finishes = new Float64Array(tasks.length);
    this.criticalPlaces = new Int32Array(tasks.length);
  }

  propagate(): boolean {
    const { windows } = this;
    windows.refresh();
    for (let task = 0; task < windows.count; task++) {
      if (!this.checkDeadline(windows.latestEnds[task])) return false;
    }
    return true;
  }

  private checkDeadline(deadline: number): boolean {
    const { loads, finishes, criticalPlaces } = this;
    const { count, order, earliestStarts, latestEnds, lengths } = this.windows;
    this.trail.steps += count;
    let load = 0;
    let finish = -Infinity;
    let critical = count;
    let longestOther = 0;
    for (let place = count - 1; place >= 0; place--) {
      const task = order[place];
      if (latestEnds[task] <= deadline) {
        load += lengths[task];
        if (earliestStarts[task] + load > finish) {
          finish = earliestStarts[task] + load;
          critical = place;
          if (finish > deadline) return this.overload(place, deadline, finish);
        }
      } else if (earliestStarts[task] < deadline && lengths[task] > longestOther) {
        longestOther = lengths[task];
      }
      loads[place] = load;
      finishes[place] = finish;
      criticalPlaces[place] = critical;
    }
    if (finish + longestOther <= deadline) return true;

    this.trail.steps += count;
    for (let place = 0; place < count; place++) {
      const task = order[place];
      if (latestEnds[task] <= deadline || earliestStarts[task] >= finish) continue;
      const from = critical < place && finish + lengths[task] > deadline ? critical : place;
      const end = earliestStarts[order[from]] + loads[from] + lengths[task];
      if (end > deadline && !this.putLast(task, from, deadline, end)) return false;
    }
    return true;
  }

  private overload(from: number, deadline: number, finish: number): false {
    const { windows } = this;
    const { order, earliestStarts, latestEnds } = windows;
    const conflict = this.trail.beginConflict();
    for (let place = from; place < windows.count; place++) {
      if (latestEnds[order[place]] > deadline) continue;
      windows.addStartsFrom(order[place], earliestStarts[order[from]], conflict);
      windows.addEndsBy(order[place], finish - 1, conflict);
    }
    return false;
  }

  /** The task and those due from place `from` on cannot be done before `end`, past the deadline. */
  private putLast(task: number, from: number, deadline: number, end: number): boolean {
    const { windows } = this;
    const { order, earliestStarts, latestEnds } = windows;
    const view = windows.views[task];
    const value = this.finishes[from] - windows.offsets[task];
    if (value <= this.trail.lower[view]) return true;
    const critical = this.criticalPlaces[from];
    const reason = this.reasons.begin();
    windows.addStartsFrom(task, earliestStarts[order[from]], reason);
    for (let place = from; place < windows.count; place++) {
      if (latestEnds[order[place]] > deadline) continue;
      const start = earliestStarts[order[place < critical ? from : critical]];
      windows.addStartsFrom(order[place], start, reason);
      windows.addEndsBy(order[place], end - 1, reason);
    }
    return this.reasons.raise(view, value);
  }
}
