import type { Edge } from "../encoding/encode.js";
import { guardValue, type Literals } from "../core/literals.js";
import { ROOT, type Explainer, type Trail } from "../core/trail.js";
import { bucketsOf, type Buckets } from "../core/buckets.js";

/**
 * Difference rows, as longest paths. Each edge is two arcs: `from + weight <= to` raises `to`, and
 * the same row read as `−to + weight <= −from` raises `−from`. An arc that cannot hold any more
 * makes its guard false.
 */
export class Differences implements Explainer {
  // By arc, sorted by tail.
  private readonly tails: Int32Array;
  private readonly heads: Int32Array;
  private readonly weights: Float64Array;
  private readonly guards: Int32Array;
  private readonly firstArcs: Int32Array;
  private readonly byGuard: Buckets;
  /** An event's detail is the arc that pushed it, or the complement of the arc that it refutes. */
  private readonly source: number;

  constructor(
    private readonly trail: Trail,
    edges: readonly Edge[],
  ) {
    const viewCount = trail.lower.length;
    const tails: number[] = [];
    for (const { from, to } of edges) tails.push(from, to ^ 1);
    const { starts, items } = bucketsOf(viewCount, tails);
    this.firstArcs = starts;
    this.tails = new Int32Array(items.length);
    this.heads = new Int32Array(items.length);
    this.weights = new Float64Array(items.length);
    this.guards = new Int32Array(items.length);
    for (let arc = 0; arc < items.length; arc++) {
      const edge = edges[items[arc] >> 1];
      this.tails[arc] = tails[items[arc]];
      this.heads[arc] = tails[items[arc] ^ 1] ^ 1;
      this.weights[arc] = edge.weight;
      this.guards[arc] = edge.guard;
    }
    this.byGuard = bucketsOf(viewCount, this.guards);
    this.source = trail.register(this);
  }

  /** Follows the arcs that leave a view which has risen, and those that it guards. */
  propagate(view: number): boolean {
    const { trail, heads, weights, guards } = this;
    const { lower } = trail;
    const bound = lower[view];
    if (bound === -Infinity) return true;
    const end = this.firstArcs[view + 1];
    trail.steps += end - this.firstArcs[view];
    for (let arc = this.firstArcs[view]; arc < end; arc++) {
      const head = heads[arc];
      const reach = bound + weights[arc];
      if (reach <= lower[head]) continue;
      const guard = guards[arc];
      if (lower[guard] >= guardValue(guard)) {
        if (!this.push(arc, reach)) return false;
      } else if (reach + lower[head ^ 1] > 0 && lower[guard ^ 1] < guardValue(guard ^ 1)) {
        trail.raise(guard ^ 1, guardValue(guard ^ 1), this.source, ~arc);
      }
    }
    if (bound < guardValue(view)) return true;
    const { starts, items } = this.byGuard;
    for (let k = starts[view]; k < starts[view + 1]; k++) {
      const arc = items[k];
      const reach = lower[this.tails[arc]] + weights[arc];
      if (reach > lower[heads[arc]] && !this.push(arc, reach)) return false;
    }
    return true;
  }

  explain(detail: number, _view: number, needed: number, position: number, into: Literals): void {
    if (detail >= 0) {
      into.addGuard(this.guards[detail]);
      into.add(this.tails[detail], needed - this.weights[detail]);
      return;
    }
    const opposite = this.heads[~detail] ^ 1;
    const bound = this.trail.lowerBefore(opposite, position);
    into.add(opposite, bound);
    into.add(this.tails[~detail], 1 - this.weights[~detail] - bound);
  }

  private push(arc: number, reach: number): boolean {
    const { trail } = this;
    const head = this.heads[arc];
    const isRepeat = trail.latest[head] >= trail.levelStarts[trail.level];
    if (isRepeat && this.closesCycle(arc, undefined)) {
      this.closesCycle(arc, trail.beginConflict());
      return false;
    }
    return trail.raise(head, reach, this.source, arc);
  }

  /**
   * Whether the push along this arc descends from an earlier bound of the arc's own head. The arcs
   * between then form a cycle of positive weight, round which bounds would creep up for ever.
   */
  private closesCycle(last: number, guardsInto: Literals | undefined): boolean {
    const { trail, tails } = this;
    const head = this.heads[last];
    const levelStart = trail.levelStarts[trail.level];
    let event = trail.size;
    for (let arc = last; arc >= 0; arc = trail.details[event]) {
      guardsInto?.addGuard(this.guards[arc]);
      if (tails[arc] === head) return true;
      event = trail.eventBefore(tails[arc], event);
      trail.steps += 2;
      if (event === ROOT || event < levelStart || trail.sources[event] !== this.source) break;
    }
    return false;
  }
}
