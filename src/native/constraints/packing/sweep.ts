import type { Cumulative } from "./cumulative.js";
import { Failures, KEY_LENGTH } from "./failures.js";

const UNPLACED = -1;
/** A set of more tasks than this does not fit in one number. */
const MOST_KEYED_TASKS = 52;
export const AREA_ROUNDING = 1e-12;

/** `refuted`: no schedule exists. `spent`: there was one, and there are no more. */
type SweepState = "paused" | "schedule" | "refuted" | "spent";

/**
 * Lists the schedules of a cumulative constraint that end by a horizon, depth first and from left to right: at each
 * time it starts some tasks, and then moves on to the next end. It keeps to schedules in which no
 * task could move to the left, since one with the least sum of starts is among them.
 */
export class Sweep {
  /** By task, after `schedule`. */
  readonly starts: Float64Array;
  steps = 0;
  private readonly count: number;
  private readonly lengths: Float64Array;
  private readonly demands: Float64Array;
  private readonly latestStarts: Float64Array;
  private readonly largest: number;
  private readonly capacity: number;
  /** Shares of the capacity that the tasks of any one time cannot exceed together. */
  private readonly measures: Float64Array[] = [];
  private readonly failures = new Failures();
  private horizon = 0;
  private depth = 0;
  private unplaced = 0;
  /** The frames below this depth have led to a schedule. */
  private fruitfulDepth = 0;

  // By depth.
  private readonly times: Float64Array;
  private readonly frees: Float64Array;
  /** Only tasks before this one may start now: the others had room to start earlier. */
  private readonly limits: Int32Array;
  /** The next task to try; `count` stands for moving on. */
  private readonly cursors: Int32Array;
  /** The task whose start made this frame, or UNPLACED. */
  private readonly placed: Int32Array;
  private readonly keys: Float64Array;
  /** The running tasks, by rising end. */
  private readonly running: Int32Array;

  constructor({ tasks, capacity }: Cumulative) {
    const count = (this.count = tasks.length);
    this.lengths = new Float64Array(tasks.map(({ length }) => length));
    this.demands = new Float64Array(tasks.map(({ demand }) => demand));
    this.capacity = capacity;
    this.starts = new Float64Array(count);
    this.latestStarts = new Float64Array(count);
    const areas = tasks.map(({ length, demand }) => length * demand);
    this.largest = areas.indexOf(Math.max(...areas));
    this.running = new Int32Array(count);
    const depths = 2 * count + 2;
    this.times = new Float64Array(depths);
    this.frees = new Float64Array(depths);
    this.limits = new Int32Array(depths);
    this.cursors = new Int32Array(depths);
    this.placed = new Int32Array(depths);
    this.keys = new Float64Array(depths * KEY_LENGTH);
  }

  addMeasure(shares: Float64Array): void {
    this.measures.unshift(shares);
  }

  begin(horizon: number): void {
    this.horizon = horizon;
    this.latestStarts.set(this.lengths.map((length) => horizon - length));
    // A schedule read backwards is one too, so any one task may be kept to the first half.
    this.latestStarts[this.largest] /= 2;
    this.failures.clear();
    this.starts.fill(UNPLACED);
    this.unplaced = this.count;
    this.depth = -1;
    this.fruitfulDepth = 0;
    this.enter(0, this.capacity, this.count);
  }

  run(untilSteps: number): SweepState {
    const { count, cursors, starts, demands, lengths } = this;
    while (this.depth >= 0) {
      if (this.steps >= untilSteps) return "paused";
      const { depth } = this;
      const free = this.frees[depth];
      const limit = this.limits[depth];
      let task = cursors[depth];
      this.steps += 10;
      for (; task < limit; task++) {
        if (starts[task] !== UNPLACED || demands[task] > free) continue;
        const hasWaitingTwin =
          task > 0 &&
          starts[task - 1] === UNPLACED &&
          demands[task - 1] === demands[task] &&
          lengths[task - 1] === lengths[task];
        if (!hasWaitingTwin) break;
      }
      if (task < limit) {
        cursors[depth] = task + 1;
        this.place(task);
        if (this.unplaced > 0) continue;
        this.fruitfulDepth = this.depth + 1;
        return "schedule";
      } else if (task <= count && this.unplaced > 0) {
        cursors[depth] = count + 1;
        this.moveOn();
      } else this.leave();
    }
    return this.fruitfulDepth < 0 ? "spent" : "refuted";
  }

  private place(task: number): void {
    const { depth } = this;
    this.starts[task] = this.times[depth];
    this.unplaced--;
    this.push(this.times[depth], this.frees[depth] - this.demands[task], this.limits[depth], task);
  }

