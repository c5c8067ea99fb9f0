// Big-M with each ceiling lowered to the largest value that its form takes, by LP, over the shared
// rows and any one of the other disjuncts.
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { analyse } from "../ceilings/analyse.js";
import { lowerCeilingsByLp } from "../ceilings/by-lp.js";
import { NEARBY_ROWS, RowIndex } from "../ceilings/local-lp.js";
import type { Choice } from "../choice.js";
import { withCeilings } from "./bigm.js";
import type { Formulated, Patience } from "./formulation.js";

/** An abort can only be noticed between tasks of the event loop. */
const MILLISECONDS_PER_TASK = 50;

export async function bigMByLp(
  program: DisjunctiveProgram,
  choices: readonly Choice[],
  { deadline, signal }: Patience,
): Promise<Formulated> {
  const analysis = analyse(program, choices);
  const index = new RowIndex(program.rows, analysis.box);
  let taskStarted = performance.now();
  for (const choice of analysis.choices) {
    if (performance.now() - taskStarted > MILLISECONDS_PER_TASK) {
      await new Promise((resolve) => setTimeout(resolve));
      taskStarted = performance.now();
    }
    if (performance.now() >= deadline || signal?.aborted) break;
    const lp = index.around(choice.disjuncts.flat(), NEARBY_ROWS);
    lowerCeilingsByLp(choice, choice.restrictions, lp);
  }
  return withCeilings(analysis);
}
