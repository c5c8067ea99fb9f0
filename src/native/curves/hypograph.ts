import { chordOver, envelopeCap, normCap, slopeCap } from "../../convex/cap.js";
import { slopeRange } from "../../convex/evaluate.js";
import { clamp, isBounded, middle, width, type Interval } from "../../convex/interval.js";
import type { ConvexFunction } from "../../convex/function.js";
import { isFinitePlane, type Facet, type Plane } from "../../convex/plane.js";
import { positionOfLargest, type Vector } from "../../convex/vector.js";
import type { Curve } from "../../dnf/program.js";
import type { NativeOptions } from "../options.js";
import { Slot } from "../core/node.js";
import type { FocusNode, Split } from "../core/plugin.js";
import type { Cell } from "./cell.js";
import { cutNear, isSplittable, isWholeLine, splitMerit, TOWARDS_POLE } from "./cut-place.js";
import { wholeIndexSet, type IndexRegion } from "./index-region.js";

/** The envelope of a supremum takes a global maximisation at each corner of the box. */
const MOST_ENVELOPE_AXES = 8;
const FEW_AXES = 3;

/**
 * The half t <= f(z) of a curve, which is not convex: some index gives at least t. A node confines
 * z to a cell and that index to a region. Caps relax the constraint there, and they close in on f
 * as either diameter shrinks.
 */
export class Hypograph {
  readonly curve: Curve;
  private readonly region: Slot<IndexRegion | undefined>;
  private readonly branch: NativeOptions["branch"];

  constructor(
    readonly cell: Cell,
    private readonly shape: ConvexFunction,
    { branch }: NativeOptions,
  ) {
    this.curve = cell.curve;
    this.region = new Slot(wholeIndexSet(shape, cell.axes.length));
    this.branch = branch;
  }

  /** The relaxation at a node that is tightest near z. */
  relax(node: FocusNode, z: Vector): Facet {
    const box = this.cell.boxIn(node.lp);
    const anchor = box.map((side, k) => clamp(z[k], side));
    const { caps = [], conditions = [] } = node.read(this.region)?.relax(box, anchor) ?? {};
    return { caps: [...this.cellCaps(box, anchor).filter(isFinitePlane), ...caps], conditions };
  }

  /** Undefined when neither the cell nor the region can be split any further. */
  split(node: FocusNode, z: Vector): Split | undefined {
    const box = this.cell.boxIn(node.lp);
    return this.prefersIndex(node, box)
      ? (this.splitIndex(node, z) ?? this.splitSpace(box, z))
      : (this.splitSpace(box, z) ?? (box.every(isBounded) ? this.splitIndex(node, z) : undefined));
  }

  private cellCaps(box: readonly Interval[], anchor: Vector): Plane[] {
    const { shape } = this;
    if (shape.kind === "norm") return [normCap(box, anchor)];
    if (box.length === 1) {
      const [side] = box;
      const end = side.lower > -Infinity ? side.lower : side.upper;
      if (isBounded(side)) return [chordOver(shape, side)];
      return isWholeLine(side) ? [] : [slopeCap(shape, box, [end])];
    }
    const isCheap = box.length <= FEW_AXES || this.isNarrow(box);
    const isWanted = this.branch === "auto" ? isCheap : this.branch !== "index";
    const hasEnvelope = isWanted && box.length <= MOST_ENVELOPE_AXES && box.every(isBounded);
    const envelope = hasEnvelope ? envelopeCap(shape, box, anchor) : undefined;
    return [envelope ?? slopeCap(shape, box, anchor)];
  }

  /** Whether halving the cell's diameter takes no more splits than halving the region's. */
  private isNarrow(box: readonly Interval[]): boolean {
    const sides = box.filter((side) => isSplittable(side)).length;
    return sides <= (this.region.initial?.dimension ?? Infinity);
  }

  private prefersIndex(node: FocusNode, box: readonly Interval[]): boolean {
    const isNorm = this.shape.kind === "norm";
    // Only a cone bounds a function whose arguments have no sign.
    if (this.branch === "space" || (!isNorm && box.some(isWholeLine))) return false;
    if (this.branch === "index" || !box.every(isBounded))
      return box.length > 1 || (this.branch === "index" && box.every(isBounded));
    if (this.branch === "double") return node.depth % 2 === 0;
    return !isNorm && !this.isNarrow(box);
  }

  private splitIndex(node: FocusNode, z: Vector): Split | undefined {
    const regions = this.branch === "space" ? [] : (node.read(this.region)?.split(z) ?? []);
    const children = regions.map((value) => ({
      changes: [{ kind: "slot" as const, slot: this.region, value }],
    }));
    return children.length > 0 ? { kind: "index", children } : undefined;
  }

  private splitSpace(box: readonly Interval[], z: Vector): Split | undefined {
    const { shape } = this;
    const merits = box.map((side, k) => {
      if (!isSplittable(side)) return -1;
      // Of unbounded sides the nearest goes first, so that each gets its turn.
      if (!isBounded(side))
        return Number.MAX_VALUE / (isWholeLine(side) ? 1 : 2 + Math.abs(middle(side)));
      const steepness = box.length > 1 ? width(slopeRange(shape, k)) : 1;
      return splitMerit(side, clamp(z[k], side)) * steepness ** 2;
    });
    const k = positionOfLargest(merits);
    if (merits[k] < 0) return undefined;
    const side = box[k];
    const hasPole = shape.kind === "negativeLog" && side.lower <= 0 && isBounded(side);
    const cut = hasPole ? TOWARDS_POLE * side.upper : cutNear(side, clamp(z[k], side));
    const axis = this.cell.axes[k];
    const parts = [axis.within(-Infinity, cut), axis.within(cut, Infinity)];
    const upFirst = isBounded(side) || isWholeLine(side) ? z[k] > cut : side.upper < Infinity;
    const children = (upFirst ? parts.reverse() : parts).map((change) => ({ changes: [change] }));
    return { kind: "space", children };
  }
}
