import type { Diagnostic } from "../../syntax/diagnostic.js";

/** The least bound of the nodes that were left unsettled, and why that one was. */
export interface Abandoned {
  readonly bound: number;
  readonly reason: Diagnostic;
}

/** What one thread has done so far. */
export class Statistics {
  nodes = 0;
  cuts = 0;
  rootBound: number | undefined;
  /** Effort other than pivots and propagation. */
  work = 0;
  /** All the effort up to the split of the root. */
  rootWork = 0;
  readonly splits = { index: 0, space: 0, integer: 0 };
  readonly prunes: Record<string, number> = {};
  abandoned: Abandoned | undefined;
  isUnbounded = false;
  readonly nodesByDepth: number[] = [];

  /** The counts go on, but what was known of the former tree's shape does not. */
  restart(pivotWork: number): void {
    this.work += pivotWork;
    this.nodesByDepth.length = 0;
    this.abandoned = undefined;
  }

  countPrune(rule: string): void {
    this.prunes[rule] = (this.prunes[rule] ?? 0) + 1;
  }

  countNode(depth: number): void {
    this.nodes++;
    while (this.nodesByDepth.length <= depth) this.nodesByDepth.push(0);
    this.nodesByDepth[depth]++;
  }
}

export function averageSubtreeAt(nodesByDepth: ArrayLike<number>, depth: number): number {
  let below = 0;
  for (let deeper = depth; deeper < nodesByDepth.length; deeper++) below += nodesByDepth[deeper];
  return below / nodesByDepth[depth];
}

/** The greatest depth at which subtrees have had this many nodes on average. */
export function depthOfSubtreesWith(nodesByDepth: ArrayLike<number>, nodes: number): number {
  let depth = nodesByDepth.length - 1;
  while (depth > 0 && !(averageSubtreeAt(nodesByDepth, depth) >= nodes)) depth--;
  return depth;
}
