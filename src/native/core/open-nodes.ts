import type { NativeOptions } from "../options.js";
import type { Node } from "./node.js";

/** The node with the least key is taken first, and of equals the newest. */
const KEYS: Record<NativeOptions["select"], ((node: Node) => number) | undefined> = {
  depth: undefined,
  bound: (node) => node.bound,
  residual: (node) => -node.residual,
  measure: (node) => -node.logMeasure,
};

/** Past this many open nodes, new ones are searched depth first, which keeps memory flat. */
const MOST_RANKED_NODES = 100_000;

/** Restarts come after this many nodes, and stop while too many are open to keep memory flat. */
const DIVE_LENGTH = 64;
const MOST_RESTARTED_NODES = 10_000;

/** A plunge goes on while its bound is within this share of the gap above the least one. */
const PLUNGE_SHARE = 0.25;
/** And until it has met so many dead ends; with no point yet, more. */
const DEAD_ENDS = 8;
const DEAD_ENDS_WITHOUT_POINT = 50;

/** How depth-first search is interrupted, to go on from the least bound. */
export type Interruption = "never" | "until a point" | "at intervals" | "after a plunge";

/** The open nodes: a stack for depth-first search, above a binary heap for the other rules. */
export class OpenNodes {
  private readonly stack: Node[] = [];
  private readonly heap: Node[] = [];
  private readonly key: (node: Node) => number;
  private taken = 0;
  private deadEnds = 0;
  private wasSplit = false;

  constructor(
    private readonly rule: NativeOptions["select"],
    private readonly interruption: Interruption,
  ) {
    this.key = KEYS[rule] ?? KEYS.bound!;
  }

  get size(): number {
    return this.stack.length + this.heap.length;
  }

  get leastBound(): number {
    const least = (bound: number, node: Node): number => Math.min(bound, node.bound);
    return this.heap.reduce(least, this.stack.reduce(least, Infinity));
  }

  /** Their share of the root's measure. */
  get measure(): number {
    return [...this.stack, ...this.heap].reduce((sum, node) => sum + Math.exp(node.logMeasure), 0);
  }

  add(node: Node): void {
    const isRanked = this.rule !== "depth" && this.heap.length < MOST_RANKED_NODES;
    this.wasSplit = true;
    if (isRanked && this.stack.length === 0) this.rank(node);
    else this.stack.push(node);
  }

  take(cutoff: number): Node | undefined {
    const { interruption } = this;
    const isRestless =
      interruption === "at intervals" || (interruption === "until a point" && cutoff === Infinity);
    if (isRestless && ++this.taken % DIVE_LENGTH === 0) this.raiseLeastBound();
    if (interruption === "after a plunge" && this.isPlungeOver(cutoff)) {
      for (const node of this.stack.splice(0)) this.rank(node);
      this.deadEnds = 0;
    }
    this.wasSplit = false;
    return this.stack.pop() ?? this.takeRanked();
  }

  private isPlungeOver(cutoff: number): boolean {
    const { stack, heap } = this;
    if (stack.length === 0 || heap.length >= MOST_RANKED_NODES) return false;
    if (!this.wasSplit) this.deadEnds++;
    if (cutoff === Infinity) return this.deadEnds > DEAD_ENDS_WITHOUT_POINT;
    const least = Math.min(stack[0].bound, heap[0]?.bound ?? Infinity);
    const { bound } = stack[stack.length - 1];
    return this.deadEnds > DEAD_ENDS || bound > least + PLUNGE_SHARE * (cutoff - least);
  }

  private rank(node: Node): void {
    const { heap } = this;
    let at = heap.length;
    for (; at > 0 && this.precedes(node, heap[(at - 1) >> 1]); at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = node;
  }

  private takeRanked(): Node | undefined {
    const { heap } = this;
    const first = heap[0];
    const last = heap.pop();
    if (!last || heap.length === 0) return last;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }

  /** For another thread: the first by rank, or the next node in depth-first order that is no deeper, or else the last. */
  takeAtMost(depth: number): Node | undefined {
    if (this.heap.length > 0) return this.takeRanked();
    const position = this.stack.findLastIndex((node) => node.depth <= depth);
    return this.stack.splice(Math.max(position, 0), 1)[0];
  }

  /** Of equal bounds the oldest goes first, so that no endless subtree keeps the others waiting. */
  private raiseLeastBound(): void {
    const { stack } = this;
    if (stack.length > MOST_RESTARTED_NODES) return;
    const least = stack.reduce((best, { bound }, k) => (bound < stack[best].bound ? k : best), 0);
    stack.push(...stack.splice(least, 1));
  }

  private precedes(node: Node, other: Node): boolean {
    const [key, otherKey] = [this.key(node), this.key(other)];
    return key < otherKey || (key === otherKey && node.id > other.id);
  }
}
