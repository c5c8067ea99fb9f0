import { grown, Literals } from "./literals.js";
import type { Nogoods } from "./nogoods.js";
import { ROOT, type Trail } from "./trail.js";
import type { Activity } from "./activity.js";
import { Minimiser } from "./minimiser.js";

/**
 * Resolves a conflict back to its first unique implication point. Each event is explained only as
 * far as the conflict needs it. Bounds on continuous variables have no closed negation, so they are
 * always replaced by their reasons.
 */
export class Analysis {
  /** The nogood: the literal to negate comes first, and the deepest of the others second. */
  readonly learned = new Literals();
  glue = 0;
  /** The level at which the nogood first propagates. */
  assertionLevel = 0;

  /** By event: the bound that the conflict needs from it; −Infinity if none, Infinity once replaced. */
  private needed = new Float64Array(0);
  private readonly marked: number[] = [];
  /** Events on continuous variables, whose reasons have been marked in their place. */
  private readonly replaced: number[] = [];
  private readonly pending = new Literals();
  private readonly minimiser: Minimiser;
  private readonly levelsSeen: number[] = [];
  private stamp = 0;

  constructor(
    private readonly trail: Trail,
    private readonly nogoods: Nogoods,
    private readonly activity: Activity,
  ) {
    this.minimiser = new Minimiser(trail);
  }

  /** Works on the trail's conflict. False if that follows from the root alone. */
  analyse(): boolean {
    const { trail, marked, pending } = this;
    if (trail.level === 0) return false;
    if (this.needed.length < trail.size) {
      this.needed = grown(this.needed, trail.size).fill(-Infinity);
    }
    const { needed } = this;
    const { views, values, size } = trail.conflict;
    for (let k = 0; k < size; k++) pending.add(views[k], values[k]);
    this.markPending(trail.size);
    if (marked.length === 0) return false;

    // A lazy propagator may find a conflict that lies wholly below the current level.
    let event = 0;
    for (let k = 0; k < marked.length; k++) event = Math.max(event, marked[k]);
    const levelStart = trail.levelStarts[trail.levels[event]];
    let open = 0;
    for (let k = 0; k < marked.length; k++) if (marked[k] >= levelStart) open++;
    for (; ; event--) {
      if (!Number.isFinite(needed[event])) continue;
      if (open === 1) break;
      this.nogoods.reward(event);
      trail.explain(event, needed[event], pending);
      open += this.markPending(levelStart) - 1;
    }
    this.collect(event, levelStart);
    return true;
  }

  /** Marks the events behind the pending literals. Returns how many new ones lie from `since` on. */
  private markPending(since: number): number {
    const { trail, pending, needed } = this;
    let count = 0;
    while (pending.size > 0) {
      const view = pending.views[--pending.size];
      const value = pending.values[pending.size];
      const event = trail.eventOf(view, value);
      trail.steps += 6;
      if (event === ROOT || needed[event] >= value) continue;
      const isNew = needed[event] === -Infinity;
      needed[event] = value;
      if (!isNew) continue;
      if (trail.isDiscrete[view >> 1]) {
        this.marked.push(event);
        this.activity.reward(view >> 1);
        if (event >= since) count++;
      } else {
        needed[event] = Infinity;
        this.replaced.push(event);
        trail.explain(event, value, pending);
      }
    }
    return count;
  }

  private collect(point: number, levelStart: number): void {
    const { trail, learned, marked, needed, minimiser, levelsSeen } = this;
    minimiser.begin();
    minimiser.include(point, needed[point]);
    for (let k = 0; k < marked.length; k++) {
      if (marked[k] < levelStart) minimiser.include(marked[k], needed[marked[k]]);
    }
    learned.size = this.assertionLevel = 0;
    learned.add(trail.views[point], needed[point]);
    this.glue = 1;
    this.stamp++;
    while (levelsSeen.length <= trail.level) levelsSeen.push(0);
    for (let k = 0; k < marked.length; k++) {
      const event = marked[k];
      const value = needed[event];
      needed[event] = -Infinity;
      if (event >= levelStart || minimiser.isRedundant(event, value)) continue;
      learned.add(trail.views[event], value);
      const level = trail.levels[event];
      if (levelsSeen[level] !== this.stamp) this.glue++;
      levelsSeen[level] = this.stamp;
      if (level > this.assertionLevel) {
        this.assertionLevel = level;
        learned.swap(1, learned.size - 1);
      }
    }
    marked.length = 0;
    while (this.replaced.length > 0) needed[this.replaced.pop()!] = -Infinity;
  }
}
