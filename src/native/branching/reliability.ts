// Reliability branching (Achterberg, Koch and Martin), over index sets and integers alike. Splits are
// ranked by their pseudo-costs, and those whose history is short are tried out first.
import type { LpStatus } from "../../lp/simplex.js";
import type { Branch, Change, FocusNode } from "../core/plugin.js";
import { isInteger, PseudoCosts } from "./pseudo-costs.js";

/** So many observations make a history reliable, while trials are within their budget; else one. */
const RELIABLE = 2;
const FREE_TRIAL_WORK = 5000;
const TRIAL_SHARE = 0.3;
/** At one node: trials in all, and splits tried in a row that were no better than the best. */
const MOST_TRIALS = 40;
const LOOKAHEAD = 4;
const PIVOTS_PER_TRIAL = 25;
/** A child that is cut off or empty counts as this much more than was seen of it. */
const BEYOND_CUTOFF = 1.5;
const EMPTY_GAIN = 3;

export class ReliabilityBranching {
  private readonly history: PseudoCosts;
  private trialWork = 0;

  constructor(
    keyCount: number,
    private readonly node: FocusNode,
  ) {
    this.history = new PseudoCosts(keyCount);
  }

  /** The position of the best split. A child that fails its trial is taken out of the node instead. */
  best(splits: readonly (readonly Branch[])[]): number {
    const { history, node } = this;
    const expected = (branch: Branch): number => history.expectedGain(branch);
    const isWithinBudget = this.trialWork < FREE_TRIAL_WORK + TRIAL_SHARE * node.work;
    const isUnreliable = (branch: Branch): boolean =>
      history.countOf(branch) < (isWithinBudget && isInteger(branch) ? RELIABLE : 1);
    const scores = splits.map((branches) => history.score(branches, expected));
    const doubtful = [...splits.keys()].filter((k) => splits[k].some(isUnreliable));
    if (doubtful.length === 0)
      return scores.reduce((best, score, k) => (score > scores[best] ? k : best), 0);

    const before = node.work;
    const gains = new Map<Branch, number>();
    const deductions: Change[] = [];
    let highest = scores.reduce(
      (most, score, k) => (splits[k].some(isUnreliable) ? most : Math.max(most, score)),
      0,
    );
    let patience = LOOKAHEAD;
    for (const k of doubtful.sort((first, second) => scores[second] - scores[first])) {
      const isOfIntegers = isInteger(splits[k][0]);
      if (gains.size >= MOST_TRIALS || (isOfIntegers && patience <= 0)) continue;
      for (const branch of isOfIntegers ? splits[k] : splits[k].filter(isUnreliable)) {
        const { gain, fails } = this.tryOut(branch);
        gains.set(branch, gain);
        if (fails) deductions.push(negationOf(branch));
      }
      const score = history.score(splits[k], (branch) => gains.get(branch) ?? expected(branch));
      patience = score > highest ? LOOKAHEAD : patience - 1;
      highest = Math.max(highest, score);
    }
    for (const change of deductions) node.apply(change);
    if (!node.isStale) node.solveTrial();
    this.trialWork += node.work - before;
    const gainOf = (branch: Branch): number =>
      (isInteger(branch) ? gains.get(branch) : undefined) ?? expected(branch);
    const final = splits.map((branches) => history.score(branches, gainOf));
    return final.reduce((best, score, k) => (score > final[best] ? k : best), 0);
  }

  /** Takes note of the LP that has just been solved on this branch, and returns its gain. */
  record(branch: Branch, status: LpStatus): number {
    const { lp, lpCutoff } = this.node;
    const usual = this.history.usualGain(branch);
    let gain = usual;
    if (status === "optimal" || status === "limit") gain = lp.objective - branch.start;
    else if (status === "cutoff")
      gain = BEYOND_CUTOFF * (Math.min(lp.objective, lpCutoff) - branch.start);
    else if (status === "infeasible") {
      const toCutoff = BEYOND_CUTOFF * (lpCutoff - branch.start);
      gain =
        lpCutoff < Infinity && !isInteger(branch)
          ? toCutoff
          : Math.min(toCutoff, EMPTY_GAIN * usual);
    }
    if (!Number.isFinite(gain)) gain = usual;
    this.history.record(branch, gain);
    return gain;
  }

  private tryOut(branch: Branch): { gain: number; fails: boolean } {
    const { node } = this;
    const pivots = isInteger(branch) ? PIVOTS_PER_TRIAL : undefined;
    return node.probe(() => {
      const status = node.assume(branch.change)
        ? node.solveTrial(node.lpCutoff, pivots)
        : "infeasible";
      return {
        gain: this.record(branch, status),
        fails: status === "infeasible" || status === "cutoff",
      };
    });
  }
}

function negationOf({ change }: Branch): Change {
  if (change.kind === "choose") return { kind: "drop", disjunct: change.disjunct };
  const { variable, lower, upper } = change as Change & { kind: "bound" };
  return upper < Infinity
    ? { kind: "bound", variable, lower: upper + 1, upper: Infinity }
    : { kind: "bound", variable, lower: -Infinity, upper: lower - 1 };
}
