// With a selector y_k for each disjunct, the limits f(x) <= u_k that the disjuncts set on one form
// become the single row
//
//     f(x) + Σ M_k y_k <= C,   M_k = C − u_k,
//
// where the ceiling C bounds f under every disjunct. For one limit that is f(x) <= u + M (1 − y).
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { scale, shift, type Affine } from "../../model/affine.js";
import { MilpBuilder, sumOf, type Term } from "../builder.js";
import { analyse } from "../ceilings/analyse.js";
import type { Analysis } from "../ceilings/restriction.js";
import { addSelectors, type Choice } from "../choice.js";
import { truthOf } from "../milp.js";
import type { BigM, Formulated } from "./formulation.js";
import { addSharedRowsWithSlacks } from "./slacks.js";

export function bigM(program: DisjunctiveProgram, choices: readonly Choice[]): Formulated {
  return withCeilings(analyse(program, choices));
}

export function withCeilings(analysis: Analysis): Formulated {
  const builder = new MilpBuilder(analysis.program);
  const formsBySlack = addSharedRowsWithSlacks(analysis, builder);
  const bigMs: BigM[] = [];
  for (const choice of analysis.choices) {
    const switches = switchesOf(choice, builder);
    for (const restriction of choice.restrictions) {
      const { variable, form, side, ceiling } = restriction;
      const limits = restriction.limits.filter(({ disjunct }) => switches[disjunct]);
      if (limits.length === 0) continue;
      const terms: Term[] = [[formsBySlack.get(variable) ?? form, 1]];
      for (const limit of limits) {
        const value = ceiling - limit.value;
        if (value === 0) continue;
        terms.push([switches[limit.disjunct]!, side * value]);
        bigMs.push({ value, restriction, limit });
      }
      const excess = sumOf(terms, -side * ceiling);
      // A slack's row reads better with the slack positive.
      if (excess.coefficients[0] < 0 && side < 0)
        builder.constrain(scale(excess, -1), 1, limits[0].origin);
      else builder.constrain(excess, side, limits[0].origin);
    }
  }
  return { milp: builder.finish(), bigMs };
}

/**
 * For each disjunct, a form that is 1 where it must hold and at most 0 elsewhere. In "one of these
 * literals, or else these rows", the literals switch the rows off themselves and need no selector.
 */
function switchesOf(choice: Choice, builder: MilpBuilder): (Affine | undefined)[] {
  const { literalCount, disjuncts } = choice;
  if (literalCount && disjuncts.length === 2) return [undefined, shift(scale(literalCount, -1), 1)];
  return addSelectors(choice, builder).map(truthOf);
}
