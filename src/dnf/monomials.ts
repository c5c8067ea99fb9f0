// Products, quotients and powers of one another, read as one product of powers. The graph holds such
// a term two factors at a time, which hides what the whole is: x²/y is convex, and no quotient is.
import type { CurveShape } from "../convex/function.js";
import { unitForm, type Affine } from "../model/affine.js";
import { Box } from "./box.js";
import type { Curve, DisjunctiveProgram } from "./program.js";

/** factor · Π |base|^exponent, wherever no divisor in it is zero. */
export interface Monomial {
  readonly factor: number;
  /** Equal bases are the same object. */
  readonly powers: ReadonlyMap<Affine, number>;
  /** The curves that it is made of. */
  readonly parts: readonly Curve[];
}

/** For a function that is a product of powers of its arguments, up to its sign. */
export function exponentsOf(shape: CurveShape): number[] | undefined {
  if (shape.kind === "power") return [shape.exponent];
  if (shape.kind === "square") return [2];
  if (shape.kind === "negativeSqrt") return [0.5];
  if (shape.kind === "product") return [1, 1];
  return shape.kind === "quotient" ? [1, -1] : undefined;
}

/** A longer chain of curves starts a new monomial, which keeps the reading linear in the graph. */
const MOST_PARTS = 64;

export class Monomials {
  readonly box: Box;
  private readonly curves: ReadonlyMap<number, Curve>;
  private readonly bases = new Map<string, Affine>();
  private readonly known = new Map<Curve, Monomial | undefined>();

  constructor({ columns, curves }: DisjunctiveProgram) {
    this.box = new Box(columns);
    this.curves = new Map(curves.map((curve) => [curve.column, curve]));
    // Inner curves have the earlier columns, so that the reading does not recurse far.
    for (const curve of curves.toSorted((a, b) => a.column - b.column)) this.of(curve);
  }

  /** The curve that a form is a multiple of. */
  curveIn({ indices, constant }: Affine): Curve | undefined {
    return indices.length === 1 && constant === 0 ? this.curves.get(indices[0]) : undefined;
  }

  /** Undefined if it is another function, or a factor may change its sign. */
  of(curve: Curve): Monomial | undefined {
    if (!this.known.has(curve)) this.known.set(curve, this.read(curve));
    return this.known.get(curve);
  }

  /** With `isEven`, only the absolute value of the form is asked for. */
  ofForm(form: Affine, isEven = false): Monomial | undefined {
    const curve = this.curveIn(form);
    const inner = curve && this.of(curve);
    const isBare = form.indices.length === 1 && form.constant === 0;
    const lead = isBare ? form.coefficients[0] : 1;
    if (inner && inner.parts.length < MOST_PARTS) return { ...inner, factor: lead * inner.factor };
    const base = isBare ? unitForm(form.indices[0]) : form;
    const { lower, upper } = this.box.rangeOf(base);
    const sign = lower >= 0 || isEven ? 1 : upper <= 0 ? -1 : 0;
    if (sign === 0) return undefined;
    const key = `${base.indices} ${base.coefficients} ${base.constant}`;
    if (!this.bases.has(key)) this.bases.set(key, base);
    return { factor: sign * lead, powers: new Map([[this.bases.get(key)!, 1]]), parts: [] };
  }

  /** Whether the bases, and so all the parts, stay above zero. */
  isPositive({ powers }: Monomial): boolean {
    return [...powers.keys()].every((base) => this.box.rangeOf(base).lower > 0);
  }

  private read(curve: Curve): Monomial | undefined {
    const exponents = exponentsOf(curve.shape);
    if (!exponents) return undefined;
    const [powers, parts] = [new Map<Affine, number>(), [curve]];
    let factor = curve.shape.kind === "negativeSqrt" ? -1 : 1;
    for (const [k, exponent] of exponents.entries()) {
      const inner = this.ofForm(curve.arguments[k], exponent % 2 === 0);
      if (!inner || (exponent < 0 && !this.isPositive(inner))) return undefined;
      factor *= inner.factor ** exponent;
      parts.push(...inner.parts);
      for (const [base, power] of inner.powers) {
        const sum = (powers.get(base) ?? 0) + power * exponent;
        if (sum === 0) powers.delete(base);
        else powers.set(base, sum);
      }
    }
    return Number.isFinite(factor) && factor !== 0 ? { factor, powers, parts } : undefined;
  }
}
