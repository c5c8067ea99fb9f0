import { Literals } from "./literals.js";
import type { Explainer, Trail } from "./trail.js";

/** Reasons written out at the time of the deduction, where they would be costly to find again. */
export class StoredReasons implements Explainer {
  /** Each reason is a header, which holds its length, followed by its literals. */
  private readonly store = new Literals();
  /** For each reason in the store: where it starts, and the event that it was written for. */
  private readonly starts: number[] = [];
  private readonly events: number[] = [];
  private readonly source: number;

  constructor(private readonly trail: Trail) {
    this.source = trail.register(this);
  }

  /** Returns the list to which to add the reason for the next `raise`. */
  begin(): Literals {
    const { trail, store, starts, events } = this;
    while (events.length > 0) {
      const event = events[events.length - 1];
      const isLive =
        event < trail.size &&
        trail.sources[event] === this.source &&
        trail.details[event] === starts[starts.length - 1];
      if (isLive) break;
      events.pop();
      store.size = starts.pop()!;
    }
    starts.push(store.size);
    events.push(trail.size);
    store.add(0, 0);
    return store;
  }

  raise(view: number, value: number): boolean {
    const { store } = this;
    const start = this.starts[this.starts.length - 1];
    store.views[start] = store.size - start - 1;
    this.trail.steps += 2 * store.views[start];
    return this.trail.raise(view, value, this.source, start);
  }

  explain(start: number, _view: number, _needed: number, _at: number, into: Literals): void {
    const { views, values } = this.store;
    for (let k = start + 1; k <= start + views[start]; k++) into.add(views[k], values[k]);
  }
}
