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
