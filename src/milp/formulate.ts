import { Box } from "../dnf/box.js";
import type { Patience } from "../dnf/pace.js";
import type { DisjunctiveProgram, Row } from "../dnf/program.js";
import type { Origin } from "../model/model.js";
import { fail } from "../syntax/diagnostic.js";
import { choiceOf, keepPace, type Choice } from "./choice.js";
import { hasFormula } from "./expression.js";
import { bigMByLp } from "./formulations/bigm-lp.js";
import { bigM } from "./formulations/bigm.js";
import type { Formulated, Formulation } from "./formulations/formulation.js";
import { hull } from "./formulations/hull.js";
import { indicator } from "./formulations/indicator.js";
import { pSplit } from "./formulations/psplit.js";
import { choicesWithoutM, withSwitched } from "./formulations/switched.js";
import { FORMULATIONS, type FormulationName, type MilpOptions } from "./options.js";

const FORMULATION_BY_NAME: Record<FormulationName, Formulation> = {
  bigm: bigM,
  "bigm-lp": bigMByLp,
  hull,
  indicator,
  psplit: pSplit,
};

export function requireLinear({ curves }: Pick<DisjunctiveProgram, "curves">): void {
  if (curves.length === 0) return;
  fail(
    "curved-in-milp",
    "this target takes only linear pieces, and this expression is curved",
    curves[0].origin.span,
    "approximate it by a polytope with --segments N, or use --target native" +
      (curves.every(hasFormula) ? ", --solver scip or a .nl file" : ""),
  );
}

function contradiction(origin: Origin): Row {
  return { indices: [], coefficients: [], lower: 1, upper: Infinity, origin };
}

/** The MILP's solutions, cut to the program's columns, are the program's. */
export function formulate(
  program: DisjunctiveProgram,
  { formulation = FORMULATIONS[0], parts }: MilpOptions = {},
  { deadline, signal }: Patience = { deadline: Infinity },
): Formulated | Promise<Formulated> {
  requireLinear({ curves: program.curves.filter((curve) => !hasFormula(curve)) });
  const rows = [...program.rows];
  // Readers of files reject bounds that cross, and fractional bounds on integers.
  const box = new Box(program.columns);
  const columns = program.columns.map((column, j) => {
    const [lower, upper] = [box.lower[j], box.upper[j]];
    if (lower <= upper && lower < Infinity && upper > -Infinity) {
      return column.integer ? { ...column, lower, upper } : column;
    }
    rows.push(contradiction(column.origin));
    return { ...column, lower: 0, upper: 0 };
  });
  const choices: Choice[] = [];
  for (const disjunction of program.disjunctions) {
    const choice = choiceOf(disjunction, choices.length + 1, columns);
    keepPace(choice);
    if (choice.disjuncts.length > 1) choices.push(choice);
    else for (const row of choice.disjuncts[0] ?? [contradiction(choice.origin)]) rows.push(row);
  }
  const tidied = { ...program, columns, rows };
  const switched = choicesWithoutM(tidied, choices);
  const others = choices.filter((choice) => !switched.has(choice));
  const formulated = FORMULATION_BY_NAME[formulation](tidied, others, { deadline, signal, parts });
  if (switched.size === 0) return formulated;
  return Promise.resolve(formulated).then((rest) => withSwitched(rest, tidied, switched));
}
