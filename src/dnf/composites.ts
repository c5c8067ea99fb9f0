// Functions that are convex or concave as a whole, where the curves that they are made of do not show it.
import { isConvex } from "../convex/function.js";
import { clamp, type Sign } from "../convex/interval.js";
import { SCALARS } from "../convex/scalar.js";
import { total, type Vector } from "../convex/vector.js";
import { unitForm, type Affine } from "../model/affine.js";
import { EXPONENT_ROUNDING } from "../numerics/curves.js";
import { Monomials } from "./monomials.js";
import type { Curve, DisjunctiveProgram } from "./program.js";

/** The value of an outer curve, as a function of forms further in. */
export interface Composite {
  /** 1 if it is convex, and −1 if it is concave. */
  readonly bend: Sign;
  readonly forms: readonly Affine[];
  /** Where each form's range starts, if the function is not to be asked below that; else −Infinity. */
  readonly least: Vector;
  at(z: Vector): { value: number; slopes: Vector };
}

export function compositesOf(program: DisjunctiveProgram): Map<Curve, Composite> {
  const composites = new Map<Curve, Composite>();
  const columns = new Set(program.curves.map(({ column }) => column));
  const outer = program.curves.filter((curve) =>
    curve.arguments.some(({ indices }) => indices.some((j) => columns.has(j))),
  );
  const monomials = outer.length > 0 ? new Monomials(program) : undefined;
  for (const curve of outer) {
    const found =
      productOfPowers(curve, monomials!) ??
      logOfExponentials(curve, monomials!) ??
      relativeEntropy(curve, monomials!);
    if (found && (found.bend > 0 ? curve.epigraph : curve.hypograph)) composites.set(curve, found);
  }
  const switches = switchesOf(program);
  for (const curve of switches.size > 0 ? program.curves : []) {
    const found = perspective(curve, program, switches);
    if (found) composites.set(curve, found);
  }
  return composites;
}

/** For a real column x >= 0, a binary b with x <= u·b. */
function switchesOf({ columns, rows }: DisjunctiveProgram): Map<number, number> {
  const switches = new Map<number, number>();
  for (const { indices, coefficients, lower, upper } of rows) {
    for (let k = 0; k < 2 && indices.length === 2; k++) {
      const [real, binary] = [columns[indices[k]], columns[indices[1 - k]]];
      const isOffAtZero = (coefficients[k] > 0 ? upper : lower) === 0;
      const isBinary = binary.integer && binary.lower === 0 && binary.upper === 1;
      if (isOffAtZero && isBinary && !real.integer && real.lower === 0)
        switches.set(indices[k], indices[1 - k]);
    }
  }
  return switches;
}

/** Where b = 0 makes x = 0, f(x) is also b·f(x/b) + (1 − b)·f(0), which is higher for a fractional b. */
function perspective(
  { shape, epigraph, arguments: [form] }: Curve,
  { columns }: DisjunctiveProgram,
  switches: ReadonlyMap<number, number>,
): Composite | undefined {
  if (!epigraph || !isConvex(shape) || shape.kind === "norm" || shape.kind === "supremum") return;
  const [[column], [rate]] = [form.indices, form.coefficients];
  const [binary, { value, slope }] = [switches.get(column), SCALARS[shape.kind]];
  const idle = value(form.constant);
  if (
    form.indices.length > 1 ||
    binary === undefined ||
    !Number.isFinite(idle + slope(form.constant))
  )
    return;
  const at: Composite["at"] = ([x, b]) => {
    const touching = clamp(x / b || 0, columns[column]);
    const z = rate * touching + form.constant;
    const slopes = [rate * slope(z), value(z) - rate * slope(z) * touching - idle];
    return { value: idle + slopes[0] * x + slopes[1] * b, slopes };
  };
  return {
    bend: 1,
    forms: [unitForm(column), unitForm(binary)],
    least: [-Infinity, -Infinity],
    at,
  };
}

