// Which side of which cell to split. Curves share their arguments, so each variable of the LP is
// credited with what all the curves on it are missed by, at the prices that the LP puts on them.
import { divisorOf } from "../../convex/evaluate.js";
import { clamp, isBounded, middle, width, type Interval } from "../../convex/interval.js";
import { total } from "../../convex/vector.js";
import type { Curve } from "../../dnf/program.js";
import { unitForm } from "../../model/affine.js";
import { LARGEST_BOUND } from "../../numerics/curves.js";
import { splitRange } from "../branching/box.js";
import type { FocusNode, Setting, Split } from "../core/plugin.js";
import { Axis } from "./cell.js";
import type { Cells } from "./cells.js";
import { cutNear, isSplittable, isWholeLine, TOWARDS_POLE } from "./cut-place.js";
import { decidingAxes } from "./enclosure.js";
import type { Miss } from "./miss.js";
import { SideHistory } from "./side-history.js";

/** The weight of a miss as such, beside that of its cost: a row without a price may still be broken. */
const UNPRICED = 0.1;
/** The share of its merit that an inner curve passes on, unless that is already a very small part. */
const PASSED_ON = 0.6;
const LEAST_PART = 0.02;

interface Share {
  readonly axis: Axis;
  readonly share: number;
}

export class SideChoice {
  /** By variable: its range when it was first found bounded. */
  private readonly firstWidths = new Map<number, number>();
  private readonly history = new SideHistory();

  constructor(
    private readonly setting: Setting,
    private readonly cells: Cells,
  ) {}

  enter(node: FocusNode): void {
    this.history.enter(node);
  }

  /** Undefined if no side can be split any further. */
  split(node: FocusNode, misses: readonly Miss[]): Split | undefined {
    const best = this.ranked(node, misses, (axis) => this.sourcesOf(node, axis)).at(0);
    return best && this.history.follow(node, best.variable, this.splitAlong(node, best));
  }

  /** What the LP's bound would gain, to first order, if the curves were met. */
  costOf(node: FocusNode, misses: readonly Miss[]): number {
    return misses.length > 0 ? total(costsOf(node, misses)) : 0;
  }

  /** The sides that can be split, the most promising first. Each shares its merit with its sources. */
  ranked(
    node: FocusNode,
    misses: readonly Miss[],
    sourcesOf: (axis: Axis) => Share[] = () => [],
  ): Axis[] {
    if (misses.length === 0) return [];
    const costs = costsOf(node, misses);
    const mostCost = Math.max(Number.MIN_VALUE, ...costs);
    const merits = new Map<number, { axis: Axis; merit: number }>();
    const credit = (shares: readonly Share[], weight: number, part: number): void => {
      const whole = total(shares.map(({ share }) => share));
      for (const { axis, share } of shares) {
        const own = (part * share) / whole;
        const sources = own > LEAST_PART ? sourcesOf(axis) : [];
        const passed = sources.length > 0 ? PASSED_ON * own : 0;
        const entry = merits.get(axis.variable) ?? { axis, merit: 0 };
        entry.merit += weight * (own - passed);
        merits.set(axis.variable, entry);
        credit(sources, weight, passed);
      }
    };
    misses.forEach(({ curve, size }, position) => {
      const weight = costs[position] / mostCost + (UNPRICED * size) / misses[0].size;
      credit(this.withShares(node, this.axesOf(node, curve)), weight, 1);
    });
    this.history.survives(node);
    for (const [variable, entry] of merits)
      entry.merit = Math.sqrt(entry.merit) * this.history.gainOf(variable);
    const entries = [...merits.values()].sort((first, second) => second.merit - first.merit);
    return entries.map(({ axis }) => axis);
  }

  /** Where the LP is unbounded: a side without an end, or one that holds a pole. */
  splitOpenSide(node: FocusNode, curve: Curve): Split | undefined {
    const open = this.axesOf(node, curve).filter((axis) => {
      const side = axis.rangeIn(node.lp);
      return !isBounded(side) || (this.hasPole(axis) && side.lower <= 0 && side.upper >= 0);
    });
    const reach = (axis: Axis): number => Math.abs(middle(axis.rangeIn(node.lp)));
    open.sort((first, second) => reach(first) - reach(second));
    return open.length > 0 ? this.splitAlong(node, open[0]) : undefined;
  }

