import { grown, guardValue, Literals } from "./literals.js";

/** Gives reasons on demand: most deductions are undone before anyone asks. */
export interface Explainer {
  /**
   * Adds literals that held before event `position` and imply `view >= needed`, which may be weaker
   * than what was deduced. `detail` is what the explainer passed to `raise`.
   */
  explain(detail: number, view: number, needed: number, position: number, into: Literals): void;
}

/** The source of a decision, and of a fact at the root. */
export const NO_SOURCE = -1;
/** In place of an event, for a bound that holds at the root. */
export const ROOT = -1;

/** Rows that feed each other could otherwise tighten a range in ever smaller steps. */
export const COARSE_SHARE = 0.05;

/** The current bounds, and the events that led to them. */
export class Trail {
  /** By view. */
  readonly lower: Float64Array;
  readonly rootLower: Float64Array;
  readonly latest: Int32Array;

  // By event. The arrays are replaced as they grow, so they must not be held across a `raise`.
  views = new Int32Array(256);
  values = new Float64Array(256);
  /** The event before this one on the same view. */
  previous = new Int32Array(256);
  levels = new Int32Array(256);
  sources = new Int32Array(256);
  details = new Int32Array(256);
  size = 0;

  /** The first event of each level; that of the root is 0. */
  readonly levelStarts = [0];
  level = 0;
  /** After a failed propagation: literals that hold now and cannot all hold. */
  readonly conflict = new Literals();
  /** Inner-loop steps of everything that works on this trail. */
  steps = 0;
  /** A continuous bound must cut off this share of its range to be worth an event. */
  leastShare = 0;
  private readonly explainers: Explainer[] = [];

  constructor(
    lower: readonly number[],
    /** By variable. Only a bound on a discrete one can be a decision, or stand in a clause. */
    readonly isDiscrete: readonly boolean[],
  ) {
    this.lower = new Float64Array(lower);
    this.rootLower = new Float64Array(lower);
    this.latest = new Int32Array(lower.length).fill(ROOT);
  }

  /** Returns the source to pass to `raise`. */
  register(explainer: Explainer): number {
    return this.explainers.push(explainer) - 1;
  }

  holds(guard: number): boolean {
    return this.lower[guard] >= guardValue(guard);
  }

  isFixed(variable: number): boolean {
    return this.lower[2 * variable] + this.lower[2 * variable + 1] >= 0;
  }

  /** Whether a higher bound on a wide or continuous range gains enough to be propagated. */
  isWorthRaising(view: number, value: number): boolean {
    const { lower } = this;
    if (lower[view] === -Infinity) return value > -Infinity;
    const range = lower[view ^ 1] > -Infinity ? -lower[view ^ 1] - lower[view] : Math.abs(value);
    const isRepeat = this.latest[view] >= this.levelStarts[this.level];
    return value - lower[view] > range * (isRepeat ? COARSE_SHARE : this.leastShare);
  }

  /** Sets a bound above the current one. False, with `conflict` set, if it passes the other end. */
  raise(view: number, value: number, source: number, detail: number): boolean {
    if (value + this.lower[view ^ 1] > 0) return this.fail(view, source, detail);
    if (this.size === this.views.length) this.grow();
    const event = this.size++;
    this.views[event] = view;
    this.values[event] = value;
    this.previous[event] = this.latest[view];
    this.levels[event] = this.level;
    this.sources[event] = source;
    this.details[event] = detail;
    this.latest[view] = event;
    this.lower[view] = value;
    return true;
  }

  decide(view: number, value: number): void {
    this.levelStarts[++this.level] = this.size;
    this.raise(view, value, NO_SOURCE, 0);
  }

  backtrack(level: number): void {
    if (level >= this.level) return;
    const { views, values, previous, lower, latest, rootLower } = this;
    const size = this.levelStarts[level + 1];
    for (let event = this.size - 1; event >= size; event--) {
      const view = views[event];
      const before = previous[event];
      latest[view] = before;
      lower[view] = before === ROOT ? rootLower[view] : values[before];
    }
    this.size = size;
    this.level = level;
  }

  /** Turns the events of the root level, all propagated, into plain bounds. */
  settleRoot(): void {
    for (let event = 0; event < this.size; event++) {
      const view = this.views[event];
      this.rootLower[view] = this.lower[view];
      this.latest[view] = ROOT;
    }
    this.size = 0;
  }

  /** The first event that made a true literal true. */
  eventOf(view: number, value: number): number {
    if (this.rootLower[view] >= value) return ROOT;
    const { previous, values } = this;
    let event = this.latest[view];
    while (previous[event] !== ROOT && values[previous[event]] >= value) event = previous[event];
    return event;
  }

  /** The last event on a view before `position`. */
  eventBefore(view: number, position: number): number {
    let event = this.latest[view];
    while (event >= position) event = this.previous[event];
    return event;
  }

  lowerBefore(view: number, position: number): number {
    const event = this.eventBefore(view, position);
    return event === ROOT ? this.rootLower[view] : this.values[event];
  }

  explain(event: number, needed: number, into: Literals): void {
    const explainer = this.explainers[this.sources[event]];
    explainer.explain(this.details[event], this.views[event], needed, event, into);
  }

  /** Empties `conflict`, for a propagator to fill. */
  beginConflict(): Literals {
    this.conflict.size = 0;
    return this.conflict;
  }

  /** Sets the conflict that rules out just the current decisions. */
  blameDecisions(): void {
    const conflict = this.beginConflict();
    for (let level = 1; level <= this.level; level++) {
      conflict.add(this.views[this.levelStarts[level]], this.values[this.levelStarts[level]]);
    }
  }

  private fail(view: number, source: number, detail: number): false {
    const opposite = this.lower[view ^ 1];
    const conflict = this.beginConflict();
    conflict.add(view ^ 1, opposite);
    if (source !== NO_SOURCE) {
      this.explainers[source].explain(detail, view, 1 - opposite, this.size, conflict);
    }
    return false;
  }

  private grow(): void {
    this.views = grown(this.views, 0);
    this.values = grown(this.values, 0);
    this.previous = grown(this.previous, 0);
    this.levels = grown(this.levels, 0);
    this.sources = grown(this.sources, 0);
    this.details = grown(this.details, 0);
  }
}
