// Which statements can change the outcome of which, as far as their text shows.
import type { Expression, Statement } from "../syntax/ast.js";
import type { Passage } from "../syntax/passages.js";
import { namesDeclaredBy } from "../syntax/walk.js";
import { namesBehind } from "./compile/names.js";

/** A passage depends on the last one before it that writes a name which it reads. */
export interface Footprint {
  readonly reads: readonly string[];
  readonly writes: readonly string[];
  /** It may affect names that it does not spell. */
  readonly isGlobal: boolean;
}

/** State that has no name in the model. */
const [ANYTHING, OBJECTIVE] = ["$anything", "$objective"];

export function footprintOf({ statements, names }: Passage): Footprint {
  const isGlobal = statements.some(hasGlobalEffect);
  const objective = statements.some(({ kind }) => kind === "objective") ? [OBJECTIVE] : [];
  const declared = statements.flatMap(namesDeclaredBy).map(({ name }) => name);
  return {
    reads: [...new Set([...names.flatMap(namesBehind), ...objective, ANYTHING])],
    writes: [...declared, ...objective, ...(isGlobal ? [ANYTHING] : [])],
    isGlobal,
  };
}

function hasGlobalEffect(statement: Statement): boolean {
  if (statement.kind === "forall") return statement.body.some(hasGlobalEffect);
  if (statement.kind === "constraint") return mayMakeIntegers(statement.condition);
  return statement.kind === "import";
}

/** `y in 0..1` makes an integer of the variable that `y` stands for; an interval or a box cannot. */
function mayMakeIntegers(condition: Expression): boolean {
  if (condition.kind === "quantifier") return mayMakeIntegers(condition.body);
  if (condition.kind !== "membership") return false;
  const { set } = condition;
  return (set.kind === "power" ? set.base : set).kind !== "array";
}
