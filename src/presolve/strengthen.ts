import type { DisjunctiveProgram } from "../dnf/program.js";
import { stateClauses } from "./logic/clauses.js";
import { stateConditionals } from "./logic/conditionals.js";
import { Statement } from "./logic/statement.js";
import { linkHinges } from "./reductions/hinges.js";

/**
 * For a MILP, which states each disjunction by itself: adds the rows that follow only from several
 * of them together. The columns, the disjunctions and the solutions stay.
 */
export function strengthened(program: DisjunctiveProgram): DisjunctiveProgram {
  const statement = new Statement(program);
  stateConditionals(statement);
  stateClauses(statement);
  const { jointRows } = statement;
  const rows = [...program.rows, ...jointRows];
  return linkHinges(jointRows.length === 0 ? program : { ...program, rows });
}
