// Balas's convex hull. Each disjunct A_k x <= b_k gets its own copy x_k of the columns that the
// disjunction mentions, with
//
//     x = Σ x_k,   A_k x_k <= b_k y_k,   l y_k <= x_k <= u y_k.
//
// Where y_k = 0 and the box is unbounded, x_k may still be a ray. That is harmless once no such ray
// can raise a limited form, so each form that the box does not bound gets f(x_k) <= ceiling · y_k.
import type { Side } from "../../dnf/columns.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { unitForm, type Linear } from "../../model/affine.js";
import type { Origin } from "../../model/model.js";
import { MilpBuilder, sumOf, type Term } from "../builder.js";
import { analyse } from "../ceilings/analyse.js";
import {
  limitUnder,
  mostOver,
  sharedLimit,
  type Analysis,
  type RestrictedChoice,
} from "../ceilings/restriction.js";
import { addSelectors, type Choice } from "../choice.js";
import { truthOf, type Literal } from "../milp.js";
import type { BigM, Formulated } from "./formulation.js";
import { addCurveInPerspective, HullCurves } from "./perspective.js";

/** Repeating the shared rows in each disjunct is quadratic in their number. */
const MOST_DISJUNCTS_WITH_SHARED_ROWS = 16;
const SIDES = [-1, 1] as const;

/** The range of one form under one disjunct. */
interface Range {
  readonly form: Linear;
  readonly origin: Origin;
  lower: number;
  upper: number;
}

export function hull(program: DisjunctiveProgram, choices: readonly Choice[]): Formulated {
  const analysis = analyse(program, choices);
  const builder = new MilpBuilder(program);
  for (const row of program.rows) builder.addRow(row);
  const curves = new HullCurves(analysis);
  for (const choice of analysis.choices) addHull(choice, analysis, curves, builder);
  const bigMs = analysis.choices.flatMap((choice) => boundsAsBigMs(choice, analysis));
  return { milp: builder.finish(curves.shared()), bigMs };
}

function addHull(
  choice: RestrictedChoice,
  analysis: Analysis,
  curves: HullCurves,
  builder: MilpBuilder,
): void {
  const { number, origin } = choice;
  const curvesUnder = curves.claim(choice);
  const operands = curvesUnder.flat().flatMap((curve) => curve.arguments);
  const forms = [...choice.restrictions.map(({ form }) => form), ...operands];
  const columns = [...new Set(forms.flatMap(({ indices }) => indices))];
  const copies = addSelectors(choice, builder).map((selector, disjunct) => {
    const ranges = rangesUnder(choice, disjunct, columns, analysis);
    const copyOf = new Map<number, number>();
    for (const column of columns) {
      const { lower, upper } = ranges.get(column)!;
      const copy = builder.addColumn({
        name: `${analysis.program.columns[column].name}.or${number}_${disjunct + 1}`,
        lower: Math.min(lower, 0),
        upper: Math.max(upper, 0),
        integer: false,
        origin,
      });
      copyOf.set(column, copy);
    }
    for (const range of ranges.values()) addPerspective(range, copyOf, selector, builder);
    for (const curve of curvesUnder[disjunct] ?? [])
      addCurveInPerspective(curve, copyOf, selector, builder);
    return copyOf;
  });
  for (const column of columns) {
    const parts = copies.map((copyOf): Term => [unitForm(copyOf.get(column)!), -1]);
    builder.constrain(sumOf([[unitForm(column), 1], ...parts]), "both", origin, "sum");
  }
}

/** By the variables of the form table, so that a limit on one column merges with its bounds. */
function rangesUnder(
  { restrictions, disjuncts, origin }: RestrictedChoice,
  disjunct: number,
  columns: readonly number[],
  { table, box }: Analysis,
): Map<number, Range> {
  const ranges = new Map<number, Range>();
  const restrict = (variable: number, form: Linear, side: Side, limit: number): void => {
    const range = ranges.get(variable) ?? { form, origin, lower: -Infinity, upper: Infinity };
    ranges.set(variable, range);
    if (side === 1) range.upper = Math.min(range.upper, limit);
    else range.lower = Math.max(range.lower, -limit);
  };
  for (const column of columns) {
    for (const side of SIDES) {
      restrict(column, unitForm(column), side, sharedLimit(table, column, side));
    }
  }
  for (const restriction of restrictions) {
    const { variable, form, side, ceiling } = restriction;
    const limit = limitUnder(restriction, disjunct);
    if (limit) restrict(variable, form, side, limit.value);
    else if (mostOver(box, form, side) === Infinity) restrict(variable, form, side, ceiling);
    // With its convex half in each disjunct, a max-equation gets the hull of the whole equation.
    if (disjuncts.length > MOST_DISJUNCTS_WITH_SHARED_ROWS) continue;
    for (const end of SIDES) restrict(variable, form, end, sharedLimit(table, variable, end));
  }
  return ranges;
}

/** lower · y <= form(copy) <= upper · y. */
function addPerspective(
  { form, lower, upper, origin }: Range,
  copyOf: ReadonlyMap<number, number>,
  selector: Literal,
  builder: MilpBuilder,
): void {
  const copied = { ...form, indices: form.indices.map((column) => copyOf.get(column)!) };
  const add = (limit: number, side: Side | "both"): void => {
    const isBoundOfCopy = limit === 0 && form.indices.length === 1 && lower <= upper;
    if (!Number.isFinite(limit) || isBoundOfCopy) return;
    const excess = sumOf([
      [copied, 1],
      [truthOf(selector), -limit],
    ]);
    builder.constrain(excess, side, origin);
  };
  if (lower === upper) return add(upper, "both");
  add(lower, -1);
  add(upper, 1);
}

/** A copy is held to zero by its bound times a selector, which leaks as an M of that size does. */
function boundsAsBigMs(choice: RestrictedChoice, { box }: Analysis): BigM[] {
  return choice.restrictions.map((restriction) => {
    const { variable, form, side, limits } = restriction;
    const most = mostOver(box, form, side);
    const scaled: BigM["restriction"] =
      most < Infinity ? { variable, form, side, ceiling: most, source: "bounds" } : restriction;
    return { value: scaled.ceiling - limits[0].value, restriction: scaled, limit: limits[0] };
  });
}
