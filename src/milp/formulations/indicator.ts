// Each row of a disjunct becomes the indicator constraint "y_k = 1 implies the row". That needs no
// bounds, and leaves the choice between big-M and branching to the solver that reads the file.
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { fail } from "../../syntax/diagnostic.js";
import { MilpBuilder } from "../builder.js";
import { addSelectors, type Choice } from "../choice.js";
import type { Formulated } from "./formulation.js";

export function indicator(program: DisjunctiveProgram, choices: readonly Choice[]): Formulated {
  if (program.curves.length > 0) {
    const message =
      "the formulation `indicator` takes only linear pieces, and this expression is curved";
    fail(
      "curved-in-milp",
      message,
      program.curves[0].origin.span,
      "use another --formulation, or --segments N",
    );
  }
  const builder = new MilpBuilder(program);
  for (const row of program.rows) builder.addRow(row);
  for (const choice of choices) {
    addSelectors(choice, builder).forEach((when, disjunct) => {
      for (const row of choice.disjuncts[disjunct]) builder.addRow({ ...row, when });
    });
  }
  return { milp: builder.finish(), bigMs: [] };
}
