import { constantForm, type Affine } from "../affine.js";
import { checked } from "./combiner.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { constant } from "./index-functions.js";
import {
  functionOf,
  indexedExtreme,
  indexedProduct,
  indexedSum,
  lift,
  ofFunction,
  outsideRules,
  piecesFor,
} from "./indexed.js";
import { productOfForms, quotientOfForms } from "./products.js";
import { areLinear, isForm, isIndexed, isLinear, type Indexed, type Scalar } from "./value.js";

const QUOTIENT_STEPS = 20;

export function toForm(scalar: number | Affine): Affine {
  if (typeof scalar !== "number") return scalar;
  if (Number.isFinite(scalar)) return constantForm(scalar);
  return refuse("undefined-value", "a finite value is needed here, but this is infinite");
}

/** Σ factors[k] · terms[k] */
export function sum(ground: Ground, terms: readonly Scalar[], factors?: readonly number[]): Scalar {
  if (areLinear(terms)) return ground.combine(terms, factors);
  const scaled = terms.map((term, k) => product(ground, factors ? factors[k] : 1, term));
  const infinite = scaled.filter((term) => term === Infinity || term === -Infinity);
  if (infinite.length > 0) return sum(ground, infinite);
  ground.budget.keep(scaled);
  return indexedSum(scaled);
}

export function negative(ground: Ground, scalar: Scalar): Scalar {
  return typeof scalar === "number" ? 0 - scalar : product(ground, -1, scalar);
}

export function product(ground: Ground, left: Scalar, right: Scalar): Scalar {
  if (left === 1) return right;
  if (typeof left === "number" && isLinear(right)) return ground.combine([right], [left]);
  if (typeof right === "number" && isLinear(left)) return ground.combine([left], [right]);
  const leftWeight = functionOf(left);
  const weight = leftWeight ?? functionOf(right);
  if (weight) return indexedProduct(weight, leftWeight ? right : left);
  if (isForm(left) && isForm(right)) return productOfForms(ground, left, right);
  if (isForm(left)) return timesIndexed(ground, left, lift(right));
  if (isForm(right)) return timesIndexed(ground, right, lift(left));
  return outsideRules("both sides of this product hold variables and a continuous index");
}

/** The factor passes into the terms of a body that is affine for each fixed index. */
function timesIndexed(ground: Ground, factor: Affine, body: Indexed): Scalar {
  if (body.pieces.length > 1 || body.maximised.length > 0) {
    outsideRules("a `max` or `min` that depends on a continuous index is multiplied by a variable");
  }
  const [{ terms, offset }] = piecesFor(body, 1);
  return indexedSum([
    indexedProduct(offset, factor),
    ...terms.map(({ slope, form }) => indexedProduct(slope, productOfForms(ground, factor, form))),
  ]);
}

export function quotient(ground: Ground, left: Scalar, right: Scalar): Scalar {
  if (right === 0) refuse("division-by-zero", "division by zero");
  const divided = (dividend: number, divisor: number): number =>
    ground.exact?.divide(dividend, divisor) ?? dividend / divisor;
  if (typeof right === "number" && typeof left === "number") {
    return checked(divided(left, right), !Number.isFinite(left));
  }
  if (typeof right === "number" && isForm(left)) {
    ground.budget.spend(QUOTIENT_STEPS + left.indices.length);
    // Dividing, unlike multiplying by the reciprocal, keeps 49*x/49 integer-valued.
    const coefficients = left.coefficients.map((each) => checked(divided(each, right), false));
    const { indices } = left;
    return ground.combine([{ indices, coefficients, constant: divided(left.constant, right) }]);
  }
  if (typeof right === "number") return product(ground, checked(1 / right, false), left);
  if (isForm(right)) {
    return isLinear(left)
      ? quotientOfForms(ground, toForm(left), right)
      : product(ground, quotient(ground, 1, right), left);
  }
  const divisor = functionOf(right);
  if (!divisor) outsideRules("this divisor holds both variables and a continuous index");
  const dividend = functionOf(left);
  if (dividend) return ofFunction({ kind: "quotient", left: dividend, right: divisor });
  return indexedProduct({ kind: "quotient", left: constant(1), right: divisor }, left);
}

/** The max for sign 1 and the min for sign −1, of one or more scalars. */
export function extreme(ground: Ground, scalars: readonly Scalar[], sign: 1 | -1): Scalar {
  ground.budget.spend(scalars.length);
  let best = -sign * Infinity;
  const varying: Scalar[] = [];
  for (const scalar of scalars) {
    if (typeof scalar !== "number") varying.push(scalar);
    else if (sign * scalar > sign * best) best = scalar;
  }
  if (varying.length === 0 || best === sign * Infinity) return best;
  const candidates: readonly Scalar[] = Number.isFinite(best) ? [...varying, best] : varying;
  if (candidates.length === 1) return candidates[0];
  if (!areLinear(candidates)) return indexedExtreme(candidates, sign);
  const pieces = candidates.map((each) => toForm(sign === 1 ? each : ground.combine([each], [-1])));
  return product(ground, sign, ground.maximum(pieces));
}

export function absolute(ground: Ground, scalar: Scalar): Scalar {
  if (typeof scalar === "number") return Math.abs(scalar);
  const argument = isIndexed(scalar) && functionOf(scalar);
  if (argument) return ofFunction({ kind: "call", name: "abs", argument });
  return extreme(ground, [scalar, negative(ground, scalar)], 1);
}