  private push(time: number, free: number, limit: number, task: number): void {
    const depth = ++this.depth;
    this.times[depth] = time;
    this.frees[depth] = free;
    this.limits[depth] = limit;
    this.placed[depth] = task;
    this.cursors[depth] = task + 1;
  }

  private leave(): void {
    const depth = this.depth--;
    const task = this.placed[depth];
    if (task !== UNPLACED) {
      this.starts[task] = UNPLACED;
      this.unplaced++;
    } else if (depth >= this.fruitfulDepth && this.keys[depth * KEY_LENGTH] > 0) {
      this.failures.add(this.keys, depth * KEY_LENGTH, this.times[depth]);
    }
    if (depth < this.fruitfulDepth) this.fruitfulDepth = depth === 0 ? -1 : depth;
  }

  private moveOn(): void {
    const { count, starts, lengths, demands, depth } = this;
    const now = this.times[depth];
    const free = this.frees[depth];
    let next = Infinity;
    let released = 0;
    let limit = 0;
    let shortestFitting = Infinity;
    for (let task = 0; task < count; task++) {
      if (starts[task] === UNPLACED) {
        if (demands[task] > free) limit = task + 1;
        else if (lengths[task] < shortestFitting) shortestFitting = lengths[task];
        continue;
      }
      const end = starts[task] + lengths[task];
      if (end <= now || end > next) continue;
      released = end < next ? demands[task] : released + demands[task];
      next = end;
    }
    this.steps += 2 * count;
    if (limit > 0 && next - now < shortestFitting) this.enter(next, free + released, limit);
  }

  private enter(time: number, free: number, limit: number): void {
    const runningCount = this.sortRunning(time);
    for (const shares of this.measures) if (!this.hasRoom(time, free, runningCount, shares)) return;
    const key = (this.depth + 1) * KEY_LENGTH;
    this.writeKey(key, time, limit, runningCount);
    if (this.keys[key] > 0 && this.failures.has(this.keys, key, time)) return;
    this.push(time, free, limit, UNPLACED);
  }

  private sortRunning(time: number): number {
    const { starts, lengths, running } = this;
    let size = 0;
    for (let task = 0; task < this.count; task++) {
      const end = starts[task] + lengths[task];
      if (starts[task] === UNPLACED || end <= time) continue;
      let place = size++;
      for (; place > 0 && starts[running[place - 1]] + lengths[running[place - 1]] > end; place--) {
        running[place] = running[place - 1];
      }
      running[place] = task;
    }
    return size;
  }

  /**
   * Pours the unplaced tasks into the free space, from left to right. A task can be poured only
   * from where the space is wide enough for it, and it must start there in time.
   */
  private hasRoom(time: number, free: number, runningCount: number, shares: Float64Array): boolean {
    const { starts, lengths, demands, running, horizon } = this;
    this.steps += 3 * this.count;
    let freeShare = 1;
    for (let k = 0; k < runningCount; k++) freeShare -= shares[running[k]];
    let waiting = 0;
    let task = this.count - 1;
    for (let k = 0; ; k++) {
      for (; task >= 0 && demands[task] <= free; task--) {
        if (starts[task] !== UNPLACED) continue;
        if (time > this.latestStarts[task]) return false;
        waiting += shares[task] * lengths[task];
      }
      if (k === runningCount) return waiting <= horizon - time + AREA_ROUNDING * horizon;
      const end = starts[running[k]] + lengths[running[k]];
      waiting = Math.max(0, waiting - freeShare * (end - time));
      time = end;
      free += demands[running[k]];
      freeShare += shares[running[k]];
    }
  }

  /** The unplaced tasks, the limit and the profile of the running tasks; 0 first if it is too long. */
  private writeKey(key: number, time: number, limit: number, runningCount: number): void {
    const { keys, starts, lengths, demands, running } = this;
    let set = 0;
    for (let task = 0; task < this.count; task++)
      set = 2 * set + (starts[task] === UNPLACED ? 1 : 0);
    keys[key] = this.count <= MOST_KEYED_TASKS ? set : 0;
    keys[key + 1] = limit;
    let at = key;
    for (let k = 0; k < runningCount; k++) {
      const left = starts[running[k]] + lengths[running[k]] - time;
      if (at > key && keys[at] === left) {
        keys[at + 1] += demands[running[k]];
      } else if (at + 2 === key + KEY_LENGTH) {
        keys[key] = 0;
      } else {
        at += 2;
        keys[at] = left;
        keys[at + 1] = demands[running[k]];
      }
    }
    for (at += 2; at < key + KEY_LENGTH; at++) keys[at] = 0;
    this.steps += 2 * this.count + 40;
  }
}
