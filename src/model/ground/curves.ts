import type { CurveShape, ElementaryName, Supremum } from "../../convex/function.js";
import { zeros } from "../../convex/vector.js";
import { constantForm, scale, type Affine } from "../affine.js";
import { checked } from "./combiner.js";
import { fixedContinuum } from "./continua.js";
import { irrational, type ExactNumbers } from "./exact.js";
import { refuse } from "./fault.js";
import type { Ground } from "./ground.js";
import { coordinate } from "./index-functions.js";
import { functionOf, indexedProduct, indexedSum, ofFunction, outsideRules } from "./indexed.js";
import { powerOfForm } from "./products.js";
import { absolute, extreme, negative, product, quotient, sum, toForm } from "./scalars.js";
import { ball, indexSetOf } from "./sets.js";
import { areLinear, isForm, isIndexed, isNumbers, numberText, type Scalar } from "./value.js";

type CurveKind = Exclude<CurveShape["kind"], Supremum["kind"] | "power">;
export type Elementary = Exclude<ElementaryName, "abs">;

function formsOf(name: string, scalars: readonly Scalar[]): Affine[] {
  if (!areLinear(scalars)) {
    outsideRules(`the argument of ${name} holds both variables and a continuous index`);
  }
  return scalars.map(toForm);
}

function curve(ground: Ground, kind: CurveKind, name: string, of: readonly Scalar[]): Affine {
  return ground.curve({ kind }, formsOf(name, of));
}

export function elementary(ground: Ground, name: Elementary, scalar: Scalar): Scalar {
  if (typeof scalar === "number") {
    const result = Math[name](scalar);
    if (Number.isNaN(result) || (name === "log" && scalar === 0)) {
      refuse("undefined-value", `${name}(${numberText(scalar)}) is undefined`);
    }
    if (ground.exact && Number.isFinite(scalar)) {
      if (name === "sqrt") return ground.exact.root(scalar);
      if (scalar !== (name === "log" ? 1 : 0)) irrational(`${name}(${scalar})`);
    }
    return checked(result, !Number.isFinite(scalar));
  }
  const argument = isIndexed(scalar) && functionOf(scalar);
  if (argument) return ofFunction({ kind: "call", name, argument });
  const call = (kind: CurveKind): Affine => curve(ground, kind, `\`${name}\``, [scalar]);
  if (name === "tan") return quotient(ground, call("sin"), call("cos"));
  if (name === "log") return negative(ground, call("negativeLog"));
  if (name !== "sqrt") return call(name);
  const entries = isForm(scalar) && entriesOfSquares(ground, scalar);
  return entries ? norm(ground, entries, 2) : negative(ground, call("negativeSqrt"));
}

/** The v for which the form is v·v, if it is a sum of squares. Its root is then a norm, and convex. */
function entriesOfSquares(ground: Ground, form: Affine): Affine[] | undefined {
  const entries: Affine[] = [];
  for (const [k, index] of form.indices.entries()) {
    const quantity = ground.quantities[index];
    if (quantity.kind !== "curved" || quantity.shape.kind !== "square") return undefined;
    if (form.coefficients[k] < 0) return undefined;
    entries.push(scale(quantity.arguments[0], Math.sqrt(form.coefficients[k])));
  }
  if (form.constant > 0) entries.push(constantForm(Math.sqrt(form.constant)));
  return form.constant < 0 ? undefined : entries;
}

export function power(ground: Ground, base: Scalar, exponent: Scalar): Scalar {
  if (typeof base === "number" && typeof exponent === "number")
    return numberPower(base, exponent, ground.exact);
  if (exponent === 0) return 1;
  if (exponent === 1) return base;
  const [left, right] = [functionOf(base), functionOf(exponent)];
  if (left && right) return ofFunction({ kind: "power", left, right });
  if (exponent === 2) return square(ground, base);
  if (exponent === 0.5) return elementary(ground, "sqrt", base);
  if (typeof exponent === "number") {
    if (!Number.isFinite(exponent)) refuse("undefined-value", "an exponent cannot be infinite");
    return powerOfForm(ground, formsOf("a power", [base])[0], exponent);
  }
  if (typeof base === "number" && base <= 0) {
    refuse("undefined-value", "a power whose exponent holds variables needs a positive base");
  }
  return elementary(ground, "exp", product(ground, elementary(ground, "log", base), exponent));
}

/** The square of a norm is the sum of the squares under it, and so no curve of a curve. */
function square(ground: Ground, base: Scalar): Scalar {
  const isBare = isForm(base) && base.indices.length === 1 && base.constant === 0;
  const quantity = isBare ? ground.quantities[base.indices[0]] : undefined;
  if (!isBare || quantity?.kind !== "curved" || quantity.shape.kind !== "norm") {
    return curve(ground, "square", "a square", [base]);
  }
  const entries = quantity.arguments.map((entry) => scale(entry, base.coefficients[0]));
  return sum(
    ground,
    entries.map((entry) =>
      entry.indices.length > 0 ? square(ground, entry) : entry.constant ** 2,
    ),
  );
}

function numberPower(base: number, exponent: number, exact?: ExactNumbers): number {
  if (base === 0 && exponent < 0) refuse("division-by-zero", "a negative power of zero");
  const result = base ** exponent;
  if (Number.isNaN(result)) {
    refuse("undefined-value", `(${numberText(base)})^${numberText(exponent)} is undefined`);
  }
  if (exact && Number.isFinite(base)) return exact.power(base, exponent);
  return checked(result, !Number.isFinite(base) || !Number.isFinite(exponent));
}

export function norm(ground: Ground, entries: readonly Scalar[], order: number): Scalar {
  const magnitudes = (): Scalar[] => entries.map((entry) => absolute(ground, entry));
  if (order === 1) return sum(ground, magnitudes());
  if (order === Infinity) {
    const bothSigns = entries.flatMap((entry) => [entry, negative(ground, entry)]);
    return entries.length === 0 ? 0 : extreme(ground, bothSigns, 1);
  }
  if (order !== 2) refuse("wrong-argument", `the order of a norm is 1, 2 or inf, not ${order}`);
  if (entries.length === 1) return magnitudes()[0];
  if (isNumbers(entries)) {
    if (ground.exact) return elementary(ground, "sqrt", ground.combine(entries, entries));
    const length = entries.reduce((soFar, entry) => Math.hypot(soFar, entry), 0);
    return checked(length, !entries.every(Number.isFinite));
  }
  if (areLinear(entries)) return curve(ground, "norm", "`norm`", entries);
  if (!entries.every(functionOf)) return indexedNorm(ground, entries);
  const squares = entries.map((entry) => power(ground, entry, 2));
  return elementary(ground, "sqrt", sum(ground, squares));
}

/** The norm of e is the largest v·e over the unit ball, and so one more max over a continuum. */
function indexedNorm(ground: Ground, entries: readonly Scalar[]): Scalar {
  const directions = fixedContinuum(indexSetOf(ground, ball(zeros(entries.length), 1))!);
  const terms = entries.map((entry, k) => indexedProduct(coordinate(directions, k), entry));
  return { ...indexedSum(terms), maximised: [directions] };
}
