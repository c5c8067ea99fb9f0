import { isConvex } from "../../convex/function.js";
import type { Curve } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import type { Cells } from "./cells.js";
import type { Composites } from "./composites.js";
import {
  addCuts,
  capCuts,
  capsAcross,
  enclosingCuts,
  flatCuts,
  tangentCuts,
  touchingRows,
} from "./cuts.js";
import { enclosingRows } from "./enclosure.js";
import type { Finish } from "./finish.js";
import type { Miss } from "./miss.js";
import { MultipliedRows } from "./multiplied-rows.js";
import { productTable } from "./product-table.js";
import { cutsRay } from "./rays.js";
import { Relations } from "./relations.js";
import { rowAbove } from "./rows.js";
import { Triangles } from "./triangles.js";
import { tangentsAcross } from "./unbounded.js";
import type { Visit } from "./visit.js";

/** At one node: rounds of all kinds, and of caps between shrinkings. */
const MOST_ROUNDS = 4000;
const CAP_ROUNDS = 6;
/** With products: rounds of caps at the root and below it, and the share of the gap that one must close. */
const CAPS_AT_ROOT = 20;
const CAPS_AT_NODE = 3;
const LEAST_CAP_GAIN = 0.02;
const MOST_ROOT_CAPS = 500;

/** Adds the cuts of the curves, a round at a time. A round returns whether it has added any. */
export class Separator {
  private readonly curves: readonly Curve[];
  /** Rows are shelved only after the bound has risen, so that the same ones cannot come and go for ever. */
  private shelvedAt = -Infinity;
  private readonly rootCaps = new Set<LpRow>();
  /** Cuts that tie several curves together. */
  private readonly joint: readonly { cutsAt(node: FocusNode): LpRow[] }[];

  constructor(
    setting: Setting,
    private readonly cells: Cells,
    private readonly composites: Composites,
  ) {
    this.curves = setting.program.curves;
    const products = productTable(cells.hasGeneralShapes ? this.curves : []);
    this.joint = [
      new Relations(this.curves),
      new MultipliedRows(setting, products),
      new Triangles(products),
    ];
  }

  addTangents(node: FocusNode, visit: Visit, misses: readonly Miss[]): boolean {
    if (misses.length === 0 || node.round > MOST_ROUNDS) return false;
    const place = fingerprintOf(node.point);
    if (place === visit.lastCut) return false;
    const [global, local] = [true, false].map((isGlobal) =>
      misses.filter(({ curve, cut }) => (isConvex(curve.shape) || !!cut) === isGlobal),
    );
    const tangents = global.flatMap(({ curve, cut }) => cut ?? tangentCuts(curve, node.point));
    const others = local.flatMap(({ curve, excess }) =>
      enclosingCuts(node, this.cells.of(curve), excess, 0),
    );
    if (tangents.length + others.length === 0) return false;
    if (node.depth === 0) this.shelve(node, [...tangents, ...others]);
    for (const tangent of tangents) node.addCut(tangent, true);
    addCuts(node, others);
    visit.lastCut = place;
    visit.tangentRounds++;
    return true;
  }

  /** The rows that bind at a local optimum. Where the node's problem is convex, they prove it. */
  addSupports(node: FocusNode, { supports, point }: Finish, isKept: boolean): void {
    const at = Float64Array.from(point);
    for (const { curve, tangent } of supports) {
      const whole = this.composites.tangentAt(curve, at);
      if (whole) node.addCut(whole);
      else if (tangent) {
        node.addCut(rowAbove(curve, tangent));
        // Scaling magnifies rounding too, so it is done only beside a solution that has been kept.
        if (isKept) addCuts(node, flatCuts(node, curve, tangent));
      } else if (!isConvex(curve.shape))
        addCuts(node, touchingRows(node, this.cells.of(curve), at));
    }
  }

  /** Caps are the rows that hold only in the node's cells. */
  addCaps(node: FocusNode, visit: Visit, misses: readonly Miss[]): boolean {
    if (misses.length === 0 || !this.mayCap(node, visit)) return false;
    visit.boundBeforeCaps = node.bound;
    const joint = this.joint.flatMap((each) => each.cutsAt(node));
    const cuts = [...this.capsFor(node, misses), ...joint];
    if (cuts.length > 0) visit.capRounds++;
    if (node.depth === 0) this.shelve(node, cuts);
    return addCuts(node, cuts);
  }

  /** Where nothing is left to split, caps go on however little they gain. */
  addLastCaps(node: FocusNode, visit: Visit, misses: readonly Miss[]): boolean {
    const place = fingerprintOf(node.point);
    if (place === visit.lastCapped) return false;
    visit.lastCapped = place;
    return node.round <= 10 * CAPS_AT_ROOT && addCuts(node, this.capsFor(node, misses));
  }

  cutAcross(node: FocusNode, ray: Float64Array): void {
    const { cells, curves } = this;
    const caps = [...cells.hypographs.values()].flatMap((each) => capsAcross(node, each, ray));
    const enclosing = cells.kept
      .flatMap((cell) =>
        [1, -1].flatMap((sign) => enclosingRows(cell, node.lp, node.point, sign, ray)),
      )
      .filter((row) => cutsRay(row, ray));
    addCuts(node, [...tangentsAcross(curves, node.point, ray), ...caps, ...enclosing]);
  }

  /** The rows of the root stay in every LP, so once they are many, those that do not bind go to the pool. */
  private shelve(node: FocusNode, added: readonly LpRow[]): void {
    if (this.rootCaps.size > MOST_ROOT_CAPS && !node.isStale && node.bound > this.shelvedAt) {
      node.shelveSlackCuts(this.rootCaps);
      this.shelvedAt = node.bound;
    }
    for (const row of added) this.rootCaps.add(row);
  }

  private mayCap({ depth, bound, cutoff }: FocusNode, visit: Visit): boolean {
    const rounds = visit.capRounds / (1 + visit.shrinkings);
    if (!this.cells.hasGeneralShapes) return rounds < CAP_ROUNDS;
    if (depth === 0) return rounds < CAPS_AT_ROOT;
    const gap = cutoff - bound;
    const hasStalled = bound - visit.boundBeforeCaps < LEAST_CAP_GAIN * gap && gap < Infinity;
    return rounds < CAPS_AT_NODE && !hasStalled;
  }

  private capsFor(node: FocusNode, misses: readonly Miss[]): LpRow[] {
    return misses.flatMap(({ curve, excess }) => {
      const hypograph = this.cells.hypographs.get(curve);
      return hypograph
        ? capCuts(node, hypograph, excess)
        : enclosingCuts(node, this.cells.of(curve), excess);
    });
  }
}

/** A hash of the point's bits. */
function fingerprintOf(point: Float64Array): number {
  const words = new Int32Array(point.buffer, point.byteOffset, 2 * point.length);
  return words.reduce((hash, word) => Math.imul(hash ^ word, 0x01000193) ^ (hash >>> 15), 0);
}
