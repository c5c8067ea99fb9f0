import type { Literals } from "../../core/literals.js";
import { cliquesOf, type Task } from "./cliques.js";
import type { Trail } from "../../core/trail.js";
import type { Propagator } from "../../core/propagator.js";
import { StoredReasons } from "../../core/stored-reasons.js";
import type { Encoding } from "../../encoding/encode.js";
import { separationsIn } from "./separations.js";

/** Two for each set of tasks that the disjunctions keep from overlapping. */
export function noOverlapPropagators(trail: Trail, encoding: Encoding): Propagator[] {
  const reasons = new StoredReasons(trail);
  return cliquesOf(separationsIn(encoding).linear).flatMap((tasks) => [
    new EdgeFinding(trail, reasons, tasks),
    new EdgeFinding(trail, reasons, tasks.map(mirrored)),
  ]);
}

/** The same stretch with the axis reversed, so that one rule serves both of its ends. */
function mirrored({ view, offset, length }: Task): Task {
  return { view: view ^ 1, offset: 0 - offset - length, length };
}

/**
 * Tasks that cannot overlap. Take those due by some deadline. If the ones that start from some time
 * do not fit between the two, that is an overload. If they fit, but not with one more task, then that
 * task comes after them all (Carlier and Pinson's edge finding, in its quadratic form).
 */
class EdgeFinding implements Propagator {
  readonly triggers: readonly number[];
  private readonly count: number;
  // By place in the order of earliest starts.
  private readonly views: Int32Array;
  private readonly offsets: Float64Array;
  private readonly lengths: Float64Array;
  private readonly earliestStarts: Float64Array;
  private readonly latestEnds: Float64Array;
  /** The soonest that all tasks up to this place can be done. */
  private readonly prefixFinishes: Float64Array;
  // For the tasks from this place on that are due by the deadline: their total length, the soonest
  // that they can all be done, and the place from which that time is reached.
  private readonly loads: Float64Array;
  private readonly finishes: Float64Array;
  private readonly criticalPlaces: Int32Array;

  constructor(
    private readonly trail: Trail,
    private readonly reasons: StoredReasons,
    tasks: readonly Task[],
  ) {
    const count = (this.count = tasks.length);
    this.triggers = tasks.flatMap(({ view }) => [view, view ^ 1]);
    this.views = new Int32Array(tasks.map(({ view }) => view));
    this.offsets = new Float64Array(tasks.map(({ offset }) => offset));
    this.lengths = new Float64Array(tasks.map(({ length }) => length));
    this.earliestStarts = new Float64Array(count);
    this.latestEnds = new Float64Array(count);
    this.prefixFinishes = new Float64Array(count);
    this.loads = new Float64Array(count);
    this.finishes = new Float64Array(count);
    this.criticalPlaces = new Int32Array(count);
  }

  propagate(): boolean {
    this.readBounds();
    const { count, latestEnds } = this;
    const finishOfAll = this.prefixFinishes[count - 1];
    for (let place = 0; place < count; place++) {
      if (latestEnds[place] < finishOfAll && !this.checkDeadline(place)) return false;
    }
    return true;
  }

  /** Sorts by insertion, since the order changes little from one call to the next. */
  private readBounds(): void {
    const { count, views, offsets, lengths, earliestStarts, latestEnds, prefixFinishes } = this;
    const { lower } = this.trail;
    for (let next = 0; next < count; next++) {
      const view = views[next];
      const offset = offsets[next];
      const length = lengths[next];
      const start = lower[view] + offset;
      let place = next;
      for (; place > 0 && earliestStarts[place - 1] > start; place--) {
        views[place] = views[place - 1];
        offsets[place] = offsets[place - 1];
        lengths[place] = lengths[place - 1];
        earliestStarts[place] = earliestStarts[place - 1];
      }
      views[place] = view;
      offsets[place] = offset;
      lengths[place] = length;
      earliestStarts[place] = start;
    }
    let finish = -Infinity;
    for (let place = 0; place < count; place++) {
      latestEnds[place] = offsets[place] + lengths[place] - lower[views[place] ^ 1];
      if (earliestStarts[place] > finish) finish = earliestStarts[place];
      prefixFinishes[place] = finish += lengths[place];
    }
    this.trail.steps += 3 * count;
  }

  /** The deadline is the latest end of the task at `owner`. */
  private checkDeadline(owner: number): boolean {
    const { loads, finishes, criticalPlaces, earliestStarts, latestEnds, lengths } = this;
    const { count, prefixFinishes } = this;
    const deadline = latestEnds[owner];
    let last = owner;
    while (last + 1 < count && earliestStarts[last + 1] < deadline) last++;
    let load = 0;
    let finish = -Infinity;
    let critical = count;
    let longestOther = 0;
    let first = last;
    // The scan ends where the earlier tasks could all be done in time with room to spare.
    for (; first >= 0 && prefixFinishes[first] + load + longestOther > deadline; first--) {
      if (latestEnds[first] <= deadline) {
        load += lengths[first];
        if (earliestStarts[first] + load > finish) {
          finish = earliestStarts[first] + load;
          critical = first;
          if (finish > deadline) return this.overload(first, deadline, finish);
        }
      } else if (lengths[first] > longestOther) longestOther = lengths[first];
      loads[first] = load;
      finishes[first] = finish;
      criticalPlaces[first] = critical;
    }
    this.trail.steps += 4 + 2 * (last - first);
    if (finish + longestOther <= deadline) return true;

    for (let place = first + 1; place <= last; place++) {
      if (latestEnds[place] <= deadline || earliestStarts[place] >= finish) continue;
      const from = critical < place && finish + lengths[place] > deadline ? critical : place;
      const end = earliestStarts[from] + loads[from] + lengths[place];
      if (end > deadline && !this.putLast(place, from, deadline, end)) return false;
    }
    return true;
  }

  private overload(from: number, deadline: number, finish: number): false {
    const conflict = this.trail.beginConflict();
    for (let place = from; place < this.count; place++) {
      if (this.latestEnds[place] <= deadline) this.addWindow(place, from, finish - 1, conflict);
    }
    return false;
  }

  /** A task and those due from place `from` on cannot be done before `end`, past the deadline. */
  private putLast(task: number, from: number, deadline: number, end: number): boolean {
    const view = this.views[task];
    const value = this.finishes[from] - this.offsets[task];
    if (value <= this.trail.lower[view]) return true;
    const critical = this.criticalPlaces[from];
    const reason = this.reasons.begin();
    reason.add(view, this.earliestStarts[from] - this.offsets[task]);
    for (let place = from; place < this.count; place++) {
      if (this.latestEnds[place] > deadline) continue;
      this.addWindow(place, place < critical ? from : critical, end - 1, reason);
    }
    return this.reasons.raise(view, value);
  }

  /** Says that a task starts no sooner than the one at `from` can, and is done by `end`. */
  private addWindow(task: number, from: number, end: number, into: Literals): void {
    into.add(this.views[task], this.earliestStarts[from] - this.offsets[task]);
    into.add(this.views[task] ^ 1, this.offsets[task] + this.lengths[task] - end);
  }
}
