import type { Random } from "../../src/generate/random.js";
import type { LinearProgram, LpRow } from "../../src/lp/simplex.js";

export interface Shape {
  readonly columns: number;
  readonly rows: number;
  /** In per cent. */
  readonly density: number;
  /** The largest coefficient. */
  readonly size: number;
  /** How far a bound may lie from the planted point; with 0, all of them pass through it. */
  readonly slack: number;
}

export function activity({ indices, coefficients }: LpRow, point: ArrayLike<number>): number {
  return indices.reduce((sum, j, k) => sum + coefficients[k] * point[j], 0);
}

/** Free, one-sided, two-sided or fixed, and holding `centre`. */
export function boundsAround(random: Random, centre: number, slack: number): [number, number] {
  const kind = random.integer(0, 9);
  if (kind === 0) return [centre, centre];
  const lower = kind <= 3 ? -Infinity : centre - random.integer(0, slack);
  const upper = kind >= 3 && kind <= 6 ? Infinity : centre + random.integer(0, slack) + 1;
  return [lower, upper];
}

export function randomRow(random: Random, shape: Shape, point: readonly number[]): LpRow {
  const indices = point.map((_, j) => j).filter(() => random.integer(1, 100) <= shape.density);
  const coefficients = indices.map(
    () => random.integer(1, shape.size) * (2 * random.integer(0, 1) - 1),
  );
  const form = { indices, coefficients, lower: 0, upper: 0 };
  const [lower, upper] = boundsAround(random, activity(form, point), shape.slack);
  return { ...form, lower, upper };
}

/** Feasible at a planted point, until `spoiled` of its rows are drawn around other points. */
export function randomLp(random: Random, shape: Shape, spoiled = 0): LinearProgram {
  const draw = () => random.vector(shape.columns, -3, 3);
  const point = draw();
  const bounds = point.map((centre) => boundsAround(random, centre, shape.slack));
  return {
    cost: random.vector(shape.columns, -shape.size, shape.size),
    lower: bounds.map(([lower]) => lower),
    upper: bounds.map(([, upper]) => upper),
    rows: Array.from({ length: shape.rows }, (_, i) =>
      randomRow(random, shape, i < spoiled ? draw() : point),
    ),
  };
}

/** The same LP in other units, up to 10^digits either way, so with the same verdict. */
export function inOtherUnits(random: Random, lp: LinearProgram, digits: number): LinearProgram {
  const unit = () => 10 ** random.integer(-digits, digits);
  const units = Array.from(lp.cost, unit);
  return {
    cost: units.map((size, j) => lp.cost[j] * size),
    lower: units.map((size, j) => lp.lower[j] / size),
    upper: units.map((size, j) => lp.upper[j] / size),
    rows: lp.rows.map(({ indices, coefficients, lower, upper }) => {
      const size = unit();
      const scaled = coefficients.map((entry, k) => entry * units[indices[k]] * size);
      return { indices, coefficients: scaled, lower: lower * size, upper: upper * size };
    }),
  };
}
