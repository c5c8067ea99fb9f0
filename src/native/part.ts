// What the search loop offers to the interchangeable parts of the method, and asks of them.
import type { FormBound, FormTable } from "../dnf/forms.js";
import type { DisjunctiveProgram } from "../dnf/program.js";
import type { Linear, LpRow, LpStatus, Simplex } from "../lp/simplex.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { LongSearch } from "./long-search.js";
import type { NativeOptions } from "./options.js";
import type { Hull } from "./relaxation/hull.js";
import type { Branch } from "./partition/pseudo-costs.js";
import type { IndexSets } from "./tree/index-sets.js";

/** What a part is built from. A hull adds its columns to the program, and its rows to the table. */
export interface Setting {
  readonly program: DisjunctiveProgram;
  readonly options: NativeOptions;
  readonly tolerance: number;
  /** Set in the second search of a program on which the first ran long. */
  readonly long?: LongSearch;
  /** Numbers the LP's variables. Rows that parts add come after its forms. */
  readonly table: FormTable;
  readonly indexSets: IndexSets;
  readonly hull?: Hull;
}

/** A value that a part keeps for a node, and that the node's descendants inherit. */
export class Slot<Value> {
  constructor(readonly initial: Value) {}
}

/** One step from a node to a child, or within a node. It holds in the whole subtree. */
export type Change =
  | ({ readonly kind: "bound" } & FormBound)
  | { readonly kind: "row"; readonly row: LpRow }
  /** Disjuncts are numbered by `IndexSets`. The last one left of a disjunction is enforced. */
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

/** The node in hand. What a part does to it need only keep the points below `cutoff`. */
export interface CurrentNode {
  readonly depth: number;
  /** The average number of nodes in the subtrees at this depth so far. */
  readonly expectedSubtree: number;
  /** How many times this node's LP has been solved. */
  readonly round: number;
  /** Both on the program's objective, with its constant. */
  readonly bound: number;
  readonly cutoff: number;
  /**
   * For reading, and for trials between a `push` and a `pop`. Where the program has no objective,
   * the LP has a cost of the search's own choosing, which bounds nothing.
   */
  readonly lp: Simplex;
  /** The LP's own, which a trial with another cost must put back. */
  readonly cost: ArrayLike<number>;
  /** The last LP solution: the columns, then the table's forms. */
  readonly point: Float64Array;
  /** Laid out as `point`, if that LP was unbounded. */
  readonly ray: Float64Array | undefined;
  /** The disjunctions that fail at the point, or somewhere along the ray. */
  readonly violated: readonly number[];
  /** Whether the point satisfies every disjunction and is integral where it must be. */
  readonly isDiscreteSolution: boolean;
  readonly isPruned: boolean;

  /** Solves `lp` as it stands, within the time limit of the whole solve. */
  solveTrial(cutoff?: number): LpStatus;
  /** Asks for another round, although the LP may not have changed. */
  repeat(): void;
  /** Bounds are intersected with those in force. The LP is solved again if it has changed. */
  apply(change: Change): void;
  /** Applies a row or a bound, and counts it as a cut. Returns its variable. */
  addCut(cut: LpRow | FormBound): number;
  /** Any variable of the LP, in the columns. */
  formOf(variable: number): Linear;
  read<Value>(slot: Slot<Value>): Value;
  /** The node holds no point below the cutoff. `rule` is its name in the statistics. */
  prune(rule: string): void;
  /** Leaves the node unsettled: unless its bound is cut off later, the answer is `limit`. */
  abandon(reason: Diagnostic): void;
  /** Offers a point, by columns, which is checked first. Returns whether it is a solution. */
  propose(point: ArrayLike<number>): boolean;
  /** Ends the search: the part has proven that the program is unbounded. */
  declareUnbounded(): void;
  /** Adds to the search's count of effort, at about 1 for each microsecond. */
  countWork(amount: number): void;
}

/** Every hook is optional, and a part that is not chosen is not built. */
export interface Part {
  /** Forms whose shared bounds the root's LP leaves out, for this part to apply as needed. */
  readonly withheld?: readonly number[];
  /** On entering a node, before its LP is solved. */
  tighten?(node: CurrentNode): void;
  /** After each LP solution, also an unbounded one. Rounds go on while some part changes the LP. */
  separate?(node: CurrentNode): void;
  /** Replaces the box's cut through its centre. Undefined if the cell is too small to split. */
  splitCell?(node: CurrentNode): Split | undefined;
  /** For a part that owns constraints which the LP only relaxes: whether they hold at a point. */
  accepts?(point: ArrayLike<number>): boolean;
  /**
   * Goes with `accepts`. Called when only this part's constraints keep the node open, or the LP is
   * unbounded. It returns a split, or else changes, prunes, abandons or declares.
   */
  split?(node: CurrentNode): Split | undefined;
}
