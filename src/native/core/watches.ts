import { grown } from "./literals.js";

/**
 * For each view, the nogoods to visit when it reaches a threshold. All lists share one pool, and a
 * full list moves to the pool's end. A watch also holds a blocker: another literal of its nogood,
 * whose being false saves the visit.
 */
export class Watches {
  readonly starts: Int32Array;
  readonly counts: Int32Array;
  private readonly capacities: Int32Array;
  /** Two entries for each watch: the nogood and the blocker's view. */
  links = new Int32Array(1024);
  /** Two entries for each watch: the threshold and the blocker's value. */
  limits = new Float64Array(1024);
  private used = 0;

  constructor(viewCount: number) {
    this.starts = new Int32Array(viewCount);
    this.counts = new Int32Array(viewCount);
    this.capacities = new Int32Array(viewCount);
  }

  add(view: number, threshold: number, nogood: number, blocker: number, blockAt: number): void {
    if (this.counts[view] === this.capacities[view]) this.relocate(view);
    const at = this.starts[view] + 2 * this.counts[view]++;
    this.links[at] = nogood;
    this.links[at + 1] = blocker;
    this.limits[at] = threshold;
    this.limits[at + 1] = blockAt;
  }

  /** Puts the view's last watch in the place of the one at `at`. */
  remove(view: number, at: number): void {
    const { links, limits } = this;
    const last = this.starts[view] + 2 * --this.counts[view];
    links[at] = links[last];
    links[at + 1] = links[last + 1];
    limits[at] = limits[last];
    limits[at + 1] = limits[last + 1];
  }

  clear(): void {
    this.counts.fill(0);
    this.capacities.fill(0);
    this.used = 0;
  }

  private relocate(view: number): void {
    const capacity = Math.max(4, 2 * this.capacities[view]);
    const end = this.used + 2 * capacity;
    if (end > this.links.length) {
      this.links = grown(this.links, end);
      this.limits = grown(this.limits, end);
    }
    const start = this.starts[view];
    this.links.copyWithin(this.used, start, start + 2 * this.counts[view]);
    this.limits.copyWithin(this.used, start, start + 2 * this.counts[view]);
    this.starts[view] = this.used;
    this.capacities[view] = capacity;
    this.used = end;
  }
}
