// A logarithm or a quotient has no bound near 0, so a row that limits one may have no M. A nonlinear
// program needs none: y · (f(x) − u) <= 0 says the same, though it relaxes poorly.
import { isConvex } from "../../convex/function.js";
import { rowOf } from "../../dnf/columns.js";
import type { DisjunctiveProgram, Row } from "../../dnf/program.js";
import { constantForm } from "../../model/affine.js";
import { MilpBuilder } from "../builder.js";
import { addSelectors, type Choice } from "../choice.js";
import { apply } from "../expression.js";
import { truthOf } from "../milp.js";
import type { Formulated } from "./formulation.js";

/** The choices that limit a curve on a side where its value has no bound. */
export function choicesWithoutM(
  { columns, curves }: DisjunctiveProgram,
  choices: readonly Choice[],
): Set<Choice> {
  const values = new Set(curves.map(({ column }) => column));
  const lacksM = ({ indices, coefficients, lower, upper }: Row): boolean =>
    indices.some((j, k) => {
      if (!values.has(j)) return false;
      const ends = [columns[j].lower, columns[j].upper].map((end) => end * coefficients[k]);
      return (
        (upper < Infinity && ends.includes(Infinity)) ||
        (lower > -Infinity && ends.includes(-Infinity))
      );
    });
  if (values.size === 0) return new Set();
  return new Set(choices.filter(({ disjuncts }) => disjuncts.flat().some(lacksM)));
}

/** Adds such choices to what a formulation has made of the others. */
export function withSwitched(
  { milp, bigMs }: Formulated,
  program: DisjunctiveProgram,
  choices: ReadonlySet<Choice>,
): Formulated {
  const builder = new MilpBuilder({ ...program, columns: milp.columns });
  const used = new Set<number>();
  for (const choice of choices) {
    addSelectors(choice, builder).forEach((selector, k) => {
      for (const { indices, coefficients, lower, upper, origin } of choice.disjuncts[k]) {
        for (const j of indices) used.add(j);
        for (const side of [-1, 1] as const) {
          const constant = -(side === 1 ? upper : lower);
          if (!Number.isFinite(constant)) continue;
          const nonlinear = apply("product", truthOf(selector), {
            indices,
            coefficients,
            constant,
          });
          builder.addRow({ ...rowOf(constantForm(0), side, origin), nonlinear });
        }
      }
    });
  }
  // The hull may have stated a convex curve inside its own disjuncts only.
  const stated = new Set(milp.rows.flatMap((row) => (row.role === "curve" ? row.indices : [])));
  const added = builder.finish(
    program.curves.filter(
      ({ column, shape }) => isConvex(shape) && used.has(column) && !stated.has(column),
    ),
  );
  const selections = [...(milp.selections ?? []), ...builder.selections];
  return { milp: { ...added, rows: [...milp.rows, ...added.rows], selections }, bigMs };
}
