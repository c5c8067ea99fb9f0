import { grown, Literals } from "./literals.js";
import { NO_SOURCE, ROOT, type Trail } from "./trail.js";

const DEEPEST_REASON = 12;

/**
 * Finds the literals of a nogood that the others imply. A literal may lean only on earlier events,
 * so that two never excuse each other.
 */
export class Minimiser {
  /** An entry below counts only while its stamp is this one. */
  private stamp = 0;
  // By view: the nogood's strongest literal.
  private readonly viewStamps: Int32Array;
  private readonly strongestEvents: Int32Array;
  private readonly strongestValues: Float64Array;
  // By event: the highest value known to be implied, and the lowest known not to be.
  private eventStamps = new Int32Array(0);
  private implied = new Float64Array(0);
  private unimplied = new Float64Array(0);
  private levelStamps = new Int32Array(0);
  private readonly stack = new Literals();

  constructor(private readonly trail: Trail) {
    this.viewStamps = new Int32Array(trail.lower.length);
    this.strongestEvents = new Int32Array(trail.lower.length);
    this.strongestValues = new Float64Array(trail.lower.length);
  }

  begin(): void {
    const { size } = this.trail;
    this.stamp++;
    if (this.eventStamps.length > size) return;
    this.eventStamps = grown(this.eventStamps, size + 1);
    this.implied = grown(this.implied, size + 1);
    this.unimplied = grown(this.unimplied, size + 1);
    this.levelStamps = grown(this.levelStamps, size + 1);
  }

  /** Declares a literal of the nogood. */
  include(event: number, value: number): void {
    const view = this.trail.views[event];
    this.levelStamps[this.trail.levels[event]] = this.stamp;
    if (this.viewStamps[view] === this.stamp && this.strongestEvents[view] > event) return;
    this.viewStamps[view] = this.stamp;
    this.strongestEvents[view] = event;
    this.strongestValues[view] = value;
  }

  isRedundant(event: number, value: number): boolean {
    return this.strongestEvents[this.trail.views[event]] !== event || this.follows(event, value, 0);
  }

  /** Whether the reason for a literal follows from the nogood. */
  private follows(event: number, value: number, depth: number): boolean {
    const { trail, stack, stamp } = this;
    if (trail.sources[event] === NO_SOURCE || depth > DEEPEST_REASON) return false;
    if (this.levelStamps[trail.levels[event]] !== stamp) return false;
    if (this.eventStamps[event] !== stamp) {
      this.eventStamps[event] = stamp;
      this.implied[event] = -Infinity;
      this.unimplied[event] = Infinity;
    }
    if (value <= this.implied[event]) return true;
    if (value >= this.unimplied[event]) return false;

    const start = stack.size;
    trail.explain(event, value, stack);
    const end = stack.size;
    trail.steps += 8 + 2 * (end - start);
    let follows = true;
    for (let k = start; k < end && follows; k++) {
      const view = stack.views[k];
      const bound = stack.values[k];
      const isIncluded =
        this.viewStamps[view] === stamp &&
        this.strongestValues[view] >= bound &&
        this.strongestEvents[view] < event;
      if (isIncluded) continue;
      const cause = trail.eventOf(view, bound);
      follows = cause === ROOT || this.follows(cause, bound, depth + 1);
    }
    stack.size = start;
    if (follows) this.implied[event] = value;
    else this.unimplied[event] = value;
    return follows;
  }
}
