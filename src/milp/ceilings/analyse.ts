import { Box } from "../../dnf/box.js";
import { FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { keepPace, type Choice } from "../choice.js";
import { lowerCeilingsByIntervals } from "./interval.js";
import { restrictionsOf, type Analysis } from "./restriction.js";
import { requireFiniteCeilings } from "./unbounded.js";

/** Gives every restriction a finite ceiling: by intervals, and by LP only where those give none. */
export function analyse(program: DisjunctiveProgram, choices: readonly Choice[]): Analysis {
  const shared = { program, table: new FormTable(program), box: new Box(program.columns) };
  const analysis = {
    ...shared,
    choices: choices.map((choice) => {
      keepPace(choice);
      return { ...choice, restrictions: restrictionsOf(choice, shared) };
    }),
  };
  for (const choice of analysis.choices) {
    keepPace(choice);
    lowerCeilingsByIntervals(choice, analysis.box);
  }
  requireFiniteCeilings(analysis);
  return analysis;
}
