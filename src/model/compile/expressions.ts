// Resolves the names of an expression once, and gives a function that evaluates it. Faults of names
// are reported at once, also in code that never runs; faults of values are thrown when it does.
import type { Conditional, Expression, Index, Power, Product, Sum } from "../../syntax/ast.js";
import { warning } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { entrywise, multiply } from "../ground/arrays.js";
import { conditional } from "../ground/choice.js";
import { power } from "../ground/curves.js";
import { placed } from "../ground/fault.js";
import type { Ground } from "../ground/ground.js";
import { negative, quotient, sum } from "../ground/scalars.js";
import { asSet, box } from "../ground/sets.js";
import {
  areLinear,
  asCount,
  asScalar,
  asWhole,
  isArray,
  isLinear,
  isNumbers,
  isSet,
  mismatch,
  tupleOf,
  type SetValue,
  type Value,
} from "../ground/value.js";
import { compileKeyed, compileSetLiteral } from "./braces.js";
import { compileCall, compileComprehension } from "./calls.js";
import { compileCondition, compileTruth } from "./conditions.js";
import { FAULTY, type Context } from "./context.js";
import { indexing } from "./indexing.js";
import { compileName, constantly } from "./names.js";
import type { Evaluator, Scope } from "./scope.js";

/** Evaluation recurses this deep at most, counting binders and the functions that are called. */
const MAX_DEPTH = 500;
const POWER_STEPS = 6;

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
  context.depth++;
  const evaluate = compileBare(context, scope, node);
  context.depth--;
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

