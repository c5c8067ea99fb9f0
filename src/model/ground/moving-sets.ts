// Sets that depend on continuous indices, such as [0, s] or ball([s, 0], 1 - s).
import { entrywise, leavesOf, multiply } from "./arrays.js";
import { isNeverPositive } from "./continua.js";
import { norm } from "./curves.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { opposite } from "./index-functions.js";
import { asIndexFunction, outsideRules } from "./indexed.js";
import { compare } from "./logic.js";
import { sum } from "./scalars.js";
import { ball, ellipsoid, hull, polytope } from "./sets.js";
import { asScalar, isArray, isIndexed, type MovingSet, type Truth, type Value } from "./value.js";

const CONSTRUCTORS = { ball, ellipsoid, hull, polytope };

/** The built-in function of that name. */
export function convexSet(
  name: MovingSet["name"],
): (ground: Ground, args: readonly Value[]) => Value {
  return (ground, args) => {
    const moving = leavesOf(ground, args).filter(isIndexed);
    if (moving.length === 0) return CONSTRUCTORS[name](args[0], args[1]);
    moving.forEach(asIndexFunction);
    // The checks of shapes are those of a fixed set.
    CONSTRUCTORS[name](frozen(args[0]), args[1] && frozen(args[1]));
    if (name === "ball" && !isNeverPositive(opposite(asIndexFunction(args[1])))) {
      refuse("wrong-argument", "the radius is negative for some value of a continuous index");
    }
    const set: MovingSet = { kind: "moving", name, args, has: (point) => has(ground, set, point) };
    return set;
  };
}

function frozen(value: Value): Value {
  if (isArray(value)) return value.map(frozen);
  return isIndexed(value) ? 1 : value;
}

function has(ground: Ground, { name, args: [first, second] }: MovingSet, point: Value): Truth {
  if (name === "polytope") return compare(ground, multiply(ground, first, point), "<=", second);
  if (name !== "ball") outsideRules(`this tests membership of a \`${name}\` that moves`);
  const offset = entrywise(ground, [point, first], (pair) => sum(ground, pair, [1, -1]));
  return compare(ground, norm(ground, leavesOf(ground, offset).map(asScalar), 2), "<=", second);
}
