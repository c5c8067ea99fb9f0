// The hull of a disjunct that limits a curve t = f(z) holds the perspective of that curve on the
// disjunct's own copies, t_k = y f(z_k / y). That has no value at y = 0, so it is written as Furman,
// Sawaya and Grossmann do, about a point z° at which f has one:
//
//     t_k = λ f((z_k + ε (1 − y) z°) / λ) − ε (1 − y) f(z°),   λ = (1 − ε) y + ε.
//
// This is convex where f is, and exact at y = 0 and y = 1 whatever ε is. A norm is its own perspective.
import { leastArgument, valueOf } from "../../convex/evaluate.js";
import { isConvex } from "../../convex/function.js";
import type { Curve } from "../../dnf/program.js";
import { unitForm, type Linear } from "../../model/affine.js";
import { sumOf, type MilpBuilder } from "../builder.js";
import { limitUnder, type Analysis, type RestrictedChoice } from "../ceilings/restriction.js";
import { apply, expressionOf, type Formula } from "../expression.js";
import { truthOf, type Literal } from "../milp.js";

/** Smaller is nearer to the hull in between, and harder on a solver's arithmetic. */
const EPSILON = 1e-4;

/** Decides which curves are stated inside disjuncts, and which for the whole program. */
export class HullCurves {
  /** Those whose copies are zero when their disjunct is off, since all their columns are bounded. */
  private readonly byColumn = new Map<number, Curve>();
  private readonly claimed = new Set<Curve>();

  constructor(private readonly analysis: Analysis) {
    const { program, box } = analysis;
    const isBounded = (j: number): boolean => box.upper[j] - box.lower[j] < Infinity;
    for (const curve of program.curves) {
      const columns = [curve.column, ...curve.arguments.flatMap(({ indices }) => indices)];
      if (isConvex(curve.shape) && columns.every(isBounded)) this.byColumn.set(curve.column, curve);
    }
  }

  /** For each disjunct, the curves whose values it limits. */
  claim({ disjuncts, restrictions }: RestrictedChoice): Curve[][] {
    if (this.byColumn.size === 0) return [];
    return disjuncts.map((_, disjunct) => {
      const limited = restrictions.filter((restriction) => limitUnder(restriction, disjunct));
      const columns = new Set(limited.flatMap(({ form }) => form.indices));
      const curves = [...columns].flatMap((column) => this.byColumn.get(column) ?? []);
      for (const curve of curves) this.claimed.add(curve);
      return curves;
    });
  }

  /** Those that no disjunct has claimed, or whose value is also used outside the disjuncts. */
  shared(): Curve[] {
    const { curves, rows, objective } = this.analysis.program;
    if (curves.length === 0) return [];
    const forms = [objective, ...rows, ...curves.flatMap((curve) => curve.arguments)];
    const used = new Set(forms.flatMap(({ indices }) => indices));
    return curves.filter((curve) => !this.claimed.has(curve) || used.has(curve.column));
  }
}

export function addCurveInPerspective(
  curve: Curve,
  copyOf: ReadonlyMap<number, number>,
  selector: Literal,
  builder: MilpBuilder,
): void {
  const formula = curve.shape as Formula;
  const [on, off] = [selector.value, 1 - selector.value].map((value) =>
    truthOf({ ...selector, value: value as 0 | 1 }),
  );
  const copied = ({ indices, coefficients }: Linear): Linear => ({
    indices: indices.map((column) => copyOf.get(column)!),
    coefficients,
  });
  const operands = curve.arguments.map((form) =>
    sumOf([
      [copied(form), 1],
      [on, form.constant],
    ]),
  );
  const value = unitForm(copyOf.get(curve.column)!);
  if (formula.kind === "norm")
    return builder.addCurve(curve, value, expressionOf(formula, operands));

  const centre = leastArgument(formula) === 0 ? 1 : 0;
  const weight = sumOf([[on, 1 - EPSILON]], EPSILON);
  const moved = sumOf([
    [operands[0], 1],
    [off, EPSILON * centre],
  ]);
  const raised = sumOf([
    [value, 1],
    [off, EPSILON * valueOf(curve.shape, [centre])],
  ]);
  const scaled = expressionOf(formula, [apply("quotient", moved, weight)]);
  builder.addCurve(curve, raised, apply("product", weight, scaled));
}
