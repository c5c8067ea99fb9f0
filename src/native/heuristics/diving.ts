// Diving: round one integer or enforce one disjunct, propagate, solve the LP again, and so on down to
// a point. A step that fails is tried the other way once; there is no other backtracking.
import { NO_DISTANCE } from "../../numerics/search-tolerances.js";
import { boundChange } from "../core/node.js";
import type { Change, FocusNode, Plugin, Setting } from "../core/plugin.js";
import { Budget } from "./budget.js";

const SHARE = 0.06;
const FREE_WORK = 3000;
/** A dive may overdraw its budget by this share of all work so far, since half a dive finds nothing. */
const OVERDRAFT = 0.5;
/** Columns this near the side that they are rounded to go together in one step. */
const NEARLY_WHOLE = 0.02;

/** Each step takes room on the stack, and a saved basis. */
const MOST_STEPS = 400;

/** Which way to round a column, and how reluctantly. */
type Rule = (
  column: number,
  fraction: number,
  node: FocusNode,
) => { up: boolean; reluctance: number };

export function diving(setting: Setting): Plugin | false {
  if (!setting.means.heuristics) return false;
  const budget = new Budget(SHARE, FREE_WORK);
  let rules: Rule[] | undefined;
  let dives = 0;
  return {
    findPoints(node) {
      if (budget.left(node) <= 0) return;
      rules ??= rulesFor(setting);
      const atOnce = node.depth === 0 && dives === 0 ? 2 : 1;
      for (let count = 0; count < atOnce && node.bound < node.cutoff; count++) {
        const untilWork = (1 + OVERDRAFT) * node.work + Math.max(FREE_WORK, budget.left(node));
        const dive = new Dive(setting, node, rules[dives++ % rules.length], untilWork);
        budget.spend(node, () => node.probe(() => dive.run()));
      }
      node.solveTrial();
      // A dive through disjunctions has measured their gaps from its own points.
      setting.indexSets.findViolated(node.point);
    },
  };
}

function rulesFor({ table, program }: Setting): Rule[] {
  // How many rows a column may break by rising, and by falling.
  const [upLocks, downLocks] = [0, 1].map(() => new Int32Array(table.columnCount));
  for (const { indices, coefficients, lower, upper } of program.rows) {
    indices.forEach((j, k) => {
      if (upper < Infinity) (coefficients[k] > 0 ? upLocks : downLocks)[j]++;
      if (lower > -Infinity) (coefficients[k] > 0 ? downLocks : upLocks)[j]++;
    });
  }
  const towards = (up: boolean, fraction: number): ReturnType<Rule> => ({
    up,
    reluctance: up ? 1 - fraction : fraction,
  });
  const byLocks: Rule = (j, fraction) =>
    towards(upLocks[j] === downLocks[j] ? fraction > 0.5 : upLocks[j] < downLocks[j], fraction);
  const upwards: Rule = (_, fraction) => towards(true, fraction);
  const nearest: Rule = (_, fraction) => towards(fraction > 0.5, fraction);
  const guided: Rule = (j, fraction, { best, point }) =>
    towards(best ? best[j] > point[j] : fraction > 0.3, fraction);
  return [upwards, nearest, guided, byLocks, guided];
}

class Dive {
  private readonly point: Float64Array;

  constructor(
    private readonly setting: Setting,
    private readonly node: FocusNode,
    private readonly rule: Rule,
    private readonly untilWork: number,
  ) {
    this.point = node.point.slice();
  }

  /** Each step that holds is followed from within its own probe, so that a failed one can be undone. */
  run(depth = 0): void {
    const { node } = this;
    if (node.work > this.untilWork || depth > MOST_STEPS) return;
    const ways = this.nextStep();
    if (ways.length === 0) return void node.propose(this.point);
    ways.some((changes) =>
      node.probe(() => {
        const holds =
          changes.every((change) => node.assume(change)) &&
          node.solveTrial(node.lpCutoff) === "optimal";
        if (!holds) return false;
        node.lp.readValues(this.point);
        this.run(depth + 1);
        return true;
      }),
    );
  }

  /** The ways to try, in order; none if the point is discrete. */
  private nextStep(): Change[][] {
    const { node, point, setting } = this;
    const { indexSets } = setting;
    const roundings = node.integers
      .filter((j) => Math.abs(point[j] - Math.round(point[j])) > NO_DISTANCE)
      .map((j) => ({ j, ...this.rule(j, point[j] - Math.floor(point[j]), node) }))
      .sort((first, second) => first.reluctance - second.reluctance);
    node.countWork(node.integers.length / 50 + roundings.length / 5);
    const round = (j: number, up: boolean): Change =>
      up
        ? boundChange(j, Math.ceil(point[j]), Infinity)
        : boundChange(j, -Infinity, Math.floor(point[j]));
    if (roundings.length > 0) {
      const [{ j, up }] = roundings;
      const easy = roundings.filter(({ reluctance }) => reluctance < NEARLY_WHOLE);
      const together = easy.length > 1 ? [easy.map((each) => round(each.j, each.up))] : [];
      return [...together, [round(j, up)], [round(j, !up)]];
    }
    const nearest = indexSets.findViolated(point).map((d) => indexSets.nearest(d, point));
    if (nearest.length === 0) return [];
    const disjunct = nearest.reduce((a, b) => (indexSets.gaps[b] < indexSets.gaps[a] ? b : a));
    return [[{ kind: "choose", disjunct }], [{ kind: "drop", disjunct }]];
  }
}
