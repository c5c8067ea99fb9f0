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
const MOST_RANKED_NODES = 200_000;

/** Restarts come after this many nodes, and stop while too many are open to keep memory flat. */
const DIVE_LENGTH = 64;
const MOST_RESTARTED_NODES = 10_000;

/** The open nodes: a stack for depth-first search, above a binary heap for the other rules. */
export class OpenNodes {
  private readonly stack: Node[] = [];
  private readonly heap: Node[] = [];
  private readonly key: ((node: Node) => number) | undefined;

  private taken = 0;

  /** With `restarts`, a dive starts afresh from the least bound now and then. */
  constructor(
    rule: NativeOptions["select"],
    private readonly restarts: boolean,
  ) {
    this.key = KEYS[rule];
  }

  get size(): number {
    return this.stack.length + this.heap.length;
  }

  get leastBound(): number {
    const least = (bound: number, node: Node): number => Math.min(bound, node.bound);
    return this.heap.reduce(least, this.stack.reduce(least, Infinity));
  }

  add(node: Node): void {
    const { heap } = this;
    if (!this.key || heap.length >= MOST_RANKED_NODES || this.stack.length > 0) {
      this.stack.push(node);
      return;
    }
    let at = heap.length;
    for (; at > 0 && this.precedes(node, heap[(at - 1) >> 1]); at = (at - 1) >> 1) {
      heap[at] = heap[(at - 1) >> 1];
    }
    heap[at] = node;
  }

  take(): Node | undefined {
    const { heap } = this;
    if (this.restarts && ++this.taken % DIVE_LENGTH === 0) this.raiseLeastBound();
    if (this.stack.length > 0 || heap.length === 0) return this.stack.pop();
    const first = heap[0];
    const last = heap.pop()!;
    if (heap.length === 0) return first;
    let at = 0;
    for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
      if (child + 1 < heap.length && this.precedes(heap[child + 1], heap[child])) child++;
      if (!this.precedes(heap[child], last)) break;
      heap[at] = heap[child];
    }
    heap[at] = last;
    return first;
  }

  /** For another thread: the next node in depth-first order that is no deeper, or else the last. */
  takeAtMost(depth: number): Node | undefined {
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
    const [key, otherKey] = [this.key!(node), this.key!(other)];
    return key < otherKey || (key === otherKey && node.id > other.id);
  }
}
