// Where numbers enter a model whose constants are kept exact: its text and its data.
import type { Expression, Statement } from "../../syntax/ast.js";
import { childrenOf, expressionsOf } from "../../syntax/walk.js";
import type { ExactNumbers } from "../ground/exact.js";
import { placed } from "../ground/fault.js";
import type { Supplier } from "../supplier.js";
import type { Context } from "./context.js";

const NUMERAL = /[\d.]+(e[+-]?\d+)?/i;

/** A numeral counts with all its digits, also those that a double drops. */
export function admitNumerals(context: Context, statements: readonly Statement[]): void {
  const { exact } = context.ground;
  if (!exact) return;
  const visit = (node: Expression): void => {
    if (node.kind !== "number") return childrenOf(node).forEach(visit);
    const { source, start, end } = node.span;
    try {
      exact.admit(node.value, NUMERAL.exec(source.text.slice(start, end))![0]);
    } catch (thrown) {
      context.reportThrown(placed(thrown, node.span));
    }
  };
  for (const statement of statements) {
    expressionsOf(statement).forEach(visit);
    if (statement.kind === "forall") admitNumerals(context, statement.body);
  }
}

/** A number in the data counts as the shortest decimal that gives its double. */
export function admitting(exact: ExactNumbers, supplier: Supplier): Supplier {
  const admitted = <Given>(given: Given): Given => {
    if (typeof given === "number") exact.admit(given);
    else if (Array.isArray(given)) given.forEach(admitted);
    return given;
  };
  return {
    valueOf: (name) => admitted(supplier.valueOf(name)),
    entriesOf: (name, layout) => admitted(supplier.entriesOf(name, layout)),
    membersOf: (name, within) => admitted(supplier.membersOf(name, within)),
    finish: () => supplier.finish(),
  };
}
