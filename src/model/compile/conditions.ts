import type {
  Comparison,
  Expression,
  Logical,
  Membership,
  Not,
  Quantifier,
} from "../../syntax/ast.js";
import { asTruth, compare, connect, equivalent, not } from "../ground/logic.js";
import { isMember } from "../ground/membership.js";
import { quantify } from "../ground/quantify.js";
import type { Truth, Value } from "../ground/value.js";
import { compileBinders, defineIndices } from "./binders.js";
import type { Context } from "./context.js";
import { compile, compileAs, compileSet } from "./expressions.js";
import type { Evaluator, Scope } from "./scope.js";
import { comparedWith } from "./unmatched.js";

export function compileTruth(context: Context, scope: Scope, node: Expression): Evaluator<Truth> {
  return compileAs(context, scope, node, (value) => asTruth(context.ground, value));
}

export function compileCondition(
  context: Context,
  scope: Scope,
  node: Comparison | Membership | Not | Logical | Quantifier,
): Evaluator<Truth> {
  const { ground } = context;
  switch (node.kind) {
    case "comparison":
      return compileComparison(context, scope, node);
    case "membership": {
      const element = compile(context, scope, node.element);
      const set = compileSet(context, scope, node.set);
      return () => isMember(ground, element(), set());
    }
    case "not": {
      const operand = compileTruth(context, scope, node.operand);
      return () => not(ground, operand());
    }
    case "logical":
      return compileLogical(context, scope, node);
    case "quantifier":
      return compileQuantifier(context, scope, node);
  }
}

function compileComparison(context: Context, scope: Scope, node: Comparison): Evaluator<Truth> {
  const { ground } = context;
  const { operators } = node;
  const sides = node.operands.map((operand, k) => {
    const [side, other] = [compile(context, scope, operand), node.operands[1 - k]];
    return other?.kind === "text" && operand.kind !== "text"
      ? comparedWith(context, other, side)
      : side;
  });
  const isRow = context.rows.has(node);
  const link = (left: Value, k: number, right: Value): Truth =>
    compare(ground, left, operators[k], right, isRow && ground.keepsEmptyRows);
  if (sides.length === 2) return () => link(sides[0](), 0, sides[1]());
  return () => {
    const values = sides.map((side) => side());
    const links = operators.map((_, k) => link(values[k], k, values[k + 1]));
    return connect(ground, "and", links);
  };
}

/** A constant operand that decides the result guards the later ones: `i = 1 or x[i - 1] <= 3`. */
function compileLogical(context: Context, scope: Scope, node: Logical): Evaluator<Truth> {
  const { ground } = context;
  const { operator } = node;
  const operands = node.operands.map((operand) => compileTruth(context, scope, operand));
  const [left, right] = operands;
  if (operator === "<=>") return () => equivalent(ground, left(), right());
  if (operator === "xor") return () => equivalent(ground, left(), not(ground, right()));
  if (operator === "=>") operands[0] = () => not(ground, left());
  const kind = operator === "and" ? "and" : "or";
  return () => {
    const truths: Truth[] = [];
    for (const operand of operands) {
      const truth = operand();
      if (truth === (kind === "or")) return truth;
      truths.push(truth);
    }
    return connect(ground, kind, truths);
  };
}

function compileQuantifier(context: Context, scope: Scope, node: Quantifier): Evaluator<Truth> {
  const { ground } = context;
  const { quantifier } = node;
  const indices = defineIndices(node.binders, node.span);
  const binders = compileBinders(context, scope, node.binders, indices);
  const body = binders.within((inner) => compileTruth(context, inner, node.body));
  return () => {
    const truths = ground.budget.collect<Truth>((add) =>
      binders.forEach((continua) => add(quantify(body(), quantifier, continua))),
    );
    return connect(ground, quantifier === "forall" ? "and" : "or", truths);
  };
}
