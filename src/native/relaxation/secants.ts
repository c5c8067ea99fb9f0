// A disjunction of two faces asks that one of two slacks s, t >= 0 be zero: a ReLU, an absolute
// value, a complementary pair. If s − t lies in [−T, S] over the node, then s <= S and t <= T at
// every solution, and so
//
//     s / S + t / T <= 1,
//
// which is the convex hull of the pair. S and T take an LP each, so a node gets these cuts only
// where its subtree is likely to cost more than they do.
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, scale, shift, type Affine } from "../../model/affine.js";
import { rowBetween } from "../curves/rows.js";
import { Slot, type Change, type CurrentNode, type Part, type Setting } from "../part.js";
import { intersect } from "../tree/path.js";
import { rootRelaxation } from "../tree/relaxation.js";

/** An LP's optimum is trusted to this, relative to its size. */
const LP_ACCURACY = 1e-7;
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

export function secantCuts(setting: Setting): Part {
  const pairs = findPairs(setting);
  const { indexSets, program, table } = setting;
  /** By disjunction: the most that min(s, t) can be under the cuts in force. */
  const heights = new Slot<ReadonlyMap<number, number>>(new Map());
  let pending: Pair[] = [];
  let ownCost: ArrayLike<number> | undefined;

  function greatest(node: CurrentNode, form: Affine): number {
    const { lp } = node;
    const cost = new Float64Array(table.columnCount);
    form.indices.forEach((column, k) => (cost[column] = -form.coefficients[k]));
    lp.setCost(cost);
    if (node.solveTrial() !== "optimal") return Infinity;
    return form.constant - lp.objective + LP_ACCURACY * (1 + Math.abs(lp.objective));
  }

  /** Each cut helps the LPs after it, and the order of a network's layers is not known. */
  function sweepsFor({ depth, expectedSubtree }: CurrentNode): Pair[] {
    if (depth === 0) return [...pairs, ...pairs.toReversed()];
    return expectedSubtree < NODES_PER_PAIR * pairs.length ? [] : pairs.slice();
  }

  function cutAll(node: CurrentNode, open: readonly Pair[]): void {
    const { lp, cutoff } = node;
    const drops: Change[] = [];
    const cuts: LpRow[] = [];
    const known = new Map(node.read(heights));
    lp.push();
    if (cutoff < Infinity) lp.addRow(rowBetween(-Infinity, program.objective, cutoff));
    for (const { disjunction, slacks } of open) {
      const difference = addScaled(slacks[0], slacks[1], -1);
      const first = greatest(node, difference);
      const second = first < 0 ? Infinity : greatest(node, scale(difference, -1));
      const height = 1 / (1 / first + 1 / second);
      if (first < 0 || second < 0) {
        const active = indexSets.first[disjunction] + (first < 0 ? 0 : 1);
        intersect(lp, indexSets.bounds[active][0]);
        drops.push({ kind: "choose", disjunct: active });
      } else if (height < LEAST_GAIN * (known.get(disjunction) ?? Infinity)) {
        const cut = secant(slacks, first, second);
        known.set(disjunction, height);
        lp.addRow(cut);
        cuts.push(cut);
      }
    }
    lp.setCost((ownCost ??= rootRelaxation(setting).cost));
    lp.pop();
    node.solveTrial();
    for (const drop of drops) node.apply(drop);
    for (const cut of cuts) node.addCut(cut);
    node.apply({ kind: "slot", slot: heights, value: known });
  }

  return {
    tighten(node) {
      pending = sweepsFor(node);
    },
    separate(node) {
      if (node.violated.length === 0) return;
      const batch = pending.splice(0, PAIRS_PER_ROUND);
      if (batch.length === 0) return;
      cutAll(
        node,
        batch.filter(({ disjunction }) => indexSets.aliveCount[disjunction] === 2),
      );
      node.repeat();
    },
  };
}

/** Scaled so that the larger weight is 1. An infinite bound leaves its slack out. */
function secant([s, t]: Pair["slacks"], mostS: number, mostT: number): LpRow {
  if (mostS > mostT) return secant([t, s], mostT, mostS);
  return rowBetween(
    -Infinity,
    mostT < Infinity && mostS > 0 ? addScaled(s, t, mostS / mostT) : s,
    mostS,
  );
}

export function findPairs({ indexSets, table }: Setting): Pair[] {
  function slackOf(disjunct: number): Affine | undefined {
    if (indexSets.bounds[disjunct].length !== 1) return undefined;
    const [{ variable, lower, upper }] = indexSets.bounds[disjunct];
    const form = (): Affine => ({ ...table.formOf(variable), constant: 0 });
    if (upper === table.lower[variable]) return shift(form(), -upper);
    return lower === table.upper[variable] ? shift(scale(form(), -1), lower) : undefined;
  }

  const pairs: Pair[] = [];
  for (let disjunction = 0; disjunction < indexSets.count; disjunction++) {
    if (indexSets.aliveCount[disjunction] !== 2) continue;
    const [s, t] = indexSets.aliveOf(disjunction).map(slackOf);
    if (s && t) pairs.push({ disjunction, slacks: [s, t] });
  }
  return pairs;
}
