import { Differences } from "../constraints/differences.js";
import type { Encoding } from "../encoding/encode.js";
import { bucketsOf, type Buckets } from "./buckets.js";
import { Literals } from "./literals.js";
import { Nogoods, PERMANENT } from "./nogoods.js";
import type { Propagator } from "./propagator.js";
import type { Tracer } from "./tracer.js";
import { NO_SOURCE, type Trail } from "./trail.js";

/** Runs all propagators to a fixed point, the cheap ones first. */
export class Propagation {
  readonly nogoods: Nogoods;
  private readonly differences: Differences;
  private readonly triggered: Buckets;
  /** The first event that has not been propagated. */
  private head = 0;
  private node = 0;
  // A ring of the propagators that are due.
  private readonly queue: Int32Array;
  private readonly isQueued: Uint8Array;
  private queueStart = 0;
  private queueSize = 0;

  constructor(
    private readonly trail: Trail,
    private readonly encoding: Encoding,
    readonly propagators: readonly Propagator[],
    private readonly tracer?: Tracer,
  ) {
    this.nogoods = new Nogoods(trail);
    this.differences = new Differences(trail, encoding.edges);
    const views: number[] = [];
    const owners: number[] = [];
    propagators.forEach(({ triggers }, index) => {
      for (const view of triggers) owners[views.push(view) - 1] = index;
    });
    this.triggered = bucketsOf(trail.lower.length, views, owners);
    this.queue = new Int32Array(propagators.length);
    this.isQueued = new Uint8Array(propagators.length);
  }

  /** Looks at every constraint once, since no event announces the first bounds. */
  start(): boolean {
    const { lower } = this.trail;
    const literals = new Literals();
    for (const nogood of this.encoding.nogoods) {
      literals.size = 0;
      for (let k = 0; k < nogood.length; k += 2) literals.add(nogood[k], nogood[k + 1]);
      if (!this.nogoods.addAtRoot(literals, PERMANENT)) return false;
    }
    for (let view = 0; view < lower.length; view++) {
      if (lower[view] + lower[view ^ 1] > 0 || !this.differences.propagate(view)) return false;
    }
    this.propagators.forEach((_, index) => this.enqueue(index));
    return true;
  }

  /** False, with the trail's conflict set, if the current bounds cannot hold. */
  run(): boolean {
    const { trail } = this;
    const first = this.head;
    this.node++;
    let holds = this.followEvents();
    while (holds && this.queueSize > 0) {
      holds = this.propagators[this.dequeue()].propagate(this.node) && this.followEvents();
    }
    if (this.tracer?.propagated) this.trace(this.tracer, first, holds);
    if (holds && trail.level === 0) {
      trail.settleRoot();
      this.head = 0;
    }
    return holds;
  }

  backtrack(level: number): void {
    if (level >= this.trail.level) return;
    this.trail.backtrack(level);
    this.head = this.trail.size;
    while (this.queueSize > 0) this.dequeue();
  }

  private followEvents(): boolean {
    const { trail, nogoods, differences } = this;
    const { starts, items } = this.triggered;
    while (this.head < trail.size) {
      const event = this.head++;
      const view = trail.views[event];
      trail.steps += 6;
      if (trail.latest[view] !== event) continue;
      if (!nogoods.propagate(view) || !differences.propagate(view)) return false;
      for (let k = starts[view]; k < starts[view + 1]; k++) this.enqueue(items[k]);
    }
    return true;
  }

  /** Each deduction is the clause that its reason and its negation cannot both hold. */
  private trace(tracer: Tracer, first: number, holds: boolean): void {
    const { trail } = this;
    const { steps } = trail;
    const reason = new Literals();
    for (let event = first; event < trail.size; event++) {
      if (trail.sources[event] === NO_SOURCE) continue;
      reason.size = 0;
      trail.explain(event, trail.values[event], reason);
      tracer.propagated?.(trail, event, reason);
    }
    if (!holds) tracer.refuted?.(trail.conflict, "a propagator's conflict");
    trail.steps = steps;
  }

  private enqueue(index: number): void {
    if (this.isQueued[index]) return;
    this.isQueued[index] = 1;
    this.queue[(this.queueStart + this.queueSize++) % this.queue.length] = index;
  }

  private dequeue(): number {
    const index = this.queue[this.queueStart];
    this.queueStart = (this.queueStart + 1) % this.queue.length;
    this.queueSize--;
    this.isQueued[index] = 0;
    return index;
  }
}
