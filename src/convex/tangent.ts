import { derivativesAt } from "./derivatives.js";
import { isConvex, type ConvexFunction, type CurveShape, type Supremum } from "./function.js";
import { heightOf, planeThrough, type Plane } from "./plane.js";
import { SCALARS } from "./scalar.js";
import { maximise } from "./supremum/maximise.js";
import { curvatureAt, polished } from "./supremum/peak.js";
import { lengthOf, scaled, type Vector } from "./vector.js";

/** A plane that is nowhere above f if that is convex, and what is known of f where it was asked for. */
export interface Tangent extends Plane {
  /** f(z) lies between these two, which differ only for a supremum. */
  readonly value: number;
  readonly upper: number;
  /** The matrix of second derivatives; empty where f is flat or has a kink. */
  hessian(): Vector[];
}

/** The tangent at z. Where that is very steep, a milder one that still passes above (z, level). */
export function tangentAt(shape: CurveShape, z: Vector, level?: number): Tangent {
  if (!isConvex(shape)) {
    const { value, slopes, bends } = derivativesAt(shape, z);
    return { ...planeThrough(z, value, slopes), value, upper: value, hessian: () => bends };
  }
  if (shape.kind === "supremum") return supremumTangent(shape, z);
  if (shape.kind === "norm") return normTangent(z);
  const scalar = SCALARS[shape.kind];
  const value = scalar.value(z[0]);
  const at = scalar.touchingPoint(z[0], level ?? value);
  return {
    ...planeThrough([at], scalar.value(at), [scalar.slope(at)]),
    value,
    upper: value,
    hessian: () => [[scalar.bend(at)]],
  };
}

/** The slopes of a norm or a supremum far out along a direction. */
export function recessionAlong(shape: ConvexFunction, direction: Vector): Vector {
  if (shape.kind !== "supremum") return normTangent(direction).slopes;
  return maximise(shape, [...direction, 0]).coefficients.slice(0, -1);
}

function normTangent(z: Vector): Tangent {
  const value = lengthOf(z);
  const slopes = scaled(z, 1 / (value || 1));
  const hessian = (): Vector[] =>
    value > 0 ? slopes.map((a, i) => slopes.map((b, j) => (Number(i === j) - a * b) / value)) : [];
  return { slopes, offset: 0, value, upper: value, hessian };
}

function supremumTangent(shape: Supremum, z: Vector): Tangent {
  const weights = [...z, 1];
  const maximum = maximise(shape, weights);
  const peak = polished(maximum, weights);
  const plane = { slopes: peak.coefficients.slice(0, -1), offset: peak.coefficients[z.length] };
  const hessian = (): Vector[] => curvatureAt(peak, weights);
  return { ...plane, value: heightOf(plane, z), upper: maximum.upper, hessian };
}
