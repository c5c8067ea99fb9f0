import type { Trail } from "../trail.js";
import type { Propagator } from "./propagator.js";
import type { StoredReasons } from "./stored-reasons.js";
import { TaskWindows, type Task } from "./tasks.js";

export interface Load extends Task {
  readonly demand: number;
}

/** At no time do the demands of the running tasks add up to more than the capacity. */
export interface Shelf {
  readonly loads: readonly Load[];
  readonly capacity: number;
}

/**
 * Timetabling. A task surely runs from its latest start to its earliest end. Another cannot cover a
 * time at which these compulsory parts leave it too little room.
 */
export class Timetable implements Propagator {
  readonly triggers: readonly number[];
  private readonly windows: TaskWindows;
  private readonly demands: Float64Array;
  private readonly capacity: number;
  // The profile: from times[k] to times[k + 1], the compulsory parts take heights[k].
  private readonly times: Float64Array;
  private readonly heights: Float64Array;
  private stepCount = 0;

  constructor(
    private readonly trail: Trail,
    private readonly reasons: StoredReasons,
    { loads, capacity }: Shelf,
  ) {
    this.triggers = loads.flatMap(({ view }) => [view, view ^ 1]);
    this.windows = new TaskWindows(trail, loads);
    this.demands = new Float64Array(loads.map(({ demand }) => demand));
    this.capacity = capacity;
    this.times = new Float64Array(2 * loads.length);
    this.heights = new Float64Array(2 * loads.length);
  }

  propagate(): boolean {
    const { windows, times, heights, demands, capacity } = this;
    windows.refresh();
    const peak = this.buildProfile();
    const { count, earliestStarts, latestEnds, lengths } = windows;
    for (let task = 0; task < count; task++) {
      const room = capacity - demands[task];
      if (peak <= room) continue;
      const earliestEnd = earliestStarts[task] + lengths[task];
      const latestStart = latestEnds[task] - lengths[task];
      this.trail.steps += this.stepCount;
      for (let k = this.stepCount - 2; k >= 0 && times[k + 1] > earliestStarts[task]; k--) {
        if (times[k] >= earliestEnd) continue;
        const isOwn = latestStart <= times[k];
        if (heights[k] <= (isOwn ? capacity : room)) continue;
        if (!this.pushPast(task, Math.min(times[k + 1], earliestEnd) - 1)) return false;
        break;
      }
    }
    return true;
  }

  /** Returns the greatest height. */
  private buildProfile(): number {
    const { heights, demands } = this;
    const { count, earliestStarts, latestEnds, lengths } = this.windows;
    this.stepCount = 0;
    for (let task = 0; task < count; task++) {
      const latestStart = latestEnds[task] - lengths[task];
      const earliestEnd = earliestStarts[task] + lengths[task];
      if (latestStart >= earliestEnd) continue;
      this.addChange(latestStart, demands[task]);
      this.addChange(earliestEnd, -demands[task]);
    }
    let peak = 0;
    for (let k = 0; k < this.stepCount; k++) {
      if (k > 0) heights[k] += heights[k - 1];
      if (heights[k] > peak) peak = heights[k];
    }
    return peak;
  }

  private addChange(time: number, change: number): void {
    const { times, heights } = this;
    let place = this.stepCount;
    while (place > 0 && times[place - 1] > time) place--;
    this.trail.steps += 2 + this.stepCount - place;
    if (place > 0 && times[place - 1] === time) {
      heights[place - 1] += change;
      return;
    }
    for (let k = this.stepCount++; k > place; k--) {
      times[k] = times[k - 1];
      heights[k] = heights[k - 1];
    }
    times[place] = time;
    heights[place] = change;
  }

  /** The task would cover this moment unless it starts after it, and there is no room for it then. */
  private pushPast(task: number, moment: number): boolean {
    const { windows, demands } = this;
    const { count, earliestStarts, latestEnds, lengths } = windows;
    const reason = this.reasons.begin();
    windows.addStartsFrom(task, moment + 1 - lengths[task], reason);
    let room = this.capacity - demands[task];
    // The loads come by falling demand, so the first few make the shortest reason.
    for (let other = 0; other < count && room >= 0; other++) {
      const length = lengths[other];
      if (
        other === task ||
        latestEnds[other] - length > moment ||
        earliestStarts[other] + length <= moment
      )
        continue;
      windows.addStartsFrom(other, moment + 1 - length, reason);
      windows.addEndsBy(other, moment + length, reason);
      room -= demands[other];
    }
    return this.reasons.raise(windows.views[task], moment + 1 - windows.offsets[task]);
  }
}