  /**
   * The sides that an inner curve's value comes from. A split of one of those narrows every curve
   * that is built on it, and a split of the value itself only one.
   */
  private sourcesOf(node: FocusNode, axis: Axis): Share[] {
    const { lp } = node;
    const { indices, coefficients } = axis.form;
    const cells = indices.map((j) => this.cells.ofColumn(j));
    if (!cells.some(Boolean) || !isBounded(axis.rangeIn(lp))) return [];
    const sources =
      indices.length === 1
        ? this.withShares(node, cells[0]!.axes)
        : indices.map((j, k) => ({
            axis: cells[k]?.height ?? new Axis(unitForm(j), this.setting.table, axis.curve),
            share: Math.abs(coefficients[k]) * (lp.upper(j) - lp.lower(j)),
          }));
    const open = sources.filter((source) => isSplittable(source.axis.rangeIn(lp)));
    return open.every(({ share }) => share < Infinity) ? open : [];
  }

  private withShares({ lp }: FocusNode, axes: readonly Axis[]): Share[] {
    return axes.map((axis) => ({ axis, share: this.shareLeft(axis, axis.rangeIn(lp)) }));
  }

  private axesOf(node: FocusNode, curve: Curve): Axis[] {
    const cell = this.cells.of(curve);
    const canSplit = (axis: Axis): boolean => isSplittable(axis.rangeIn(node.lp));
    // A quotient has no bound while its divisor may be zero, and splitting it would give it none.
    const isEndless = curve.shape.kind === "quotient" && !isBounded(cell.height.rangeIn(node.lp));
    return (isEndless ? cell.axes : decidingAxes(cell)).filter(canSplit);
  }

  private shareLeft(axis: Axis, side: Interval): number {
    if (!isBounded(side)) return 1 + 1 / (1 + Math.abs(middle(side)));
    const length = width(side) / Math.abs(axis.scale);
    const first = Math.max(length, this.firstWidths.get(axis.variable) ?? 0);
    this.firstWidths.set(axis.variable, first);
    return length / first;
  }

  private hasPole(axis: Axis): boolean {
    const { shape, arguments: forms } = axis.curve;
    const position =
      shape.kind === "negativeLog" || shape.kind === "nonzero" ? 0 : divisorOf(shape);
    return position !== undefined && forms[position] === axis.form;
  }

  private splitAlong(node: FocusNode, axis: Axis): Split {
    const side = axis.rangeIn(node.lp);
    const z = clamp(axis.scale * node.point[axis.variable] + axis.form.constant, side);
    let cut = cutNear(side, z);
    if (this.hasPole(axis) && side.lower <= 0 && side.upper >= 0) {
      if (side.lower < 0 && side.upper > 0) cut = 0;
      else if (isBounded(side)) cut = TOWARDS_POLE * (side.lower + side.upper);
    }
    const isUp = isBounded(side) || isWholeLine(side) ? z > cut : side.upper < Infinity;
    const { variable, lower: at } = axis.within(cut, cut);
    const isWhole = this.setting.indexSets.isInteger(variable);
    const below = isWhole ? Math.min(Math.floor(at), node.lp.upper(variable) - 1) : at;
    return splitRange("space", variable, below, isWhole ? below + 1 : at, isUp === axis.scale > 0);
  }
}

function costsOf(node: FocusNode, misses: readonly Miss[]): number[] {
  const prices = pricesOfColumns(node);
  return misses.map(
    ({ curve, excess }) => prices[curve.column] * Math.min(LARGEST_BOUND, Math.abs(excess)),
  );
}

/** By column: what the LP's bound would gain, to first order, from holding it one unit further. */
function pricesOfColumns(node: FocusNode): Float64Array {
  const { lp } = node;
  const multipliers = new Float64Array(lp.rowCount);
  lp.readMultipliers(multipliers);
  const { columnCount } = lp;
  const prices = new Float64Array(columnCount);
  // Each price is met twice: in the rows that use a column, and in those that bound it.
  for (let j = 0; j < columnCount; j++) prices[j] = Math.abs(node.cost[j]) / 2;
  for (let row = 0; row < multipliers.length; row++) {
    if (multipliers[row] === 0) continue;
    const { indices, coefficients } = node.formOf(columnCount + row);
    for (let k = 0; k < indices.length; k++)
      prices[indices[k]] += Math.abs(multipliers[row] * coefficients[k]) / 2;
  }
  return prices;
}
