import type { IndexSet } from "../function.js";
import { cornersOf } from "../index-set.js";
import type { Interval } from "../interval.js";
import { MOST_VERTICES, triangulate } from "../polyhedra.js";
import { remembered } from "../remember.js";
import type { Vector } from "../vector.js";
import type { Tape, Term } from "./tape.js";

/** A smooth map from a box onto part of an index set, so that every search is over a box. */
export interface Chart {
  readonly box: readonly Interval[];
  /** The index's coordinates as functions of the box's. */
  coordinates(tape: Tape, parameters: readonly Term[]): Term[];
}

const UNIT: Interval = { lower: 0, upper: 1 };

/** Charts that cover a product of sets, or undefined when it would take too many. */
export function chartsOfProduct(sets: readonly IndexSet[]): Chart[] | undefined {
  let charts: Chart[] = [{ box: [], coordinates: () => [] }];
  for (const set of sets) {
    const next = chartsOf(set);
    if (!next || charts.length * next.length > MOST_VERTICES) return undefined;
    charts = charts.flatMap((first) => next.map((second) => productChart(first, second)));
  }
  return charts;
}

const chartsOf = remembered((set: IndexSet): Chart[] | undefined => {
  if (set.kind === "ellipsoid") return [sphericalChart(set.centre, set.matrix)];
  if (set.kind === "box") {
    const box = set.lower.map((lower, k) => ({ lower, upper: set.upper[k] }));
    return [{ box, coordinates: (_, parameters) => [...parameters] }];
  }
  const corners = cornersOf(set);
  return corners && triangulate(corners)?.map(simplexChart);
});

function productChart(first: Chart, second: Chart): Chart {
  return {
    box: [...first.box, ...second.box],
    coordinates: (tape, parameters) => [
      ...first.coordinates(tape, parameters.slice(0, first.box.length)),
      ...second.coordinates(tape, parameters.slice(first.box.length)),
    ],
  };
}

/** u = v₀ + s₁·(v₁ − v₀ + s₂·(v₂ − v₁ + …)) for s in the unit cube. */
function simplexChart(vertices: readonly Vector[]): Chart {
  return {
    box: vertices.slice(1).map(() => UNIT),
    coordinates: (tape, parameters) =>
      vertices[0].map((start, axis) => {
        const offset = parameters.reduceRight((rest, parameter, k) => {
          const edge = tape.constant(vertices[k + 1][axis] - vertices[k][axis]);
          return tape.product(parameter, tape.sum([edge, rest]));
        }, tape.zero);
        return tape.sum([tape.constant(start), offset]);
      }),
  };
}

/** Spherical coordinates with a signed radius, so that every angle runs over half a turn. */
function sphericalChart(centre: Vector, matrix: readonly Vector[]): Chart {
  const halfTurn = { lower: 0, upper: Math.PI * (1 + Number.EPSILON) };
  return {
    box: matrix[0].map((_, k) => (k === 0 ? { lower: -1, upper: 1 } : halfTurn)),
    coordinates: (tape, [radius, ...angles]) => {
      const unit = [radius];
      angles.forEach((angle, k) => {
        unit.push(tape.product(unit[k], tape.apply("sin", angle)));
        unit[k] = tape.product(unit[k], tape.apply("cos", angle));
      });
      return onEllipsoid(tape, centre, matrix, unit);
    },
  };
}

/** The cube around an ellipsoid's unit ball. One more coordinate comes last: 1 − ‖v‖². */
export function cubeChart(centre: Vector, matrix: readonly Vector[]): Chart {
  return {
    box: matrix[0].map(() => ({ lower: -1, upper: 1 })),
    coordinates: (tape, unit) => {
      const square = tape.sum(unit.map((entry) => tape.power(entry, 2)));
      return [...onEllipsoid(tape, centre, matrix, unit), tape.difference(tape.one, square)];
    },
  };
}

function onEllipsoid(
  tape: Tape,
  centre: Vector,
  matrix: readonly Vector[],
  unit: readonly Term[],
): Term[] {
  return matrix.map((row, axis) =>
    tape.sum([tape.constant(centre[axis]), ...row.map((by, k) => tape.scale(unit[k], by))]),
  );
}
