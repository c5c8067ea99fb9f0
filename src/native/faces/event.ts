/** Why the kernels hand control back. This file is read both as TypeScript and as AssemblyScript. */
export enum Event {
  Paused,
  /** No open node is left to the run. */
  Exhausted,
  /** The node in hand has a solution as its vertex. */
  Solution,
  /** Single precision cannot decide the node in hand. */
  Unsettled,
  /** Too few frames are free for the children of the next node. */
  Full,
}

/** The records of the kernels' log, each with what it holds. */
export enum Logged {
  /** The depth of the node that is entered, and its newest face. */
  Node,
  /** That node's children are `faces[first]` up to `faces[end]`. */
  Split,
  /** It is pruned: pairs of a slack, or −1 for the cost, and its multiplier. */
  Pruned,
}
