// Products, quotients and powers of forms. They are brought to a normal form, so that equal terms
// are one quantity: the search bounds each quantity on its own, and cannot see two of them cancel.
import { scale, shift, unitForm, type Affine } from "../affine.js";
import type { Curved } from "../model.js";
import { checked } from "./combiner.js";
import { notCertifiable } from "./exact.js";
import type { Ground } from "./ground.js";

/** Multiplying out a constant larger than this, or two with a larger product, would cancel digits. */
const LARGEST_SHIFT = 1e3;
const LARGEST_SHIFT_PRODUCT = 1e2;
/** Forms are proportional if they are so to within the rounding of their coefficients. */
const ROUNDING = 4 * Number.EPSILON;

/** factor · base^exponent */
interface Power {
  readonly factor: number;
  readonly base: Affine;
  readonly exponent: number;
}

export function productOfForms(ground: Ground, left: Affine, right: Affine): number | Affine {
  // Even one that comes out linear, as the square of a binary does, is worked out in doubles.
  if (ground.exact) notCertifiable("a product of variables");
  const merged = mergedProduct(ground, left, right);
  if (merged !== undefined) return merged;
  const [leftShift, rightShift] = [left, right].map(shiftOf);
  const isShort = Math.min(left.indices.length, right.indices.length) === 1;
  const isTame =
    Math.max(leftShift, rightShift) <= LARGEST_SHIFT &&
    leftShift * rightShift <= LARGEST_SHIFT_PRODUCT;
  // The product of two sums is kept whole: it then takes splits in two dimensions only.
  if (!isShort || !isTame) return plainProduct(ground, left, right);
  const terms: (number | Affine)[] = [right, shift(left, -left.constant)];
  const factors = [left.constant, right.constant];
  left.indices.forEach((i, k) => {
    right.indices.forEach((j, l) => {
      const [first, second] = [unitForm(i), unitForm(j)];
      terms.push(mergedProduct(ground, first, second) ?? plainProduct(ground, first, second));
      factors.push(checked(left.coefficients[k] * right.coefficients[l], false));
    });
  });
  return ground.combine(terms, factors);
}

export function quotientOfForms(ground: Ground, left: Affine, right: Affine): number | Affine {
  const [top, bottom] = [left, right].map(leadOf);
  const divisor = scale(right, 1 / bottom);
  const unit =
    left.indices.length === 0
      ? ground.curve({ kind: "power", exponent: -1 }, [divisor])
      : ground.curve({ kind: "quotient" }, [scale(left, 1 / top), divisor]);
  const factor = left.indices.length === 0 ? left.constant : top;
  return ground.combine([unit], [checked(factor / bottom, false)]);
}

export function powerOfForm(ground: Ground, base: Affine, exponent: number): Affine {
  if (exponent > 0 && isBinary(ground, base)) return base;
  return ground.curve(exponent === 2 ? { kind: "square" } : { kind: "power", exponent }, [base]);
}

function isBinary(ground: Ground, form: Affine): boolean {
  const quantity = ground.soleQuantity(form);
  if (quantity?.kind !== "variable") return quantity?.kind === "indicator";
  return quantity.integer && quantity.lower >= 0 && quantity.upper <= 1;
}

/** The form's constant, in units of its largest coefficient. */
function shiftOf({ coefficients, constant }: Affine): number {
  return Math.abs(constant) / coefficients.reduce((most, a) => Math.max(most, Math.abs(a)), 0);
}

/** The factor to take out of a form of one term. */
function leadOf({ coefficients, constant }: Affine): number {
  return coefficients.length === 1 && constant === 0 ? coefficients[0] : 1;
}

function plainProduct(ground: Ground, left: Affine, right: Affine): number | Affine {
  const factors = [left, right].map((form) => {
    const lead = leadOf(form);
    return lead === 1 ? form : unitForm(form.indices[0]);
  });
  factors.sort((first, second) => first.indices[0] - second.indices[0]);
  const unit = ground.curve({ kind: "product" }, factors);
  return ground.combine([unit], [checked(leadOf(left) * leadOf(right), false)]);
}

/** A product of two functions of one argument, as one function of it. */
function mergedProduct(ground: Ground, left: Affine, right: Affine): number | Affine | undefined {
  const [first, second] = [asPower(ground, left), asPower(ground, right)];
  return (
    productOfPowers(ground, first, second) ??
    productOfPowers(ground, second, first) ??
    timesLogarithm(ground, left, right) ??
    timesLogarithm(ground, right, left)
  );
}

/** Exponents are added only where that keeps the domain. */
function productOfPowers(ground: Ground, first: Power, second: Power): number | Affine | undefined {
  const ratio = ratioOf(first.base, second.base);
  const exponent = first.exponent + second.exponent;
  if (ratio === undefined || first.exponent * second.exponent < 0) return undefined;
  if (!Number.isInteger(first.exponent) && (ratio < 0 || Number.isInteger(exponent))) return;
  const lead = Number.isInteger(exponent) ? leadOf(second.base) : 1;
  const base = lead === 1 ? second.base : unitForm(second.base.indices[0]);
  const factor = first.factor * second.factor * ratio ** first.exponent * lead ** exponent;
  return ground.combine([powerOfForm(ground, base, exponent)], [checked(factor, false)]);
}

/** z·log(z) is convex and has a value at 0, and neither shows in its factors. */
function timesLogarithm(ground: Ground, left: Affine, right: Affine): number | Affine | undefined {
  const curve = curveIn(ground, right);
  const ratio = curve?.shape.kind === "negativeLog" && ratioOf(left, curve.arguments[0]);
  if (!ratio) return undefined;
  const unit = ground.curve({ kind: "entropy" }, curve.arguments);
  return ground.combine([unit], [-ratio * right.coefficients[0]]);
}

/** The curve that the form is a multiple of. */
function curveIn(ground: Ground, { indices, constant }: Affine): Curved | undefined {
  const quantity = ground.quantities[indices[0]];
  return indices.length === 1 && constant === 0 && quantity.kind === "curved"
    ? quantity
    : undefined;
}

function asPower(ground: Ground, form: Affine): Power {
  const curve = curveIn(ground, form);
  if (!curve) return { factor: 1, base: form, exponent: 1 };
  const [{ shape }, [base], [factor]] = [curve, curve.arguments, form.coefficients];
  if (shape.kind === "square") return { factor, base, exponent: 2 };
  if (shape.kind === "power") return { factor, base, exponent: shape.exponent };
  if (shape.kind === "negativeSqrt") return { factor: -factor, base, exponent: 0.5 };
  return { factor: 1, base: form, exponent: 1 };
}

/** The k with left = k · right, if there is one. */
function ratioOf(left: Affine, right: Affine): number | undefined {
  if (left.indices.length !== right.indices.length) return undefined;
  const ratio = left.coefficients[0] / right.coefficients[0];
  const fits = (a: number, b: number): boolean => Math.abs(a - ratio * b) <= ROUNDING * Math.abs(a);
  const isProportional =
    fits(left.constant, right.constant) &&
    left.indices.every(
      (index, k) => index === right.indices[k] && fits(left.coefficients[k], right.coefficients[k]),
    );
  return isProportional ? ratio : undefined;
}
