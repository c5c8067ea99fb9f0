// A solution of a `.nl` export has no names, and the order of its columns depends on the export.
import type { AmplSolution } from "../../milp/ampl-solution.js";
import { formulate } from "../../milp/formulate.js";
import { FORMULATIONS } from "../../milp/options.js";
import { writeNl } from "../../milp/writers/nl.js";
import type { Model } from "../../model/model.js";
import { strengthened } from "../../presolve/strengthen.js";
import { DiagnosticError } from "../../syntax/diagnostic.js";
import { prepare } from "../prepare.js";

/** The column at each position, in the first export that has the solution's size. */
export async function nlOrderFor(
  model: Model,
  { rowCount, values }: AmplSolution,
): Promise<readonly number[] | undefined> {
  for (const presolves of [true, false]) {
    const { program } = prepare(model, { presolves });
    const exported = presolves ? strengthened(program) : program;
    for (const formulation of FORMULATIONS.filter((name) => name !== "indicator")) {
      try {
        const { text, order } = writeNl((await formulate(exported, { formulation })).milp);
        const [, rows] = text.split("\n", 2)[1].trim().split(/\s+/).map(Number);
        if (order.length === values.length && rows === rowCount) return order;
      } catch (refusal) {
        if (!(refusal instanceof DiagnosticError)) throw refusal;
      }
    }
  }
  return undefined;
}
