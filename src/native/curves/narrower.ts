// Interval arithmetic over the whole graph: the LP's forms, the curves and the cutoff, in both
// directions. The LP gains nothing from bounds that its rows imply, but the cuts of a cell do.
import { rangeOf } from "../../convex/evaluate.js";
import type { Interval } from "../../convex/interval.js";
import { narrowArguments } from "../../convex/narrow.js";
import { roundDown, roundUp } from "../../dnf/box.js";
import type { Linear } from "../../model/affine.js";
import { LARGEST_BOUND } from "../../numerics/curves.js";
import { LEAST_VIOLATION, SUM_ROUNDING } from "../../numerics/search-tolerances.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import { changesScale, worthwhile, type Axis, type Bounds, type Cell } from "./cell.js";

/** A bound that gains less of its range than this is not followed up. */
const LEAST_SHARE = 0.02;
const VISITS_PER_RULE = 8;
/** Dropping a disjunct may enforce another, whose rows then take part. */
const MOST_PASSES = 3;

/** Rules are numbered: the table's forms, the objective, then the cells. */
export class Narrower implements Bounds {
  /** By variable of the LP, and then for the objective. */
  private readonly lows: Float64Array;
  private readonly highs: Float64Array;
  /** What the root came to, from which every other node starts. */
  private atRoot: { lows: Float64Array; highs: Float64Array } | undefined;
  private readonly forms: readonly Linear[];
  private readonly rulesOf: number[][];
  /** The variables whose bounds are handed to the LP. */
  private readonly wanted: number[];
  private readonly queue: number[] = [];
  private readonly isQueued: Uint8Array;
  private isEmpty = false;

  constructor(
    private readonly setting: Setting,
    private readonly cells: readonly Cell[],
    split: readonly Cell[],
  ) {
    const { table, program } = setting;
    this.forms = [...table.forms, program.objective];
    const count = table.columnCount + this.forms.length;
    this.lows = new Float64Array(count);
    this.highs = new Float64Array(count);
    this.rulesOf = Array.from({ length: count }, () => []);
    this.forms.forEach(({ indices }, rule) => {
      for (const j of [...indices, table.columnCount + rule]) this.rulesOf[j].push(rule);
    });
    const variablesOf = ({ axes, height }: Cell): number[] =>
      [...axes, height].map(({ variable }) => variable);
    cells.forEach((cell, k) => {
      for (const variable of variablesOf(cell)) this.rulesOf[variable].push(this.forms.length + k);
    });
    const integers = [...program.columns.keys()].filter((j) => program.columns[j].integer);
    this.wanted = [...new Set([...split.flatMap(variablesOf), ...integers])];
    this.isQueued = new Uint8Array(this.forms.length + cells.length);
  }

  lower(variable: number): number {
    return this.lows[variable];
  }

  upper(variable: number): number {
    return this.highs[variable];
  }

  /** Tightens the node's cells, drops the disjuncts that they rule out, or prunes it. */
  narrow(node: FocusNode): void {
    for (let pass = 0; pass < MOST_PASSES && !node.isPruned; pass++) {
      this.load(node);
      this.propagate(node);
      if (this.isEmpty) return node.prune("intervals");
      if (node.depth === 0) this.atRoot = { lows: this.lows.slice(), highs: this.highs.slice() };
      this.store(node);
      if (!this.dropDisjuncts(node)) return;
    }
  }

  private load(node: FocusNode): void {
    const { lows, highs, atRoot } = this;
    const { lp } = node;
    const last = lows.length - 1;
    this.isEmpty = false;
    if (atRoot) {
      lows.set(atRoot.lows);
      highs.set(atRoot.highs);
    } else {
      lows.fill(-Infinity);
      highs.fill(Infinity);
      for (let rule = 0; rule < this.isQueued.length; rule++) this.enqueue(rule);
    }
    for (let variable = 0; variable < last; variable++) {
      this.restrict(variable, lp.lower(variable), lp.upper(variable), 0);
    }
    this.restrict(last, -Infinity, node.lpCutoff, 0);
  }

  private propagate(node: FocusNode): void {
    const { queue, isQueued, forms } = this;
    const most = VISITS_PER_RULE * isQueued.length;
    let next = 0;
    for (; next < queue.length && next < most && !this.isEmpty; next++) {
      const rule = queue[next];
      if (rule < forms.length) this.narrowForm(rule);
      else this.narrowCell(this.cells[rule - forms.length]);
      isQueued[rule] = 0;
    }
    node.countWork(next / 3 + this.lows.length / 30);
    queue.length = 0;
    isQueued.fill(0);
  }

  private store(node: FocusNode): void {
    const { lows, highs } = this;
    for (const variable of this.wanted) {
      if (node.isPruned) return;
      const { lp } = node;
      const [least, most] = [lp.lower(variable), lp.upper(variable)];
      if (lows[variable] === least && highs[variable] === most) continue;
      const derived = { lower: lows[variable], upper: highs[variable] };
      const { lower, upper } = this.setting.indexSets.isInteger(variable)
        ? derived
        : worthwhile({ lower: least, upper: most }, derived);
      if (lower > least || upper < most) node.apply({ kind: "bound", variable, lower, upper });
    }
  }

