import { programLines } from "../../dnf/print.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import { formulate } from "../../milp/formulate.js";
import type { Model, Origin } from "../../model/model.js";
import { strengthened } from "../../presolve/strengthen.js";
import { prepare } from "../../solve/prepare.js";
import { positionAt } from "../../syntax/source.js";
import type { Place } from "./place.js";

export type StageName = "dnf" | "bigm" | "hull";

export interface StageChoice {
  readonly name: StageName;
  readonly presolve: boolean;
}

export interface Stage {
  readonly text: string;
  /** For each line of the text, where it came from. */
  readonly places: readonly (Place | undefined)[];
  readonly size: Readonly<Record<"column" | "integer" | "row" | "disjunction", number>>;
}

const MOST_LINES = 20_000;

function placeOf({ span: { source, start, end } }: Origin): Place {
  const [first, last] = [start, end].map((offset) => positionAt(source, offset).line);
  return { file: source.name, first, last };
}

/** As `qlac compile` would write it. */
async function programAt(
  model: Model,
  { name, presolve }: StageChoice,
): Promise<DisjunctiveProgram> {
  const { program } = prepare(model, { presolves: presolve });
  if (name === "dnf") return program;
  const { milp } = await formulate(presolve ? strengthened(program) : program, {
    formulation: name,
  });
  return { ...program, ...milp, disjunctions: [] };
}

export async function stageOf(model: Model, choice: StageChoice): Promise<Stage> {
  const program = await programAt(model, choice);
  const { columns, rows, disjunctions } = program;
  const [texts, places]: [string[], (Place | undefined)[]] = [[], []];
  for (const { text, origin } of programLines(program)) {
    if (texts.length === MOST_LINES) {
      texts.push("# The rest is left out.");
      break;
    }
    // A key may hold a line end, which would put the lines out of step with their places.
    texts.push(text.replace(/[\r\n]/g, " "));
    places.push(origin && placeOf(origin));
  }
  const integer = columns.filter((column) => column.integer).length;
  return {
    text: texts.join("\n"),
    places,
    size: { column: columns.length, integer, row: rows.length, disjunction: disjunctions.length },
  };
}
