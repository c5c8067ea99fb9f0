import { heightOf, type Plane } from "../../convex/plane.js";
import { lengthOf, scaled } from "../../convex/vector.js";
import type { Curve } from "../../dnf/program.js";
import type { LpRow } from "../../lp/simplex.js";
import { FLAT_TANGENT, FLAT_TANGENT_ROUNDING, LEAST_DEPTH } from "../../numerics/curves.js";
import type { FocusNode } from "../core/plugin.js";
import type { Cell } from "./cell.js";
import { enclosingRows, isConvexSide } from "./enclosure.js";
import type { Hypograph } from "./hypograph.js";
import { cutsRay } from "./rays.js";
import { argumentsAt, depthOf, missOf, rowAbove, rowBelow, rowWhere, tangentNear } from "./rows.js";

/** A cap must take away this share of what t has above f; the rest is for branching. */
const LEAST_GAIN = 0.05;

/** Returns whether there were any. */
export function addCuts(node: FocusNode, rows: readonly LpRow[]): boolean {
  for (const row of rows) node.addCut(row);
  return rows.length > 0;
}

/** The tangent that cuts the point off from t >= f, if the LP would notice it. */
export function tangentCuts(curve: Curve, point: Float64Array): LpRow[] {
  const row = rowAbove(curve, tangentNear(curve, point));
  return depthOf(row, point) > LEAST_DEPTH ? [row] : [];
}

/** A flat tangent, scaled up, with the upper bound of t in the place of t. */
export function flatCuts(node: FocusNode, curve: Curve, tangent: Plane): LpRow[] {
  const [slope, ceiling] = [lengthOf(tangent.slopes), node.lp.upper(curve.column)];
  if (!(slope > LEAST_DEPTH && slope < FLAT_TANGENT && ceiling < Infinity)) return [];
  const offset =
    (ceiling - tangent.offset + FLAT_TANGENT_ROUNDING * (1 + Math.abs(ceiling))) / slope;
  return [rowWhere(curve, { slopes: scaled(tangent.slopes, -1 / slope), offset })];
}

/** The lowest cap, and the conditions of the node's index region, that cut the point off. */
export function capCuts(node: FocusNode, hypograph: Hypograph, excess: number): LpRow[] {
  const { curve } = hypograph;
  const { point } = node;
  const z = argumentsAt(curve, point);
  const { caps, conditions } = hypograph.relax(node, z);
  const lowest = caps
    .filter((cap) => heightOf(cap, z) < point[curve.column] - LEAST_GAIN * excess)
    .sort((first, second) => heightOf(first, z) - heightOf(second, z))
    .slice(0, 1);
  return [
    ...lowest.map((cap) => rowBelow(curve, cap)),
    ...conditions.map((plane) => rowWhere(curve, plane)),
  ].filter((row) => depthOf(row, point) > LEAST_DEPTH);
}

/** The rows of a cell that take away this share of what the point misses its curve by. */
export function enclosingCuts(
  node: FocusNode,
  cell: Cell,
  excess: number,
  gain = LEAST_GAIN,
): LpRow[] {
  const { point } = node;
  const { column } = cell.curve;
  return enclosingRows(cell, node.lp, point, -Math.sign(excess)).filter((row) => {
    const slope = Math.abs(row.coefficients[row.indices.indexOf(column)] ?? 0);
    const isDeep = !(missOf(row, point).excess < gain * slope * Math.abs(excess));
    return isDeep && depthOf(row, point) > LEAST_DEPTH;
  });
}

/** The tangents at a point of the curve, on the sides where it is convex over the cell. */
export function touchingRows(node: FocusNode, cell: Cell, point: Float64Array): LpRow[] {
  const { epigraph, hypograph } = cell.curve;
  return [epigraph ? 1 : 0, hypograph ? -1 : 0].flatMap((sign) =>
    sign !== 0 && isConvexSide(cell, node.lp, point, sign)
      ? enclosingRows(cell, node.lp, point, sign).slice(-1)
      : [],
  );
}

export function capsAcross(node: FocusNode, hypograph: Hypograph, ray: Float64Array): LpRow[] {
  const { curve } = hypograph;
  const { caps, conditions } = hypograph.relax(node, argumentsAt(curve, node.point));
  return [
    ...caps.map((cap) => rowBelow(curve, cap)),
    ...conditions.map((plane) => rowWhere(curve, plane)),
  ].filter((row) => cutsRay(row, ray));
}
