// The same model in other units, from other origins and in another order.
import type { Random } from "../../src/generate/random.js";
import { pick } from "./awkward.js";
import type { Condition, Expression, Tree } from "./tree.js";

export interface Disguised {
  readonly tree: Tree;
  /** The point of the plain model. */
  back(point: number[]): number[];
}

export interface Changes {
  /** Units are powers of this, from 1e-9 to 1e9. With 2, no number is rounded. */
  readonly base: 2 | 10;
  readonly shifts: boolean;
  /** Whether a variable without a box may become so small that the tolerance changes the answer. */
  readonly shrinksOpen?: boolean;
}

export function disguise(
  plain: Tree,
  random: Random,
  { base, shifts, shrinksOpen }: Changes,
): Disguised {
  const share = random.integer(1, 3);
  const factor = (): number => {
    const power = random.integer(1, 3) <= share ? random.integer(-9, 9) : 0;
    return base === 2 ? 2 ** Math.round(3.3 * power) : Number(`1e${power}`);
  };
  // Variable j becomes origins[j] + units[j] · itself, at places[j].
  const places = random.permutation(plain.variables.length).map((place) => place - 1);
  const origins = plain.variables.map(({ type }) =>
    shifts && type !== "binary" ? pick(random, 0, 1e6, 1.7e9, -2e9) : 0,
  );
  const units = plain.variables.map(({ type, lower, upper }, j) => {
    if (type !== "real") return 1;
    if (shifts) return origins[j] === 0 ? 1 : pick(random, 1, 64);
    const unit = factor();
    return upper - lower === Infinity && !shrinksOpen ? Math.max(unit, 1 / unit) : unit;
  });
  const inOrder = <Item>(items: Item[]): Item[] => places.map((_, at) => items[places.indexOf(at)]);

  function expression(part: Expression): Expression {
    if (part.kind === "count") {
      return { ...part, conditions: part.conditions.map((each) => condition(each, false)) };
    }
    if ("parts" in part) return { ...part, parts: part.parts.map(expression) };
    if ("part" in part) return { ...part, part: expression(part.part) };
    const coefficients = units.map((unit, j) => (part.coefficients[j] ?? 0) / unit);
    const moved = coefficients.reduce((sum, entry, j) => sum + entry * origins[j], 0);
    return { ...part, coefficients: inOrder(coefficients), constant: part.constant - moved };
  }

  /** A row that may be negated keeps its units, since the margin is stated in them. */
  function condition(part: Condition, isAsserted: boolean): Condition {
    switch (part.kind) {
      case "compare": {
        const by = isAsserted && ["<=", ">=", "="].includes(part.relation) ? factor() : 1;
        const [left, right] = [part.left, part.right].map((side): Expression => {
          return by === 1
            ? expression(side)
            : { kind: "scaled", factor: by, part: expression(side) };
        });
        return { ...part, left, right };
      }
      case "and":
      case "or":
        return { ...part, parts: part.parts.map((each) => condition(each, isAsserted)) };
      case "not":
        return { ...part, part: condition(part.part, false) };
      case "among":
        return { ...part, part: expression(part.part) };
      case "flag":
        return { ...part, variable: places[part.variable] };
      default:
        return { ...part, left: condition(part.left, false), right: condition(part.right, false) };
    }
  }

  const variables = plain.variables.map(({ type, lower, upper }, j) => ({
    type,
    lower: origins[j] + units[j] * lower,
    upper: origins[j] + units[j] * upper,
  }));
  const { constraints, objective, margin } = plain;
  return {
    tree: {
      variables: inOrder(variables),
      constraints: random
        .permutation(constraints.length)
        .map((k) => condition(constraints[k - 1], true)),
      objective: objective && { ...objective, expression: expression(objective.expression) },
      margin,
    },
    back: (point) => places.map((place, j) => (point[place] - origins[j]) / units[j]),
  };
}
