// A product of powers of positive bases is exp(Σ exponent · log(base)), which is convex in the
// logarithms. Where it only has to be small, it is restated so. All that is left to split is then
// the logarithm of each base, which the terms share, and a geometric program needs no split at all.
import { isBilinear } from "../../convex/function.js";
import { absolute, type Interval } from "../../convex/interval.js";
import { Monomials, type Monomial } from "../../dnf/monomials.js";
import type { Curve, DisjunctiveProgram } from "../../dnf/program.js";
import { addScaled, constantForm, scale, unitForm, type Affine } from "../../model/affine.js";
import type { Reduction } from "../reduction.js";
import { columnsInForms, inUnits, setValue, withoutIdleCurves } from "./curve-columns.js";

const LARGE_TERM = 1e4;

export const restateInLogarithms: Reduction = (program, { postsolve }) => {
  if (!program.curves.some(({ shape }) => isBilinear(shape))) return program;
  const monomials = new Monomials(program);
  const terms = chosenTerms(program, monomials);
  if (terms.size === 0) return program;

  const columns = [...program.columns];
  const logarithms = new Map<Affine, Curve>();
  const logarithmOf = (base: Affine, exponent: number, { origin }: Curve): Affine => {
    const inner = monomials.curveIn(base);
    if (inner?.shape.kind === "exp") return inner.arguments[0];
    const known = logarithms.get(base);
    const column = known?.column ?? columns.length;
    const free = { lower: -Infinity, upper: Infinity, integer: false };
    columns[column] ??= { name: `$logarithm${column}`, ...free, origin };
    const epigraph = exponent < 0 || !!known?.epigraph;
    const hypograph = exponent > 0 || !!known?.hypograph;
    const shape = { kind: "negativeLog" } as const;
    logarithms.set(base, { column, shape, arguments: [base], epigraph, hypograph, origin });
    return scale(unitForm(column), -1);
  };
  const units = new Map<number, number>();
  const restated = program.curves.map((curve): Curve => {
    const term = terms.get(curve);
    if (!term) return curve;
    const unit = Math.sign(term.factor) * unitOf(columns[curve.column]);
    units.set(curve.column, unit);
    const sum = [...term.powers].reduce(
      (form, [base, exponent]) => addScaled(form, logarithmOf(base, exponent, curve), exponent),
      constantForm(Math.log(term.factor / unit)),
    );
    return { ...curve, shape: { kind: "exp" }, arguments: [sum], epigraph: true, hypograph: false };
  });
  for (const curve of logarithms.values())
    postsolve.record({ forward: (point) => setValue(curve, point) });
  const parts = new Set([...terms.values()].flatMap((term) => term.parts.slice(1)));
  const curves = [...restated, ...logarithms.values()];
  const lean = withoutIdleCurves({ ...program, columns, curves }, postsolve, parts);
  return inUnits(lean, units, postsolve);
};

/** A power of two. The tangents of exp are as steep as it is high, so a large term is made smaller. */
function unitOf(range: Interval): number {
  const { lower, upper } = absolute(range);
  const size = Math.min(upper / LARGE_TERM, Math.sqrt(lower * upper));
  return size > 1 && size < Infinity ? 2 ** Math.floor(Math.log2(size)) : 1;
}

/** The outermost terms of several curves, and the simpler ones that need no further logarithm. */
function chosenTerms(program: DisjunctiveProgram, monomials: Monomials): Map<Curve, Monomial> {
  const others = program.curves.filter((curve) => !monomials.of(curve));
  const used = columnsInForms({ ...program, curves: others });
  const inner = new Set(program.curves.flatMap((each) => monomials.of(each)?.parts.slice(1) ?? []));
  const candidates = program.curves.flatMap((curve) => {
    const term = monomials.of(curve);
    if (!term || (inner.has(curve) && !used.has(curve.column))) return [];
    const mustBeLarge = term.factor > 0 ? curve.hypograph : curve.epigraph;
    return !mustBeLarge && monomials.isPositive(term) ? [[curve, term] as const] : [];
  });
  const long = candidates.filter(([, { parts, powers }]) => parts.length > 1 && powers.size > 1);
  const bases = new Set(long.flatMap(([, { powers }]) => [...powers.keys()]));
  const needsNoMore = ({ powers }: Monomial): boolean =>
    powers.size > 0 && [...powers.keys()].every((base) => bases.has(base));
  return new Map(candidates.filter(([, term]) => needsNoMore(term)));
}
