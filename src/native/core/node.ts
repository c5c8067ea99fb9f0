import type { FormBound } from "../../dnf/forms.js";
import type { Basis, LpRow } from "../../lp/simplex.js";
import type { Means } from "./means.js";

/** A value that a plugin keeps for a node, and that the node's descendants inherit. */
export class Slot<Value> {
  constructor(readonly initial: Value) {}
}

/** One step from a node to a child, or within a node. It holds in the whole subtree. */
export type Change =
  | ({ readonly kind: "bound" } & FormBound)
  /** A global row holds in the whole tree, so a conflict that uses it can be learned. */
  | { readonly kind: "row"; readonly row: LpRow; readonly isGlobal?: boolean }
  /** Makes a disjunct's guard false or true. Disjuncts are numbered through the program. */
  | { readonly kind: "drop" | "choose"; readonly disjunct: number }
  | { readonly kind: "slot"; readonly slot: Slot<unknown>; readonly value: unknown };

export type SplitKind = "index" | "space" | "integer";

export interface Split {
  readonly kind: SplitKind;
  /** They cover the node. Depth-first search visits them in this order. */
  readonly children: readonly Child[];
}

export interface Child {
  readonly changes: readonly Change[];
  /** The share of its parent's measure; by default the children share it equally. */
  readonly share?: number;
  /** Set if the pseudo-costs want to know how its LP ends. */
  readonly branch?: Branch;
}

/** One child of a possible split: a disjunct, or one side of an integer's range. */
export interface Branch {
  /** The same at every node. */
  readonly key: number;
  readonly change: Change;
  /** From the parent's point. */
  readonly distance: number;
  /** The parent's LP objective. */
  readonly start: number;
}

/** A cell and a subset of each index set, stored as the changes that lead to it from its parent. */
export interface Node {
  readonly id: number;
  readonly parent: Node | undefined;
  /** In the whole tree. A node from another thread, or from the kernel for faces, hangs from the root. */
  readonly depth: number;
  /** Those of the split, then those made while it was the focus. */
  changes: Change[];
  bound: number;
  /** How far the parent's relaxed point was from a solution. */
  readonly residual: number;
  /** The logarithm of its share of the root's measure. */
  readonly logMeasure: number;
  readonly branch: Branch | undefined;
  /** Its parent's, kept until it is entered where the search may go elsewhere first. */
  basis: Basis | undefined;
}

/** An open node in a form that another thread can take over. */
export interface Subproblem {
  /** From the root, whose own changes come apart since they hold in the whole tree. */
  readonly changes: Change[];
  readonly rootChanges?: Change[];
  /** Those of the search that it comes from, which number the variables of its changes. */
  readonly means?: Means;
  readonly bound: number;
  readonly depth: number;
  /** From the kernel for faces: the slacks that are zero, and the ceiling of its pass. */
  readonly faces?: readonly number[];
  readonly ceiling?: number;
}

/** A subproblem should take about this much work, against which passing it on costs little. */
export const DONATED_WORK = 50_000;

/** What became of a node. */
export interface NodeEvent {
  readonly id: number;
  readonly parent?: number;
  readonly bound: number;
  readonly split?: SplitKind;
  /** The name of the rule that closed it, if it was not split. */
  readonly pruned?: string;
}

export function nodeBelow(
  parent: Node | undefined,
  id: number,
  { changes, bound, depth }: Subproblem,
): Node {
  return {
    id,
    parent,
    depth,
    changes,
    bound,
    residual: 0,
    logMeasure: 0,
    branch: undefined,
    basis: undefined,
  };
}

/** The root first. */
export function pathTo(node: Node): Node[] {
  const path: Node[] = [];
  for (let step: Node | undefined = node; step; step = step.parent) path.push(step);
  return path.reverse();
}

export function changesFromRoot(node: Node): Change[] {
  return pathTo(node).flatMap(({ changes }) => changes);
}

export function boundChange(variable: number, lower: number, upper: number): Change {
  return { kind: "bound", variable, lower, upper };
}
