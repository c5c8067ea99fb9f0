// Big-M with each ceiling lowered to the largest value that its form takes, by LP, over the shared
// rows and any one of the other disjuncts.
import { Pace, type Patience } from "../../dnf/pace.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { analyse } from "../ceilings/analyse.js";
import { lowerCeilingsByLp } from "../ceilings/by-lp.js";
import { NEARBY_ROWS, RowIndex } from "../ceilings/local-lp.js";
import type { Analysis } from "../ceilings/restriction.js";
import type { Choice } from "../choice.js";
import { withCeilings } from "./bigm.js";
import type { Formulated } from "./formulation.js";

export function bigMByLp(
  program: DisjunctiveProgram,
  choices: readonly Choice[],
  patience: Patience,
): Promise<Formulated> {
  return withLpCeilings(analyse(program, choices), patience);
}

async function withLpCeilings(analysis: Analysis, patience: Patience): Promise<Formulated> {
  const index = new RowIndex(analysis.program.rows, analysis.box);
  const pace = new Pace(patience);
  for (const choice of analysis.choices) {
    if (!(await pace.mayGoOn())) break;
    const lp = index.around(choice.disjuncts.flat(), NEARBY_ROWS);
    lowerCeilingsByLp(choice, choice.restrictions, lp);
  }
  return withCeilings(analysis);
}