/** What stands where a set is expected. */
export function compileSet(context: Context, scope: Scope, node: Expression): Evaluator<SetValue> {
  let mayWarn = node.kind === "name" && scope.lookUp(node.name)?.kind === "param";
  return compileAs(context, scope, node, (value) => {
    const hasKeyedEnd =
      node.kind === "array" &&
      isArray(value) &&
      value.length === 2 &&
      value.some((end) => isArray(end) && end.axis?.isByKey);
    const set = hasKeyedEnd ? box(context.ground, value[0], value[1]) : asSet(value);
    if (mayWarn && node.kind === "name") {
      mayWarn = false;
      const { name, span } = node;
      const message = `\`${name}\` has two entries, so as a set it is the whole interval between them`;
      const hint = `write \`{${name}[1], ${name}[2]}\` for the two values, or \`[${name}[1], ${name}[2]]\` for the interval`;
      context.report(warning("list-as-interval", message, span, hint));
    }
    return set;
  });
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

function compileEach(context: Context, scope: Scope, nodes: readonly Expression[]): Evaluator[] {
  return nodes.map((each) => compile(context, scope, each));
}

export function compileEntries(
  context: Context,
  scope: Scope,
  nodes: readonly Expression[],
): Evaluator<Value[]> {
  const { budget } = context.ground;
  // A table's numbers need no function each.
  const entries = nodes.map((each) => literalValue(each) ?? compile(context, scope, each));
  return () =>
    budget.collect((add) => {
      budget.spend(entries.length);
      for (const entry of entries) add(typeof entry === "number" ? entry : entry());
    });
}

function compileBare(context: Context, scope: Scope, node: Expression): Evaluator {
  const { ground } = context;
  switch (node.kind) {
    case "number":
    case "boolean":
    case "text":
      return constantly(node.value);
    case "name":
      return compileName(context, scope, node);
    case "array":
      return compileEntries(context, scope, node.entries);
    case "tuple": {
      const parts = compileEntries(context, scope, node.entries);
      return () => tupleOf(parts());
    }
    case "set":
      return compileSetLiteral(context, scope, node);
    case "keyed":
      return compileKeyed(context, scope, node);
    case "conditional":
      return compileConditional(context, scope, node);
    case "comprehension":
      return compileComprehension(context, scope, node);
    case "index":
      return compileIndex(context, scope, node);
    case "call":
      return compileCall(context, scope, node);
    case "range": {
      const { ground } = context;
      const asEnd = (value: Value): number => ground.countable(asWhole(value, ground.isExact));
      const [from, to] = [node.from, node.to].map((end) => compileAs(context, scope, end, asEnd));
      return () => ({ kind: "range", from: from(), to: to() });
    }
    case "negation": {
      const number = literalValue(node);
      if (number !== undefined) return constantly(number);
      const operand = compile(context, scope, node.operand);
      return () => entrywise(ground, [operand()], ([scalar]) => negative(ground, scalar));
    }
    case "sum":
      return summing(context, node, compileEach(context, scope, node.operands));
    case "product":
      return compileProduct(context, scope, node);
    case "power":
      return raising(context, node, compileEach(context, scope, [node.base, node.exponent]));
    default:
      return compileCondition(context, scope, node);
  }
}

/** Only the branch that a constant condition takes is evaluated. */
function compileConditional(context: Context, scope: Scope, node: Conditional): Evaluator {
  const test = compileTruth(context, scope, node.condition);
  const [then, otherwise] = compileEach(context, scope, [node.consequent, node.alternative]);
  return () => {
    const truth = test();
    if (typeof truth === "boolean") return truth ? then() : otherwise();
    return conditional(context.ground, truth, then(), otherwise());
  };
}

function literalValue(node: Expression): number | undefined {
  if (node.kind === "number") return node.value;
  if (node.kind === "negation" && node.operand.kind === "number") return 0 - node.operand.value;
  return undefined;
}

/** `A[i][j]` is `A[i, j]`, also where the two make one key. */
function compileIndex(context: Context, scope: Scope, node: Index): Evaluator {
  let { target, indices } = node;
  for (; target.kind === "index"; target = target.target) indices = [...target.indices, ...indices];
  const array = compile(context, scope, target);
  const subscripts = indices.map((each) => literalValue(each) ?? compile(context, scope, each));
  const name = target.kind === "name" ? target.name : undefined;
  return indexing(context, array, subscripts, name, node.span);
}

/** A written-out model has a coefficient in each term, so that case takes least memory. */
function compileProduct(context: Context, scope: Scope, node: Product): Evaluator {
  const { operands, operators } = node;
  const factor = operators.length === 1 && operators[0] === "*" && literalValue(operands[0]);
  if (!factor) return multiplying(context, node, compileEach(context, scope, operands));
  const { ground } = context;
  const scaled = compile(context, scope, operands[1]);
  return () => multiply(ground, factor, scaled());
}

function summing({ ground }: Context, { operators }: Sum, terms: readonly Evaluator[]): Evaluator {
  const signs = [1, ...operators.map((operator) => (operator === "+" ? 1 : -1))];
  return () => {
    const values = new Array<Value>(terms.length);
    for (let k = 0; k < terms.length; k++) values[k] = terms[k]();
    if (areLinear(values)) return ground.combine(values, signs);
    return entrywise(ground, values, (scalars) => sum(ground, scalars, signs));
  };
}

function multiplying(
  { ground }: Context,
  { operators }: Product,
  factors: readonly Evaluator[],
): Evaluator {
  return () => {
    ground.budget.spend(operators.length);
    let value = factors[0]();
    for (let k = 0; k < operators.length; k++) {
      const factor = factors[k + 1]();
      value =
        operators[k] === "*" ? multiply(ground, value, factor) : divide(ground, value, factor);
    }
    return value;
  };
}

function divide(ground: Ground, left: Value, right: Value): Value {
  if (isLinear(left) && isLinear(right)) return quotient(ground, left, right);
  if (isArray(right)) mismatch("a single number as the divisor", right);
  return entrywise(ground, [left, right], ([first, second]) => quotient(ground, first, second));
}

/** A power of a scalar, or of a set: `[lo, hi]^n` is a box. */
function raising({ ground }: Context, node: Power, operands: readonly Evaluator[]): Evaluator {
  const isWrittenOut = node.base.kind === "array";
  return () => {
    ground.budget.spend(POWER_STEPS);
    const base = operands[0]();
    const exponent = operands[1]();
    const isInterval = isArray(base) && base.length === 2 && (isWrittenOut || isNumbers(base));
    if (isInterval || isSet(base)) {
      return { kind: "power", base: asSet(base), length: asCount(exponent, ground.isExact) };
    }
    if (isArray(base)) mismatch("a single number as the base", base, "write `[v_i^2 for i in …]`");
    return power(ground, asScalar(base), asScalar(exponent));
  };
}
