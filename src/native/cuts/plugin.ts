// When to cut: in rounds at the root, and once at a node of the tree for as long as that pays.
import type { LpRow } from "../../lp/simplex.js";
import type { FocusNode, Plugin, PluginFactory } from "../core/plugin.js";
import { Rounds } from "./rounds.js";

const MOST_ROUNDS = 30;
/** The rounds end when so many in a row have raised the bound by less than this share of the gain so far. */
const MOST_STALLS = 3;
const LEAST_PROGRESS = 0.02;
/**
 * Branching soon settles a point with few fractions and a bound that cuts move by less than this
 * share. Its rounds get so many microseconds in all.
 */
const SMALL_GAIN = 0.01;
const LEAST_EFFORT = 20_000;
const EFFORT_PER_FRACTION = 3000;

/** Cuts in the tree get this share of the work past that of a short search. */
const TREE_SHARE = 0.1;
const SHORT_SEARCH = 70_000;
/** Open nodes keep their cuts, so a limit on all of them keeps memory flat. */
const MOST_TREE_TERMS = 3_000_000;
const CUTS_PER_NODE = 10;
/** Cuts that close less of their node's gap are followed by a longer pause, of up to so many nodes. */
const LEAST_GAP_CLOSED = 0.03;
const LONGEST_PAUSE = 200;

export const integerCuts: PluginFactory = (setting) => {
  if (!setting.means.cuts) return false;
  let built: Rounds | undefined;
  const rounds = (): Rounds => (built ??= new Rounds(setting));
  return [new RootCuts(rounds), new TreeCuts(rounds, setting.isHurried ? 0 : SHORT_SEARCH)];
};

class RootCuts implements Plugin {
  private readonly added = new Set<LpRow>();
  private count = 0;
  private stalls = 0;
  private workLimit = 0;
  private firstBound = -Infinity;
  private lastBound = -Infinity;
  private isDone = false;

  constructor(private readonly rounds: () => Rounds) {}

  separate(node: FocusNode): void {
    if (this.isDone || node.depth > 0 || node.ray || node.isDiscreteSolution) return;
    const cuts = this.isWorthARound(node) ? this.rounds().cutsAt(node) : [];
    this.isDone = cuts.length === 0;
    node.shelveSlackCuts(this.added);
    for (const cut of cuts) {
      this.added.add(cut);
      node.addCut(cut, true);
    }
  }

  private isWorthARound({ bound, work, fractional }: FocusNode): boolean {
    if (this.count++ === 0) {
      this.firstBound = bound;
      this.workLimit = work + LEAST_EFFORT + EFFORT_PER_FRACTION * fractional.length;
    } else if (bound - this.lastBound > LEAST_PROGRESS * (bound - this.firstBound)) this.stalls = 0;
    else this.stalls++;
    this.lastBound = bound;
    const isSpent = work > this.workLimit && bound - this.firstBound < SMALL_GAIN * Math.abs(bound);
    return this.count <= MOST_ROUNDS && this.stalls < MOST_STALLS && !isSpent;
  }
}

class TreeCuts implements Plugin {
  private spent = 0;
  private terms = 0;
  private pause = 0;
  private wait = 0;
  private hasCut = false;
  /** The bound of the focus node before its cuts, until they have been judged. */
  private before: number | undefined;

  constructor(
    private readonly rounds: () => Rounds,
    private readonly firstWork: number,
  ) {}

  /** Cuts that were not judged have pruned their node. */
  tighten(): void {
    if (this.before !== undefined) this.judge(true);
    this.hasCut = false;
  }

  separate(node: FocusNode): void {
    const { bound, cutoff, work } = node;
    if (this.before !== undefined)
      this.judge(bound - this.before > LEAST_GAP_CLOSED * (cutoff - this.before));
    if (this.hasCut || node.depth === 0 || node.isInDive || node.ray) return;
    if (node.fractional.length === 0 || cutoff === Infinity) return;
    this.hasCut = true;
    if (this.wait-- > 0 || this.spent > TREE_SHARE * (work - this.firstWork)) return;
    if (this.terms > MOST_TREE_TERMS) return;
    const cuts = this.rounds().cutsAt(node, CUTS_PER_NODE);
    for (const cut of cuts) {
      node.addCut(cut, true);
      node.pool.add(cut);
      this.terms += cut.indices.length;
    }
    this.spent += node.work - work;
    if (cuts.length > 0) this.before = bound;
    else this.judge(false);
  }

  private judge(hasPaid: boolean): void {
    this.before = undefined;
    this.pause = hasPaid ? this.pause / 4 : Math.min(LONGEST_PAUSE, 1.3 * this.pause + 0.3);
    this.wait = Math.floor(this.pause);
  }
}