  private dropDisjuncts(node: FocusNode): boolean {
    const { indexSets } = this.setting;
    const { lows, highs } = this;
    let hasDropped = false;
    for (let disjunct = 0; disjunct < indexSets.bounds.length && !node.isPruned; disjunct++) {
      if (indexSets.isDropped(disjunct)) continue;
      const fails = indexSets.bounds[disjunct].some(
        ({ variable, lower, upper }) =>
          isAbove(lower, highs[variable]) || isAbove(lows[variable], upper),
      );
      if (fails) node.apply({ kind: "drop", disjunct });
      hasDropped ||= fails;
    }
    return hasDropped;
  }

  private enqueue(rule: number): void {
    if (this.isQueued[rule]) return;
    this.isQueued[rule] = 1;
    this.queue.push(rule);
  }

  private restrict(variable: number, lower: number, upper: number, share = LEAST_SHARE): void {
    const { lows, highs } = this;
    const least = lows[variable];
    const most = highs[variable];
    // Such a bound may come of an overflow or an underflow.
    if (!(Math.abs(lower) <= LARGEST_BOUND)) lower = -Infinity;
    if (!(Math.abs(upper) <= LARGEST_BOUND)) upper = Infinity;
    if (!(lower > least || upper < most)) return;
    if (this.setting.indexSets.isInteger(variable)) {
      lower = roundUp(lower);
      upper = roundDown(upper);
      share = 0;
    }
    if (isAbove(lower, most) || isAbove(least, upper)) this.isEmpty = true;
    const span = most - least;
    const raises = lower > least && isWorthFollowing(least, lower, share, span);
    const lowers = upper < most && isWorthFollowing(-most, -upper, share, span);
    if (raises) lows[variable] = Math.min(lower, most);
    if (lowers) highs[variable] = Math.max(upper, lows[variable]);
    if (raises || lowers) for (const rule of this.rulesOf[variable]) this.enqueue(rule);
  }

  private narrowForm(rule: number): void {
    const { lows, highs } = this;
    const { indices, coefficients } = this.forms[rule];
    const variable = this.setting.table.columnCount + rule;
    let least = 0;
    let most = 0;
    let leastSize = 0;
    let mostSize = 0;
    let openBelow = 0;
    let openAbove = 0;
    let widest = 0;
    for (let k = 0; k < indices.length; k++) {
      const a = coefficients[k];
      const low = a * (a > 0 ? lows : highs)[indices[k]];
      const high = a * (a > 0 ? highs : lows)[indices[k]];
      widest = Math.max(widest, high - low);
      if (low === -Infinity) openBelow++;
      else {
        least += low;
        leastSize += Math.abs(low);
      }
      if (high === Infinity) openAbove++;
      else {
        most += high;
        mostSize += Math.abs(high);
      }
    }
    const rounding = SUM_ROUNDING * (1 + indices.length / 32);
    least -= rounding * leastSize;
    most += rounding * mostSize;
    this.restrict(variable, openBelow ? -Infinity : least, openAbove ? Infinity : most, 0);
    const roomAbove = highs[variable] + rounding * Math.abs(highs[variable]) - least;
    const roomBelow = most - lows[variable] + rounding * Math.abs(lows[variable]);
    const bindsAbove = openBelow <= 1 && roomAbove < widest;
    const bindsBelow = openAbove <= 1 && roomBelow < widest;
    if (this.isEmpty || !(bindsAbove || bindsBelow)) return;
    for (let k = 0; k < indices.length; k++) {
      const a = coefficients[k];
      const low = a * (a > 0 ? lows : highs)[indices[k]];
      const high = a * (a > 0 ? highs : lows)[indices[k]];
      // If one term is unbounded, the others bound that term alone.
      let bottom = -Infinity;
      let top = Infinity;
      if (bindsAbove) top = openBelow ? (low === -Infinity ? roomAbove : top) : low + roomAbove;
      if (bindsBelow)
        bottom = openAbove ? (high === Infinity ? -roomBelow : bottom) : high - roomBelow;
      if (a > 0) this.restrict(indices[k], bottom / a, top / a);
      else this.restrict(indices[k], top / a, bottom / a);
    }
  }

  private narrowCell(cell: Cell): void {
    const { shape, column } = cell.curve;
    const box = cell.boxIn(this);
    const { lower, upper } = rangeOf(shape, box);
    this.restrict(column, lower, upper);
    const narrowed = narrowArguments(shape, box, cell.height.rangeIn(this));
    for (let k = 0; k < box.length; k++) this.restrictAxis(cell.axes[k], narrowed[k]);
  }

  private restrictAxis(axis: Axis, { lower, upper }: Interval): void {
    const shift = Math.abs(axis.form.constant);
    const doubt = (end: number): number => SUM_ROUNDING * (end === 0 ? 0 : shift + Math.abs(end));
    const bound = axis.within(lower - doubt(lower), upper + doubt(upper));
    this.restrict(bound.variable, bound.lower, bound.upper);
  }
}

function isWorthFollowing(former: number, raised: number, share: number, span: number): boolean {
  if (former === -Infinity || (former < 0 && raised >= 0) || changesScale(former, raised))
    return true;
  return raised - former > share * (span < Infinity ? span : 1 + Math.abs(former));
}

/** By more than rounding and the LP's tolerance explain. */
function isAbove(first: number, second: number): boolean {
  return first - second > 10 * LEAST_VIOLATION * (1 + Math.min(Math.abs(first), Math.abs(second)));
}
