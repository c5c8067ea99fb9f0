// A value that depends on which of several conditions holds: `if` on variables, and `price[k]`.
// It is a new variable y, tied by the disjunction over the cases of (condition and y = value).
import type { Affine } from "../affine.js";
import { leafwise } from "./arrays.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { outsideRules } from "./indexed.js";
import { asClosed, asTruth, compare, connect, indicatorOf, not } from "./logic.js";
import { sum } from "./scalars.js";
import { areLinear, asScalar, isForm, isTruth, type Truth, type Value } from "./value.js";

export interface Case {
  readonly condition: Truth;
  readonly value: Value;
}

export function conditional(ground: Ground, test: Truth, then: Value, otherwise: Value): Value {
  return leafwise(ground, [then, otherwise], (values) => {
    if (values.some(isTruth)) return someCase(ground, [test, not(ground, test)], values);
    const branches = asLinear(values);
    // Branches that differ by a constant need only the 0 or 1 of the condition.
    const step = sum(ground, branches, [1, -1]);
    if (typeof step !== "number") return tied(ground, [test, not(ground, test)], branches);
    return sum(ground, [branches[1], indicatorOf(ground, test)], [1, step]);
  });
}

/** The conditions exclude each other, and one of them is made to hold. */
export function picked(ground: Ground, cases: readonly Case[]): Value {
  const conditions = cases.map(({ condition }) => condition);
  return leafwise(
    ground,
    cases.map(({ value }) => value),
    (values) => {
      if (!values.some(isTruth)) return tied(ground, conditions, asLinear(values));
      ground.define(asClosed(connect(ground, "or", conditions)));
      return someCase(ground, conditions, values);
    },
  );
}

function someCase(ground: Ground, conditions: readonly Truth[], values: readonly Value[]): Truth {
  const cases = conditions.map((condition, k) =>
    connect(ground, "and", [condition, asTruth(ground, values[k])]),
  );
  return connect(ground, "or", cases);
}

function asLinear(values: readonly Value[]): readonly (number | Affine)[] {
  if (values.some((value) => typeof value === "string")) {
    const hint = 'compare each text by itself, as in `exists i in I where name[i] = "a": k = i`';
    refuse("not-constant", "a text cannot depend on a variable", hint);
  }
  const scalars = values.map(asScalar);
  if (!areLinear(scalars)) outsideRules("a choice by variables depends on a continuous index");
  if (scalars.includes(Infinity) || scalars.includes(-Infinity)) {
    refuse("undefined-value", "a value that variables choose must be finite, but one is infinite");
  }
  return scalars;
}

function tied(
  ground: Ground,
  conditions: readonly Truth[],
  values: readonly (number | Affine)[],
): Affine {
  let [lower, upper, integer] = [Infinity, -Infinity, true];
  for (const value of values) {
    const [least, most] = rangeOf(ground, value);
    [lower, upper] = [Math.min(lower, least), Math.max(upper, most)];
    integer &&= isForm(value) ? ground.isIntegral(value) : Number.isInteger(value);
  }
  const tests = conditions.map(asClosed).filter((test) => typeof test !== "boolean");
  const chosen = ground.auxiliary("chosen", { lower, upper, integer }, [...tests, ...values]);
  const equations = values.map((value) => compare(ground, chosen, "=", value));
  ground.define(asClosed(someCase(ground, conditions, equations)));
  return chosen;
}

/** From the declared bounds. Presolve finds those of functions. */
function rangeOf(ground: Ground, value: number | Affine): [number, number] {
  if (!isForm(value)) return [value, value];
  const { indices, coefficients, constant } = value;
  const extreme = (sign: 1 | -1): number => {
    const ends = indices.map((index, k) => {
      const quantity = ground.quantities[index];
      const { lower, upper } = quantity.kind === "variable" ? quantity : UNBOUNDED;
      return sign * coefficients[k] > 0 ? upper : lower;
    });
    return ground.combine([...ends, constant], [...coefficients, 1]) as number;
  };
  return [extreme(-1), extreme(1)];
}

const UNBOUNDED = { lower: -Infinity, upper: Infinity };
