import { addMultiple, lengthOf, unitVector, type Vector } from "../convex/vector.js";
import { fail } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";

/** The derivative of a function at one point, along each of several directions. */
export interface Samples {
  readonly directions: readonly (readonly number[])[];
  readonly derivatives: readonly number[];
}

/** A function whose directional derivatives at a point are to be estimated. */
export interface SampledFunction {
  readonly f: (x: number[]) => number;
  readonly at: readonly number[];
  /** By default 16 around the circle, or in other dimensions the axes and their diagonals. */
  readonly directions?: Samples["directions"];
  /** The length of the differences; by default 1e-5, times that of `at` when that is above 1. */
  readonly step?: number;
}

const DEFAULT_STEP = 1e-5;
const DIRECTIONS_IN_PLANE = 16;
const SHAPE_HINT =
  'write {"directions": [[1, 0], [0, 1]], "derivatives": [1, -1]}, or a CSV table whose last column is the derivative';

export function isVector(value: unknown): value is Vector {
  return Array.isArray(value) && value.length > 0 && value.every(Number.isFinite);
}

/** `spans` says where each list was read from. */
export function checkedSamples(
  { directions, derivatives }: Partial<Record<keyof Samples, unknown>>,
  spans: Partial<Record<keyof Samples, Span>> = {},
): Samples {
  const refuseList = (list: keyof Samples, fault: string): never =>
    fail("bad-samples", `\`${list}\` ${fault}`, spans[list], SHAPE_HINT);
  if (!Array.isArray(directions) || directions.length === 0 || !directions.every(isVector)) {
    return refuseList("directions", "must be a list of vectors of finite numbers");
  }
  const odd = directions.findIndex(({ length }) => length !== directions[0].length);
  if (odd >= 0) refuseList("directions", `differ in length: see the first and number ${odd + 1}`);
  const zero = directions.findIndex((direction) => lengthOf(direction) === 0);
  if (zero >= 0) refuseList("directions", `holds a zero vector, at number ${zero + 1}`);
  if (!isVector(derivatives)) return refuseList("derivatives", "must be a list of finite numbers");
  if (derivatives.length !== directions.length) {
    refuseList(
      "derivatives",
      `has ${derivatives.length} entries for ${directions.length} directions`,
    );
  }
  return { directions, derivatives };
}

/**
 * One-sided differences, since the function has kinks. With D(h) = (f(x + hs) − f(x)) / h,
 * Richardson's 2·D(h/2) − D(h) leaves an error of the order of h².
 */
export function estimateSamples({ f, at, directions: given, step }: SampledFunction): Samples {
  const wanted = given ?? spreadDirections(at.length);
  const { directions } = checkedSamples({
    directions: wanted,
    derivatives: Array.from(wanted, () => 0),
  });
  if (directions[0].length !== at.length) {
    fail(
      "bad-samples",
      `the directions have ${directions[0].length} entries, but the point has ${at.length}`,
    );
  }
  const valueAt = (direction: Vector, distance: number): number => {
    const x = [...at];
    addMultiple(x, direction, distance);
    const value = f([...x]);
    return Number.isFinite(value)
      ? value
      : fail("bad-samples", `the function gives ${value} at [${x.join(", ")}]`);
  };
  const start = valueAt(at, 0);
  const derivatives = directions.map((direction) => {
    const h = (step ?? DEFAULT_STEP * Math.max(1, lengthOf(at))) / lengthOf(direction);
    const quotient = (distance: number): number =>
      (valueAt(direction, distance) - start) / distance;
    return 2 * quotient(h / 2) - quotient(h);
  });
  return { directions, derivatives };
}

function spreadDirections(dimension: number): Vector[] {
  if (dimension === 2) {
    return Array.from({ length: DIRECTIONS_IN_PLANE }, (_, k) => {
      const angle = (2 * Math.PI * k) / DIRECTIONS_IN_PLANE;
      return [Math.cos(angle), Math.sin(angle)];
    });
  }
  const directions: Vector[] = [];
  for (let i = 0; i < dimension; i++) {
    for (const sign of [1, -1]) {
      const axis = unitVector(dimension, i, sign);
      directions.push(axis);
      for (let j = 0; j < i; j++) directions.push(axis.with(j, 1), axis.with(j, -1));
    }
  }
  return directions;
}
