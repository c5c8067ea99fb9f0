import type { Call, Comprehension } from "../../syntax/ast.js";
import { warning } from "../../syntax/diagnostic.js";
import { BUILTINS } from "../builtins.js";
import { leavesOf } from "../ground/arrays.js";
import { counted, refuse } from "../ground/fault.js";
import { extremeOver } from "../ground/supremum.js";
import { asScalar, isArray, type Continuum } from "../ground/value.js";
import { compileBinders, defineIndices, type CompiledBinders } from "./binders.js";
import { amended, FAULTY, placeText, type Context } from "./context.js";
import { compile, reachDepth } from "./expressions.js";
import { rejectUnknown } from "./names.js";
import { Scope, type DefinedFunction, type Evaluator } from "./scope.js";

/** A call costs about as much as this many operations. */
const CALL_STEPS = 30;
const BUILTIN_STEPS = 10;
const AGGREGATES = new Set(["max", "min", "sum"]);

export function compileCall(context: Context, scope: Scope, call: Call): Evaluator {
  const { name, span } = call.callee;
  const definition = scope.lookUp(name);
  const builtin = BUILTINS.get(name);
  const compileArguments = (): Evaluator[] =>
    call.args.map((each) => compile(context, scope, each));

  // A value cannot be called, so `set box = …` does not hide the function `box`.
  if (
    builtin &&
    "apply" in builtin &&
    definition?.kind !== "def" &&
    definition?.kind !== "broken"
  ) {
    const isAggregate = AGGREGATES.has(name) && call.args.length === 1;
    const args = isAggregate ? [compileAggregated(context, scope, call)] : compileArguments();
    if (!checkArity(context, call, builtin.arity, builtin.signature)) return FAULTY;
    return () => {
      context.ground.budget.spend(BUILTIN_STEPS + args.length);
      const values = args.map((argument) => argument());
      return builtin.apply(context.ground, values);
    };
  }

  const args = compileArguments();
  if (!definition && !builtin) return rejectUnknown(context, scope, call.callee);
  if (definition) context.onName?.(span, definition);
  if (definition?.kind === "broken") return FAULTY;
  if (!definition?.definedFunction) {
    const hint = `write \`${name}[i]\` for an entry, or \`${name} * (…)\` for a product`;
    return context.reject("not-a-function", `\`${name}\` is not a function`, span, hint);
  }
  return compileDefinedCall(context, call, definition.definedFunction, args);
}

function checkArity(
  context: Context,
  { callee, args, span }: Call,
  [least, most]: readonly [number, number],
  signature: string,
): boolean {
  if (least <= args.length && args.length <= most) return true;
  const expected =
    most === Infinity
      ? `at least ${counted(least, "argument")}`
      : `${least < most ? `${least} or ` : ""}${counted(most, "argument")}`;
  const message = `\`${callee.name}\` takes ${expected}, but is given ${args.length}`;
  context.reject("wrong-argument-count", message, span, `write \`${signature}\``);
  return false;
}

function compileDefinedCall(
  context: Context,
  call: Call,
  { parameters, body, height, calls }: DefinedFunction,
  args: readonly Evaluator[],
): Evaluator {
  const signature = `${call.callee.name}(${parameters.map(({ name }) => name).join(", ")})`;
  if (!checkArity(context, call, [parameters.length, parameters.length], signature)) return FAULTY;
  if (!reachDepth(context, context.depth + height, call.span)) return FAULTY;
  context.calls += 1 + calls;
  return () => {
    context.ground.budget.foresee(CALL_STEPS * calls);
    context.ground.budget.spend(CALL_STEPS);
    // All arguments come first, since one of them may call this same function.
    const values = args.map((argument) => argument());
    parameters.forEach((parameter, k) => (parameter.value = values[k]));
    try {
      return body();
    } catch (thrown) {
      throw seenFromCall(thrown, call);
    }
  };
}

/** A fault inside another file's function is shown at the call, which is what the user wrote. */
function seenFromCall(thrown: unknown, { callee, span }: Call): unknown {
  return amended(thrown, (fault) =>
    fault.span?.source === span.source
      ? { ...fault, message: `${fault.message}, in the call ${placeText(span, fault.span)}` }
      : { ...fault, span, message: `${fault.message}, inside \`${callee.name}\`` },
  );
}

/** The only argument of `max`, `min` or `sum`, which may get its binders from `over`. */
function compileAggregated(context: Context, scope: Scope, call: Call): Evaluator {
  const [argument] = call.args;
  if (argument.kind === "comprehension")
    return compileComprehension(context, scope, argument, call);
  if (!scope.over) return compile(context, scope, argument);

  const { binders, indices, calls } = scope.over;
  const mark = { mentionsIndex: false };
  calls.push(mark);
  const body = context.deeper(indices.length, () => compile(context, scope, argument));
  calls.pop();
  if (!mark.mentionsIndex) return body;
  return gathering(
    context,
    compileBinders(context, new Scope(scope), binders, indices),
    body,
    call,
  );
}

export function compileComprehension(
  context: Context,
  scope: Scope,
  { binders, body, span }: Comprehension,
  aggregate?: Call,
): Evaluator {
  const compiled = compileBinders(context, scope, binders, defineIndices(binders, span));
  const evaluate = compiled.within((inner) => compile(context, inner, body));
  return gathering(context, compiled, evaluate, aggregate);
}

/** Under `max` and `min`, an entry with continuous indices is its own extreme over them. */
function gathering(
  context: Context,
  binders: CompiledBinders,
  body: Evaluator,
  aggregate?: Call,
): Evaluator {
  const { ground } = context;
  const name = aggregate?.callee.name;
  let mayWarn = name === "sum";
  return () => {
    const entries = ground.budget.collect((add) =>
      binders.forEach((continua) => {
        if (continua.length === 0) return add(body());
        if (name !== "max" && name !== "min") refuseContinuum(continua);
        for (const leaf of leavesOf(ground, body())) {
          add(extremeOver(ground, asScalar(leaf), name === "max" ? 1 : -1, continua));
        }
      }),
    );
    if (mayWarn && entries.some(isArray)) {
      mayWarn = false;
      const message =
        "the terms of this sum are arrays, and all their entries add up to one number";
      const hint =
        "write `sum(sum(v) for …)` to say so, or `[sum(E for …) for k in …]` for a vector";
      context.report(warning("sum-of-arrays", message, aggregate?.span, hint));
    }
    return entries;
  };
}

function refuseContinuum(continua: readonly Continuum[]): never {
  if (continua.every(({ dimension }) => dimension === 0)) {
    refuse("not-constant", "the `where` of a sum or an array cannot test a continuous index");
  }
  return refuse(
    "continuum-not-allowed",
    "only `max`, `min`, `forall` and `exists` can run over a continuum",
    "`[a, b]` is an interval of reals; write `a..b` for the integers in it",
  );
}
