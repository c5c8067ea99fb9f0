// A disjunction of two faces asks that one of two slacks s, t >= 0 be zero: a ReLU, an absolute
// value, a complementary pair. If s − t lies in [−T, S] over the node, then s <= S and t <= T at
// every solution, and so
//
//     s / S + t / T <= 1,
//
// which is the convex hull of the pair. S and T take an LP each, so a node gets these cuts only
// where its subtree is likely to cost more than they do.
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, scale, shift, type Affine } from "../../model/affine.js";
import { Slot } from "../core/node.js";
import type { Change, FocusNode, Plugin, Setting } from "../core/plugin.js";
import { intersect } from "../core/trials.js";
import { LP_ACCURACY, withLpBounds, type Greatest } from "./lp-bounds.js";

/** A pair gets a new cut only if that lowers the height of its triangle to this share. */
const LEAST_GAIN = 0.8;
/** A sweep pays where subtrees have had this many nodes for each pair. */
const NODES_PER_PAIR = 50;
/** The search can pause between rounds. */
const PAIRS_PER_ROUND = 8;

interface Pair {
  readonly disjunction: number;
  readonly slacks: readonly [Affine, Affine];
}

export function secantCuts(setting: Setting): Plugin | false {
  // A heuristic's search is too short to repay them.
  if (!setting.means.secants || !setting.searchWithin) return false;
  let pairs = findPairs(setting);
  const { indexSets } = setting;
  /** By disjunction: the most that min(s, t) can be under the cuts in force. */
  const heights = new Slot<ReadonlyMap<number, number>>(new Map());
  let pending: Pair[] = [];

  /** Each cut helps the LPs after it, and the order of a network's layers is not known. */
  function sweepsFor({ depth, expectedSubtree }: FocusNode): Pair[] {
    if (depth === 0) return [...pairs, ...pairs.toReversed()];
    return expectedSubtree < NODES_PER_PAIR * pairs.length ? [] : pairs.slice();
  }

  function cutAll(node: FocusNode, open: readonly Pair[]): void {
    const { lp } = node;
    const drops: Change[] = [];
    const cuts: LpRow[] = [];
    const known = new Map(node.read(heights));
    let unbounded = 0;
    withLpBounds(setting, node, (greatest) => {
      for (const { disjunction, slacks } of open) {
        const difference = addScaled(slacks[0], slacks[1], -1);
        const first = safely(greatest, difference);
        const second = first < 0 ? Infinity : safely(greatest, scale(difference, -1));
        const height = 1 / (1 / first + 1 / second);
        if (first < 0 || second < 0) {
          const [active, other] = [0, 1].map(
            (k) => indexSets.first[disjunction] + (k ^ +(first >= 0)),
          );
          intersect(lp, indexSets.bounds[active][0]);
          drops.push({ kind: "drop", disjunct: other });
        } else if (first + second === Infinity) unbounded++;
        else if (height < LEAST_GAIN * (known.get(disjunction) ?? Infinity)) {
          const cut = secant(slacks, first, second);
          known.set(disjunction, height);
          lp.addRow(cut);
          cuts.push(cut);
        }
      }
    });
    // Free multipliers, as in optimality conditions, give no triangles.
    if (unbounded === PAIRS_PER_ROUND) pairs = pending = [];
    for (const drop of drops) node.apply(drop);
    for (const cut of cuts) node.addCut(cut);
    node.apply({ kind: "slot", slot: heights, value: known });
  }

  return {
    tighten(node) {
      pending = sweepsFor(node);
    },
    separate(node) {
      if (node.violated.length === 0 || node.isInDive) return;
      const batch = pending.splice(0, PAIRS_PER_ROUND);
      if (batch.length === 0) return;
      cutAll(
        node,
        batch.filter(({ disjunction }) => indexSets.isOpen(disjunction)),
      );
      node.repeat();
    },
  };
}

function safely(greatest: Greatest, form: Affine): number {
  const value = greatest(form);
  return value + LP_ACCURACY * (1 + Math.abs(value - form.constant));
}

/** Scaled so that the larger weight is 1. */
function secant([s, t]: Pair["slacks"], mostS: number, mostT: number): LpRow {
  if (mostS > mostT) return secant([t, s], mostT, mostS);
  return rowBetween(-Infinity, mostS > 0 ? addScaled(s, t, mostS / mostT) : s, mostS);
}

function findPairs({ indexSets, table }: Setting): Pair[] {
  function slackOf(disjunct: number): Affine | undefined {
    if (indexSets.bounds[disjunct].length !== 1) return undefined;
    const [{ variable, lower, upper }] = indexSets.bounds[disjunct];
    const form = (): Affine => ({ ...table.formOf(variable), constant: 0 });
    if (upper === table.lower[variable]) return shift(form(), -upper);
    return lower === table.upper[variable] ? shift(scale(form(), -1), lower) : undefined;
  }

  const pairs: Pair[] = [];
  for (let disjunction = 0; disjunction < indexSets.count; disjunction++) {
    const first = indexSets.first[disjunction];
    if (indexSets.first[disjunction + 1] !== first + 2) continue;
    const [s, t] = [first, first + 1].map(slackOf);
    if (s && t) pairs.push({ disjunction, slacks: [s, t] });
  }
  return pairs;
}
