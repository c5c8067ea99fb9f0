// Logic gives an LP nothing until it is branched on. Where a few short rows are as tight as its
// convex hull, they are added, and the disjunctions that they state exactly go.
import { stateClauses } from "../logic/clauses.js";
import { stateConditionals } from "../logic/conditionals.js";
import { stateWithSelectors } from "../logic/selectors.js";
import { Statement } from "../logic/statement.js";
import type { Reduction } from "../reduction.js";

export const stateLogicAsRows: Reduction = (program, context) => {
  if (program.disjunctions.length === 0) return program;
  const statement = new Statement(program);
  stateConditionals(statement);
  stateClauses(statement);
  stateWithSelectors(statement, context);
  return statement.finish();
};
