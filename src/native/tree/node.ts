import type { Change, Child, SplitKind } from "../part.js";

/** A cell and a subset of each index set, stored as the changes that lead to it from its parent. */
export interface Node {
  readonly id: number;
  readonly parent: Node | undefined;
  /** In the whole tree: a node that another thread gave up has no parent here. */
  readonly depth: number;
  /** How many ancestors it has here. */
  readonly level: number;
  /** Those of the split, then those made while the node was in hand. */
  readonly changes: Change[];
  bound: number;
  /** How far the parent's relaxed point was from a solution. */
  readonly residual: number;
  /** The logarithm of its share of the root's measure. */
  readonly logMeasure: number;
  readonly branch?: Child["branch"];
}

/** What became of a node. */
export interface NodeEvent {
  readonly id: number;
  readonly parent?: number;
  readonly bound: number;
  readonly split?: SplitKind;
  /** The name of the rule that closed it, if it was not split. */
  readonly pruned?: string;
}

export function changesFromRoot(node: Node): Change[] {
  const path: Node[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) path.push(step);
  return path.reverse().flatMap(({ changes }) => changes);
}
