import type { GeneralFunction } from "./function.js";
import { univariate } from "./univariate.js";
import type { Vector } from "./vector.js";

export interface Derivatives {
  readonly value: number;
  readonly slopes: Vector;
  /** The matrix of second derivatives. */
  readonly bends: Vector[];
}

/** NaN outside the domain. */
export function generalValue(shape: GeneralFunction, z: Vector): number {
  if (shape.kind === "product") return z[0] * z[1];
  if (shape.kind === "quotient") return z[1] === 0 ? NaN : z[0] / z[1];
  return univariate(shape).value(z[0]);
}

export function derivativesAt(shape: GeneralFunction, z: Vector): Derivatives {
  const value = generalValue(shape, z);
  const [x, y] = z;
  if (shape.kind === "product") return { value, slopes: [y, x], bends: CROSS };
  if (shape.kind === "quotient") {
    const mixed = -1 / (y * y);
    const bends = [
      [0, mixed],
      [mixed, -2 * value * mixed],
    ];
    return { value, slopes: [1 / y, -value / y], bends };
  }
  const f = univariate(shape);
  return { value, slopes: [f.slope(x)], bends: [[f.bend(x)]] };
}

const CROSS = [
  [0, 1],
  [1, 0],
];
