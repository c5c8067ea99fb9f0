// Resolves the names of an expression once, and gives a function that evaluates it. Faults of names
// are reported at once, also in code that never runs; faults of values are thrown when it does.
import type { Expression, Power, Product, Sum } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { entrywise, multiply } from "../ground/arrays.js";
import { power } from "../ground/curves.js";
import { placed } from "../ground/fault.js";
import { negative, quotient, sum } from "../ground/scalars.js";
import { asSet, listed } from "../ground/sets.js";
import {
  asCount,
  asScalar,
  asWhole,
  isArray,
  isNumbers,
  isSet,
  mismatch,
  type Scalar,
  type Value,
} from "../ground/value.js";
import { compileCall, compileComprehension } from "./calls.js";
import { compileCondition } from "./conditions.js";
import { FAULTY, type Context } from "./context.js";
import { compileName, constantly, indexing } from "./names.js";
import type { Evaluator, Scope } from "./scope.js";

/** Evaluation recurses this deep at most, counting binders and the functions that are called. */
const MAX_DEPTH = 500;

export function compile(context: Context, scope: Scope, node: Expression): Evaluator {
  if (node.kind === "number") return constantly(node.value);
  if (node.kind === "name" && !node.name.includes("_")) return compileName(context, scope, node);
  return compileAs(context, scope, node, unchanged);
}

function unchanged(value: Value): Value {
  return value;
}

/** A fault in the conversion is placed at the expression. */
export function compileAs<Result>(
  context: Context,
  scope: Scope,
  node: Expression,
  convert: (value: Value) => Result,
): Evaluator<Result> {
  const { span } = node;
  if (!reachDepth(context, context.depth + 1, span)) return FAULTY;
  const evaluate = context.deeper(1, () => compileBare(context, scope, node));
  const { budget } = context.ground;
  return () => {
    try {
      budget.spend(2);
      return convert(evaluate());
    } catch (thrown) {
      throw placed(thrown, span);
    }
  };
}

export function reachDepth(context: Context, depth: number, span: Span): boolean {
  if (depth <= MAX_DEPTH) {
    context.height = Math.max(context.height, depth);
    return true;
  }
  const message = `with its calls and binders, this is nested past the limit of ${MAX_DEPTH} levels`;
  context.reject("nesting-too-deep", message, span, "name inner parts with `let`");
  return false;
}

function compileBare(context: Context, scope: Scope, node: Expression): Evaluator {
  const { ground } = context;
  const compileAll = (nodes: readonly Expression[]): Evaluator[] =>
    nodes.map((each) => compile(context, scope, each));
  switch (node.kind) {
    case "number":
    case "boolean":
      return constantly(node.value);
    case "name":
      return compileName(context, scope, node);
    case "array":
    case "set": {
      const entries = compileAll(node.entries);
      const evaluate = (): Value[] =>
        ground.budget.collect((add) => entries.forEach((entry) => add(entry())));
      return node.kind === "array" ? evaluate : () => listed(ground, evaluate());
    }
    case "comprehension":
      return compileComprehension(context, scope, node);
    case "index":
      return indexing(compile(context, scope, node.target), compileAll(node.indices));
    case "call":
      return compileCall(context, scope, node);
    case "range": {
      const [from, to] = [node.from, node.to].map((end) => compileAs(context, scope, end, asWhole));
      return () => ({ kind: "range", from: from(), to: to() });
    }
    case "negation": {
      if (node.operand.kind === "number") return constantly(0 - node.operand.value);
      const operand = compile(context, scope, node.operand);
      return () => entrywise(ground, [operand()], ([scalar]) => negative(ground, scalar));
    }
    case "sum":
      return summing(context, node, compileAll(node.operands));
    case "product":
      return multiplying(context, node, compileAll(node.operands));
    case "power":
      return raising(context, node, compileAll([node.base, node.exponent]));
    default:
      return compileCondition(context, scope, node);
  }
}

function summing({ ground }: Context, { operators }: Sum, terms: readonly Evaluator[]): Evaluator {
  const signs = [1, ...operators.map((operator) => (operator === "+" ? 1 : -1))];
  const add = (scalars: readonly Scalar[]): Scalar => sum(ground, scalars, signs);
  return () => {
    const values = terms.map((term) => term());
    return entrywise(ground, values, add);
  };
}

function multiplying(
  { ground }: Context,
  { operators }: Product,
  factors: readonly Evaluator[],
): Evaluator {
  const divide = (left: Value, right: Value): Value => {
    if (isArray(right)) mismatch("a single number as the divisor", right);
    return entrywise(ground, [left, right], ([first, second]) => quotient(ground, first, second));
  };
  return () => {
    let value = factors[0]();
    for (let k = 0; k < operators.length; k++) {
      const factor = factors[k + 1]();
      value = operators[k] === "*" ? multiply(ground, value, factor) : divide(value, factor);
    }
    return value;
  };
}

/** A power of a scalar, or of a set: `[lo, hi]^n` is a box. */
function raising({ ground }: Context, node: Power, operands: readonly Evaluator[]): Evaluator {
  const isWrittenOut = node.base.kind === "array";
  return () => {
    const [base, exponent] = operands.map((operand) => operand());
    const isInterval = isArray(base) && base.length === 2 && (isWrittenOut || isNumbers(base));
    if (isInterval || isSet(base)) {
      return { kind: "power", base: asSet(base), length: asCount(exponent) };
    }
    if (isArray(base)) mismatch("a single number as the base", base, "write `[v_i^2 for i in …]`");
    return power(ground, asScalar(base), asScalar(exponent));
  };
}
