// Double branching by results. Where both an index set and a cell could be split, the kind is taken
// that has lately closed more of the gap for each doubling of the tree.
import type { Node, Split } from "../core/node.js";

/** Index sets run out and cells do not, so a split of space has to be better by this factor. */
const HANDICAP = 1.25;
/** The kind that is behind still gets one split in so many. */
const TRIAL_INTERVAL = 16;
/** The weight of the past falls by this at each split. */
const MEMORY = 0.98;

class Record {
  splits = 0;
  private doublings = 0;
  private weight = 0;
  /** The shares of the gap that children have left open, each divided by its number of siblings. */
  left = 0;

  add(children: number): void {
    this.splits++;
    this.doublings = MEMORY * this.doublings + Math.log2(Math.max(2, children));
    this.weight = MEMORY * this.weight + 1;
    this.left *= MEMORY;
  }

  /** A child that is pruned never reports, and so counts as having closed all of its gap. */
  get rate(): number {
    return (this.weight - this.left) / this.doublings;
  }
}

export class KindChoice {
  private readonly ofIndices = new Record();
  private readonly ofSpace = new Record();
  private readonly made = new WeakMap<Node, { record: Record; children: number }>();
  private lastSeen: Node | undefined;

  get prefersSpace(): boolean {
    const { ofIndices, ofSpace } = this;
    if (ofIndices.splits * TRIAL_INTERVAL <= ofSpace.splits) return false;
    if (ofSpace.splits * TRIAL_INTERVAL <= ofIndices.splits - TRIAL_INTERVAL / 2) return true;
    return ofSpace.rate > HANDICAP * ofIndices.rate;
  }

  /** Takes note of a split at a node that had both kinds to choose from. */
  chose(node: Node, { kind, children }: Split): void {
    const record = kind === "space" ? this.ofSpace : this.ofIndices;
    record.add(children.length);
    this.made.set(node, { record, children: children.length });
  }

  /** Takes note of a node that is still open after its cuts. */
  survives(node: Node, cutoff: number): void {
    const { parent } = node;
    const made = parent && node !== this.lastSeen && this.made.get(parent);
    this.lastSeen = node;
    if (!made) return;
    made.record.left += ((cutoff - node.bound) / (cutoff - parent.bound) || 0) / made.children;
  }
}
