// What to decide where a claim needs a search of its own. Those searches are short, so the rules are plain.
import { NEAR_ENOUGH } from "../numerics/proof-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import type { Miss } from "./formula.js";
import type { Prover } from "./prover.js";

/** The nearest open way of the `or` that is needed, and missed the most, by more than the tolerance. */
export function missedWay(
  { trail, formula }: Prover,
  miss: Miss,
  tolerance: number,
): Literal | undefined {
  let chosen: Literal | undefined;
  formula.walk((or) => {
    if (miss(or) <= tolerance) return undefined;
    const open = formula.partsOf(or).filter((way) => trail.valueOf(way) >= 0);
    const taken = open.find((way) => trail.valueOf(way) > 0);
    if (taken || open.length === 0) return taken;
    const nearest = open.reduce((best, way) => (miss(way) < miss(best) ? way : best));
    if (!chosen || miss(nearest) > miss(chosen)) chosen = nearest;
    return undefined;
  });
  return chosen;
}

/** The nearer side of the integer that is furthest from whole. */
export function fractionalSplit(prover: Prover, point: Float64Array): Literal | undefined {
  const { statement, trail, propagation } = prover;
  const { limits } = trail;
  let [chosen, furthest] = [-1, NEAR_ENOUGH];
  point.forEach((value, j) => {
    const distance = Math.abs(value - Math.round(value));
    const isInside = -limits[2 * j] < value && value < limits[2 * j + 1];
    if (statement.isInteger[j] && isInside && distance > furthest)
      [chosen, furthest] = [j, distance];
  });
  if (chosen < 0) return undefined;
  const below = Math.floor(point[chosen]);
  const literal = propagation.boundLiteral(2 * chosen + 1, below);
  return Math.round(point[chosen]) === below ? literal : -literal;
}