/**
 * Π z^a is convex if no exponent is positive, or only one is and they add up to 1 or more. It is
 * concave if all are positive and add up to 1 or less.
 */
function productOfPowers(curve: Curve, monomials: Monomials): Composite | undefined {
  const monomial = monomials.of(curve);
  if (!monomial || monomial.parts.length < 2) return undefined;
  const { factor, powers } = monomial;
  const [forms, exponents] = [[...powers.keys()], [...powers.values()]];
  const [degree, rising] = [total(exponents), exponents.filter((a) => a > 0).length];
  const isCup = rising === 0 || (rising === 1 && degree >= 1 - EXPONENT_ROUNDING);
  const isCap = rising === forms.length && degree <= 1 + EXPONENT_ROUNDING;
  const lows = forms.map((form) => monomials.box.rangeOf(form).lower);
  // Only the rising base of a convex one may have either sign.
  const isFree = (k: number): boolean => isCup && exponents[k] > 0;
  if (!(isCup || isCap) || lows.some((low, k) => low < 0 && !isFree(k))) return undefined;
  const least = lows.map((low, k) => (isFree(k) ? -Infinity : low));
  const at: Composite["at"] = (z) => {
    const value = z.reduce((product, each, k) => product * Math.abs(each) ** exponents[k], factor);
    return { value, slopes: z.map((each, k) => (each === 0 ? 0 : (exponents[k] * value) / each)) };
  };
  return { bend: isCup === factor > 0 ? 1 : -1, forms, least, at };
}

/** −log(c + Σ w·exp(z)), with c >= 0 and w > 0. */
function logOfExponentials(curve: Curve, monomials: Monomials): Composite | undefined {
  if (curve.shape.kind !== "negativeLog") return undefined;
  const [{ indices, coefficients, constant }] = curve.arguments;
  const forms = indices.flatMap((j, k) => {
    const inner = monomials.curveIn(unitForm(j));
    return inner?.shape.kind === "exp" && coefficients[k] > 0 ? inner.arguments : [];
  });
  if (forms.length < indices.length || constant < 0) return undefined;
  const at: Composite["at"] = (z) => {
    const logs = [...z.map((each, k) => each + Math.log(coefficients[k])), Math.log(constant)];
    const top = Math.max(...logs);
    const shares = logs.map((each) => Math.exp(each - top));
    const sum = total(shares);
    return { value: -top - Math.log(sum), slopes: z.map((_, k) => -shares[k] / sum) };
  };
  return { bend: -1, forms, least: forms.map(() => -Infinity), at };
}

/** A multiple of x·log(c·(x/y)^p). For p > 0 that is convex. */
function relativeEntropy(curve: Curve, monomials: Monomials): Composite | undefined {
  const position = curve.arguments.findIndex(
    (form) => monomials.curveIn(form)?.shape.kind === "negativeLog",
  );
  if (curve.shape.kind !== "product" || position < 0) return undefined;
  const logarithm = curve.arguments[position];
  const left = monomials.ofForm(curve.arguments[1 - position]);
  const ratio = monomials.ofForm(monomials.curveIn(logarithm)!.arguments[0]);
  if (left?.parts.length !== 0 || ratio?.powers.size !== 2 || !(ratio.factor > 0)) return undefined;
  const [x] = left.powers.keys();
  const y = [...ratio.powers.keys()].find((base) => base !== x)!;
  const p = ratio.powers.get(x) ?? NaN;
  const least = [x, y].map((form) => monomials.box.rangeOf(form).lower);
  if (ratio.powers.get(y) !== -p || !(least[0] >= 0 && least[1] > 0)) return undefined;
  const weight = -left.factor * logarithm.coefficients[0];
  const at: Composite["at"] = ([top, bottom]) => {
    const log = Math.log(ratio.factor) + p * Math.log(top / bottom);
    const slopes = [weight * (log + p), (-weight * p * top) / bottom];
    return { value: top === 0 ? 0 : weight * top * log, slopes };
  };
  return { bend: weight * p > 0 ? 1 : -1, forms: [x, y], least, at };
}
