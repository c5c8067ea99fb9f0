import type { Call, Comprehension } from "../../syntax/ast.js";
import { warning } from "../../syntax/diagnostic.js";
import { BUILTINS, type BuiltinFunction } from "../builtins.js";
import { leavesOf, transpose } from "../ground/arrays.js";
import { withAxis } from "../ground/axes.js";
import { counted, refuse } from "../ground/fault.js";
import { extremeOver } from "../ground/supremum.js";
import { asArray, asScalar, isArray, type Continuum, type Value } from "../ground/value.js";
import { compileBinders, defineIndices, type CompiledBinders } from "./binders.js";
import { amended, FAULTY, placeText, type Context } from "./context.js";
import { compile, reachDepth } from "./expressions.js";
import { rejectUnknown } from "./names.js";
import { rememberingSet } from "./remembering.js";
import { Scope, type DefinedFunction, type Evaluator } from "./scope.js";

/** A call costs about as much as this many operations. */
const CALL_STEPS = 30;
const BUILTIN_STEPS = 10;
const AGGREGATES = new Set(["max", "min", "sum"]);

export function compileCall(context: Context, scope: Scope, call: Call): Evaluator {
  const { name, span } = call.callee;
  const definition = scope.lookUp(name);
  const builtin = BUILTINS.get(name);

  // A value cannot be called, so `set box = …` does not hide the function `box`.
  if (
    builtin &&
    "arity" in builtin &&
    definition?.kind !== "def" &&
    definition?.kind !== "broken"
  ) {
    if (!("apply" in builtin)) {
      const isWhole = checkArity(context, call, builtin.arity, builtin.signature);
      return isWhole ? compileFold(context, scope, call) : FAULTY;
    }
    const compileIt = (): Evaluator => compileBuiltinCall(context, scope, call, builtin);
    return builtin.makesSet ? rememberingSet(context, compileIt) : compileIt();
  }

  const args = call.args.map((each) => compile(context, scope, each));
  if (!definition && !builtin) return rejectUnknown(context, scope, call.callee);
  if (definition) context.onName?.(span, definition);
  if (definition?.kind === "broken") return FAULTY;
  if (!definition?.definedFunction) {
    const hint = `write \`${name}[i]\` for an entry, or \`${name} * (…)\` for a product`;
    return context.reject("not-a-function", `\`${name}\` is not a function`, span, hint);
  }
  const apply = compileApplication(context, call, definition.definedFunction);
  // All arguments come first, since one of them may call this same function.
  return apply ? () => apply(args.map((argument) => argument())) : FAULTY;
}

function compileBuiltinCall(
  context: Context,
  scope: Scope,
  call: Call,
  builtin: BuiltinFunction,
): Evaluator {
  const { name } = call.callee;
  const args =
    AGGREGATES.has(name) && call.args.length === 1
      ? [compileAggregated(context, scope, call)]
      : call.args.map((each) => compile(context, scope, each));
  if (!checkArity(context, call, builtin.arity, builtin.signature)) return FAULTY;
  const afterwards = name === "assert" && args.length === 3 ? args.pop() : undefined;
  return () => {
    context.ground.budget.spend(BUILTIN_STEPS + args.length);
    const values = args.map((argument) => argument());
    const result = builtin.apply(context.ground, values);
    return afterwards ? afterwards() : result;
  };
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

/** Gives nothing if the call has a fault, which is reported. */
function compileApplication(
  context: Context,
  call: Call,
  { parameters, body, height, calls }: DefinedFunction,
): ((values: readonly Value[]) => Value) | undefined {
  const signature = `${call.callee.name}(${parameters.map(({ name }) => name).join(", ")})`;
  if (!checkArity(context, call, [parameters.length, parameters.length], signature))
    return undefined;
  if (!reachDepth(context, context.depth + height, call.span)) return undefined;
  context.calls += 1 + calls;
  // The library's own calls mean nothing to its user.
  const isHidden = context.isInStandardFile;
  return (values) => {
    context.ground.budget.foresee(CALL_STEPS * calls);
    context.ground.budget.spend(CALL_STEPS);
    parameters.forEach((parameter, k) => (parameter.value = values[k]));
    try {
      return body();
    } catch (thrown) {
      throw isHidden ? thrown : seenFromCall(thrown, call);
    }
  };
}

function compileFold(context: Context, scope: Scope, call: Call): Evaluator {
  const { ground } = context;
  const [callee, ...args] = call.args;
  const [start, ...lists] = args.map((each) => compile(context, scope, each));
  const definition = callee.kind === "name" ? scope.lookUp(callee.name) : undefined;
  if (definition) context.onName?.(callee.span, definition);
  if (definition?.kind === "broken") return FAULTY;
  if (callee.kind !== "name" || !definition?.definedFunction) {
    const message = "the first argument of `fold` is the name of a `def`";
    return context.reject("not-a-function", message, callee.span);
  }
  const apply = compileApplication(context, { ...call, callee, args }, definition.definedFunction);
  if (!apply) return FAULTY;
  return () => {
    let value = start();
    const steps = asArray(
      transpose(
        ground,
        lists.map((list) => asArray(list())),
      ),
    );
    ground.budget.repeat(steps.length, (k) => {
      value = apply([value, ...asArray(steps[k])]);
      ground.budget.keep(value);
    });
    return value;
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
    const madeOver = aggregate ? undefined : binders.namedMembers();
    return withAxis(entries, madeOver && { start: 1, length: entries.length, madeOver });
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
