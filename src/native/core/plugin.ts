// What the search offers to the interchangeable parts of the method, and asks of them.
import type { FormBound, FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Linear, LpRow, LpStatus, Simplex } from "../../lp/simplex.js";
import type { Diagnostic } from "../../syntax/diagnostic.js";
import type { NativeOptions } from "../options.js";

import type { Hull } from "../relaxation/lifting.js";
import type { CutPool } from "./cut-pool.js";
import type { IndexSets } from "./index-sets.js";
import type { Means } from "./means.js";
import type { Branch, Change, Child, Slot, Split } from "./node.js";

/** What a plugin is built from. A hull adds its columns to the program, and its rows to the table. */
export interface Setting {
  readonly program: DisjunctiveProgram;
  readonly options: NativeOptions;
  readonly tolerance: number;
  /** The time limit of the whole solve, for steps that cannot be paused. */
  readonly deadline: number;
  readonly means: Means;
  /** Set by tests: what waits for a long search starts at once. */
  readonly isHurried?: boolean;
  /** Numbers the LP's variables. Rows that plugins add come after its forms. */
  readonly table: FormTable;
  readonly indexSets: IndexSets;
  readonly hull?: Hull;
  /** Searches within narrower ranges of columns for so much work. Such a search has none of its own. */
  readonly searchWithin?: (
    ranges: readonly FormBound[],
    work: number,
  ) => { point?: Float64Array; work: number };
}

/** A bound on the objective over a node, and what each unit of a column away from its bound adds. */
export interface DualProof {
  readonly bound: number;
  /** Positive if the column is charged from its lower bound. Valid until the next proof. */
  readonly reduced: Float64Array;
}

/** By variable of the LP. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

/** The focus node. What a plugin does to it need only keep the points below `cutoff`. */
export interface FocusNode {
  readonly depth: number;
  /** Whether it is a leaf of a dive, which only needs settling. */
  readonly isInDive: boolean;
  /** The average number of nodes in the subtrees at this depth so far. */
  readonly expectedSubtree: number;
  /** How many times this node's LP has been solved. */
  readonly round: number;
  /** Effort so far in the whole tree, at about 1 for each microsecond. */
  readonly work: number;
  /** Both on the program's objective, with its constant. */
  readonly bound: number;
  readonly cutoff: number;
  /** The cutoff in terms of the LP's own objective. */
  readonly lpCutoff: number;
  readonly hasObjective: boolean;
  /** The best solution so far, by columns. */
  readonly best: Float64Array | undefined;
  /**
   * For reading, and for trials between a `push` and a `pop`. Where the program has no objective,
   * the LP has a cost of the search's own choosing, which bounds nothing.
   */
  readonly lp: Simplex;
  /** Cuts that hold in the whole tree, for the nodes whose points violate them. */
  readonly pool: CutPool;
  /** The LP's own, which a trial with another cost must put back. */
  readonly cost: ArrayLike<number>;
  /** The last LP solution: the columns, then the table's forms. */
  readonly point: Float64Array;
  /** Laid out as `point`, if that LP was unbounded. */
  readonly ray: Float64Array | undefined;
  /** The disjunctions that fail at the point, or somewhere along the ray. */
  readonly violated: readonly number[];
  /** The integer columns, and those that are not integral at the point. */
  readonly integers: readonly number[];
  readonly fractional: readonly number[];
  /** Whether the point satisfies every disjunction and is integral where it must be. */
  readonly isDiscreteSolution: boolean;
  readonly isPruned: boolean;
  /** Whether the last LP solution no longer stands. */
  readonly isStale: boolean;

  /** Solves `lp` as it stands, within the time limit of the whole solve. */
  solveTrial(cutoff?: number, mostPivots?: number): LpStatus;
  /** Runs a trial, which may make changes with `assume`, and takes them back. Solve again afterwards. */
  probe<Result>(trial: () => Result): Result;
  /** Within `probe`: makes a change and propagates it. If that fails, it is undone and false returned. */
  assume(change: Change): boolean;
  /** From the multipliers of the LP that has just been solved. */
  prove(): DualProof;
  /** Asks for another round, although the LP may not have changed. */
  repeat(): void;
  /** Bounds are intersected with those in force. The LP is solved again if it has changed. */
  apply(change: Change): void;
  /** Applies a row or a bound, and counts it as a cut. A global one holds in the whole tree. */
  addCut(cut: LpRow | FormBound, isGlobal?: boolean): void;
  /** At the root, with its LP solved: moves those of these cuts that do not bind to the pool. */
  shelveSlackCuts(cuts: ReadonlySet<LpRow>): void;
  /** The bounds of the LP's variables that hold in the whole tree. */
  globalBounds(): Bounds;
  /** Any variable of the LP, in the columns. */
  formOf(variable: number): Linear;
  read<Value>(slot: Slot<Value>): Value;
  /** The node holds no point below the cutoff. `rule` is its name in the statistics. */
  prune(rule: string): void;
  /** Leaves the node unsettled: unless its bound is cut off later, the answer is `limit`. */
  abandon(reason: Diagnostic): void;
  /** Offers a point, by columns, which is checked first. Returns whether it is a solution. */
  propose(point: ArrayLike<number>): boolean;
  /** Ends the search: the plugin has proven that the program is unbounded. */
  declareUnbounded(): void;
  /** Adds to `work`. */
  countWork(amount: number): void;
}

/** Every hook is optional, and a plugin that has nothing to do is not built. */
export interface Plugin {
  /** Forms whose shared bounds the root's LP leaves out, for this plugin to apply as needed. */
  readonly withheld?: readonly number[];
  /** Set if its splits are kept in slots, which cannot pass between threads. */
  readonly staysOnThread?: boolean;
  /** On entering a node, before its LP is solved. */
  tighten?(node: FocusNode): void;
  /** After each LP solution, also an unbounded one. Rounds go on while some plugin changes the LP. */
  separate?(node: FocusNode): void;
  /** Once the rounds have ended at a node that is to be split: a heuristic's turn. */
  findPoints?(node: FocusNode): void;
  /** Bounds on integers that hold in the whole tree under a new cutoff. */
  restrictRoot?(cutoff: number): FormBound[];
  /** Replaces the box's cut through its centre. Undefined if the cell is too small to split. */
  splitCell?(node: FocusNode): Split | undefined;
  /** For a plugin that owns constraints which the LP only relaxes: whether they hold at a point. */
  accepts?(point: ArrayLike<number>): boolean;
  /**
   * Goes with `accepts`. Called when only this plugin's constraints keep the node open, or the LP is
   * unbounded. It returns a split, or else changes, prunes, abandons or declares.
   */
  split?(node: FocusNode): Split | undefined;
  /** Sees each split that is about to be made, and may widen its children or give them slots. */
  amend?(split: Split, node: FocusNode): Split;
  /** Where a disjunction or an integer is open too: a split of space, if one may gain much. */
  rivalSplit?(node: FocusNode): Split | undefined;
}

/** Returns the plugins that the setting calls for, if any. */
export type PluginFactory = (setting: Setting) => Plugin | Plugin[] | false | undefined;

export type { Branch, Change, Child, Split };
