import type { DisjunctiveProgram } from "../dnf/program.js";
import { note, type Diagnostic } from "../syntax/diagnostic.js";
import { explainBigMs, leakWarnings } from "./big-m-report.js";
import { formulate } from "./formulate.js";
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

const WRITERS: Record<FileFormat, (milp: Milp) => string> = {
  lp: writeLp,
  mps: writeMps,
  json: writeMathOptFormat,
};

const NEGATED_OBJECTIVE = note(
  "mps-objective-negated",
  "MPS has no `maximize` that every solver reads, so the file minimises the negated objective",
  undefined,
  "negate the optimum that the solver reports, or write an LP file",
);

export async function compileMilp(
  program: DisjunctiveProgram,
  { format = FILE_FORMATS[0], ...options }: MilpFileOptions,
): Promise<{ text: string; diagnostics: Diagnostic[] }> {
  const { milp, diagnostics } = await formulateAndReport(program, options);
  if (format === "mps" && program.sense === "maximize") diagnostics.push(NEGATED_OBJECTIVE);
  return { text: WRITERS[format](milp), diagnostics };
}

/** Apart from the writing, so that the records of the Ms are freed before the text is built. */
async function formulateAndReport(
  program: DisjunctiveProgram,
  { formulation, explainM }: MilpOptions,
): Promise<{ milp: Milp; diagnostics: Diagnostic[] }> {
  const formulated = await formulate(program, formulation);
  const notes = explainM ? explainBigMs(formulated) : [];
  return { milp: formulated.milp, diagnostics: [...notes, ...leakWarnings(formulated, "file")] };
}
