import { Literals } from "./literals.js";
import { NO_SOURCE, type Explainer, type Trail } from "./trail.js";
import { Watches } from "./watches.js";

/** The glue of a nogood that is part of the problem, and so is never forgotten. */
export const PERMANENT = 0;

// A nogood is a header followed by its literals. The header's view is the number of literals.
const HEADER = 2;
/** Offsets in the header: of the glue among the views, and of the activity among the values. */
const GLUE = 1;
const ACTIVITY = 0;
const ACTIVITY_GROWTH = 1.001;

/**
 * Sets of literals that cannot all hold: clauses, stored negated. The first two literals of each are
 * watched. Its glue is the number of decision levels that it spanned when it was learned.
 */
export class Nogoods implements Explainer {
  learnedCount = 0;
  private store = new Literals();
  private spare = new Literals();
  private readonly watches: Watches;
  private readonly source: number;
  private readonly open = new Literals();
  private bump = 1;

  constructor(private readonly trail: Trail) {
    this.watches = new Watches(trail.lower.length);
    this.source = trail.register(this);
  }

  get literalCount(): number {
    return this.store.size;
  }

  /** Adds a nogood whose literals hold but for the first, and makes that one false. */
  assert(literals: Literals, glue: number): boolean {
    const view = literals.views[0] ^ 1;
    const value = 1 - literals.values[0];
    if (literals.size === 1) return this.trail.raise(view, value, NO_SOURCE, 0);
    return this.trail.raise(view, value, this.source, this.attach(literals, glue, this.bump));
  }

  /** Adds any nogood at the root level. False if all its literals hold there. */
  addAtRoot(literals: Literals, glue: number): boolean {
    return this.addSimplified(literals, 0, literals.size, glue, this.bump);
  }

  /** Visits the nogoods that a rise of this view may have made unit. */
  propagate(view: number): boolean {
    const { trail, watches } = this;
    const { lower } = trail;
    const { views, values } = this.store;
    const bound = lower[view];
    const first = watches.starts[view];
    let { links, limits } = watches;
    trail.steps += watches.counts[view] >> 1;
    for (let at = first + 2 * watches.counts[view] - 2; at >= first; at -= 2) {
      const threshold = limits[at];
      if (threshold > bound) continue;
      if (lower[links[at + 1] ^ 1] + limits[at + 1] > 0) continue;
      const nogood = links[at];
      const start = nogood + HEADER;
      const own = views[start] === view ? start : start + 1;
      const other = 2 * start + 1 - own;
      const otherView = views[other];
      const otherValue = values[other];
      links[at + 1] = otherView;
      limits[at + 1] = otherValue;
      if (lower[otherView ^ 1] + otherValue > 0) continue;

      const end = start + views[nogood];
      let next = start + 2;
      while (next < end && lower[views[next]] >= values[next]) next++;
      trail.steps += 8 + next - start;
      if (next === end) {
        if (!trail.raise(otherView ^ 1, 1 - otherValue, this.source, nogood)) return false;
        continue;
      }
      views[own] = views[next];
      values[own] = values[next];
      views[next] = view;
      values[next] = threshold;
      watches.remove(view, at);
      watches.add(views[own], values[own], nogood, otherView, otherValue);
      links = watches.links;
      limits = watches.limits;
    }
    return true;
  }

  explain(nogood: number, view: number, _needed: number, _at: number, into: Literals): void {
    const { views, values } = this.store;
    const end = nogood + HEADER + views[nogood];
    for (let k = nogood + HEADER; k < end; k++) {
      if (views[k] !== (view ^ 1)) into.add(views[k], values[k]);
    }
  }

  /** Credits the nogood behind an event, if there is one, with a part in a conflict. */
  reward(event: number): void {
    if (this.trail.sources[event] !== this.source) return;
    this.store.values[this.trail.details[event] + ACTIVITY] += this.bump;
  }

  decay(): void {
    this.bump *= ACTIVITY_GROWTH;
  }

  /** At a settled root: drops the less useful half of what was learned, and shortens the rest. */
  forget(): boolean {
    const old = this.store;
    const { views, values } = old;
    const merit = (nogood: number): number => values[nogood + ACTIVITY] / views[nogood + GLUE];
    const merits = new Float64Array(this.learnedCount);
    for (let nogood = 0, k = 0; nogood < old.size; nogood += HEADER + views[nogood]) {
      if (views[nogood + GLUE] !== PERMANENT) merits[k++] = merit(nogood);
    }
    const median = merits.sort()[merits.length >> 1];

    [this.store, this.spare] = [this.spare, old];
    this.store.size = this.learnedCount = 0;
    this.watches.clear();
    this.trail.steps += 4 * old.size;
    for (let nogood = 0; nogood < old.size; nogood += HEADER + views[nogood]) {
      const glue = views[nogood + GLUE];
      if (glue !== PERMANENT && merit(nogood) <= median) continue;
      const start = nogood + HEADER;
      const activity = values[nogood + ACTIVITY] / this.bump;
      if (!this.addSimplified(old, start, start + views[nogood], glue, activity)) return false;
    }
    this.bump = 1;
    return true;
  }

  private addSimplified(
    { views, values }: Literals,
    start: number,
    end: number,
    glue: number,
    activity: number,
  ): boolean {
    const { open } = this;
    const { lower } = this.trail;
    open.size = 0;
    for (let k = start; k < end; k++) {
      if (lower[views[k] ^ 1] + values[k] > 0) return true;
      if (lower[views[k]] < values[k]) open.add(views[k], values[k]);
    }
    if (open.size <= 1) return open.size === 1 && this.assert(open, glue);
    this.attach(open, glue, activity);
    return true;
  }

  /** The literals must be on distinct views. */
  private attach({ views, values, size }: Literals, glue: number, activity: number): number {
    const { store, watches } = this;
    const nogood = store.size;
    store.add(size, activity);
    store.add(glue, 0);
    for (let k = 0; k < size; k++) store.add(views[k], values[k]);
    watches.add(views[0], values[0], nogood, views[1], values[1]);
    watches.add(views[1], values[1], nogood, views[0], values[0]);
    if (glue !== PERMANENT) this.learnedCount++;
    return nogood;
  }
}
