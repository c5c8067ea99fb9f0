import type { DisjunctiveProgram } from "../dnf/program.js";
import { fail, note, type Diagnostic } from "../syntax/diagnostic.js";
import { explainBigMs, leakWarnings } from "./big-m-report.js";
import { extremeNumberWarnings } from "./extreme-numbers.js";
import { formulate, requireLinear } from "./formulate.js";
import type { Milp } from "./milp.js";
import {
  FILE_FORMATS,
  type FileFormat,
  type MilpFileOptions,
  type MilpOptions,
} from "./options.js";
import { writeLp } from "./writers/lp.js";
import { writeMathOptFormat } from "./writers/math-opt-format.js";
import { writeMps } from "./writers/mps.js";
import { writeNl } from "./writers/nl.js";

const WRITERS: Record<FileFormat, (milp: Milp) => string> = {
  lp: writeLp,
  mps: writeMps,
  json: writeMathOptFormat,
  nl: (milp) => writeNl(milp).text,
};

const NEGATED_OBJECTIVE = note(
  "mps-objective-negated",
  "MPS has no `maximize` that every solver reads, so the file minimises the negated objective",
  undefined,
  "negate the optimum that the solver reports, or write an LP file",
);

const INDICATOR_READERS = note(
  "indicator-readers",
  "only SCIP, CPLEX, Gurobi and Xpress read indicator constraints: CBC misreads them, and HiGHS and GLPK refuse them",
  undefined,
  "for those, use another --formulation",
);

export async function compileMilp(
  program: DisjunctiveProgram,
  { format = FILE_FORMATS[0], ...options }: MilpFileOptions,
): Promise<{ text: string; diagnostics: Diagnostic[] }> {
  if (format !== "nl") requireLinear(program);
  else if (options.formulation === "indicator") {
    fail("export-only", "a .nl file has no indicator constraints", undefined, "write an LP file");
  }
  const { milp, diagnostics } = await formulateAndReport(program, options);
  diagnostics.push(...extremeNumberWarnings(milp));
  if (format !== "json" && milp.rows.some(({ when }) => when)) diagnostics.push(INDICATOR_READERS);
  if (format === "mps" && program.sense === "maximize") diagnostics.push(NEGATED_OBJECTIVE);
  return { text: WRITERS[format](milp), diagnostics };
}

/** Apart from the writing, so that the records of the Ms are freed before the text is built. */
async function formulateAndReport(
  program: DisjunctiveProgram,
  options: MilpOptions,
): Promise<{ milp: Milp; diagnostics: Diagnostic[] }> {
  const formulated = await formulate(program, options);
  const notes = options.explainM ? explainBigMs(formulated) : [];
  return { milp: formulated.milp, diagnostics: [...notes, ...leakWarnings(formulated, "file")] };
}
