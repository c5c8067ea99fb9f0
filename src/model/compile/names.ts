import type { Name } from "../../syntax/ast.js";
import { fail } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { BUILTINS } from "../builtins.js";
import { MAX_ARRAY_DEPTH } from "../ground/budget.js";
import { ALREADY_REPORTED } from "../ground/fault.js";
import { didYouMean } from "../spelling.js";
import { FAULTY, placeText, type Context } from "./context.js";
import { indexing } from "./indexing.js";
import type { Definition, Evaluator, Scope } from "./scope.js";

/** `a_i_j` is `a[i, j]` unless the whole name is declared. The longest declared prefix wins. */
export function compileName(context: Context, scope: Scope, node: Name): Evaluator {
  const { name, span } = node;
  const whole = hidesEntry(scope, name) ? undefined : compileWhole(context, scope, name, span);
  if (whole) return whole;

  const parts = name.split("_");
  for (let cut = parts.length - 1; cut >= Math.max(1, parts.length - MAX_ARRAY_DEPTH); cut--) {
    const prefix = parts.slice(0, cut).join("_");
    const array = scope.lookUp(prefix);
    if (!array) continue;
    const subscripts = parts.slice(cut);
    const unknown = subscripts.find((part) => !isDigits(part) && !scope.lookUp(part));
    if (unknown !== undefined) return rejectSubscript(context, scope, node, prefix, unknown);

    let end = span.start + prefix.length;
    const target = compileUse(context, scope, array, { ...span, end });
    const indices = subscripts.map((part): Evaluator => {
      end += 1 + part.length;
      if (isDigits(part)) return constantly(Number(part));
      return compileWhole(context, scope, part, { ...span, start: end - part.length, end })!;
    });
    return indexing(context, target, indices, prefix, span);
  }
  return rejectUnknown(context, scope, node);
}

/** A function that the standard library has gained, such as `jump_at`, leaves a model its `jump[at]`. */
function hidesEntry(scope: Scope, name: string): boolean {
  if (!name.includes("_") || !scope.lookUp(name)?.isStandard) return false;
  return name
    .split("_")
    .every((part) => scope.lookUp(part) && !scope.lookUp(part)!.definedFunction);
}

/** Every declaration that `compileName` may look for. */
export function namesBehind(name: string): string[] {
  const parts = name.split("_");
  const subscripts = parts.slice(Math.max(1, parts.length - MAX_ARRAY_DEPTH));
  const prefixes = subscripts.map((_, k) => parts.slice(0, -1 - k).join("_"));
  return [name, ...prefixes, ...subscripts];
}

export function constantly<Result>(value: Result): Evaluator<Result> {
  return () => value;
}

function isDigits(text: string): boolean {
  return /^[0-9]+$/.test(text);
}

function compileWhole(
  context: Context,
  scope: Scope,
  name: string,
  span: Span,
): Evaluator | undefined {
  const definition = scope.lookUp(name);
  if (definition) return compileUse(context, scope, definition, span);
  const builtin = BUILTINS.get(name);
  if (!builtin) return undefined;
  if (name === "pi" && context.ground.exact) {
    return () =>
      fail("not-certifiable", "a certificate cannot cover `pi`, which is no fraction", span);
  }
  return "value" in builtin ? constantly(builtin.value) : rejectUncalled(context, name, span);
}

function rejectUncalled(context: Context, name: string, span: Span): Evaluator {
  const hint = `give it arguments: \`${name}(…)\``;
  return context.reject("uncalled-function", `\`${name}\` is a function`, span, hint);
}

function compileUse(context: Context, scope: Scope, definition: Definition, span: Span): Evaluator {
  context.onName?.(span, definition);
  const { name, kind } = definition;
  if (kind === "def") return rejectUncalled(context, name, span);
  if (scope.over?.indices.includes(definition)) {
    const { calls } = scope.over;
    scope.over.isUsed = true;
    if (calls.length === 0) {
      const message = `\`${name}\` has no value here: \`over\` binds it only inside \`max(…)\`, \`min(…)\` or \`sum(…)\``;
      const hint = `to repeat the constraint for each \`${name}\`, write \`forall ${name} in …: …\``;
      return context.reject("index-outside-call", message, span, hint);
    }
    if (calls.length > 1) {
      const message = `the index \`${name}\` of \`over\` stands in two nested calls`;
      const hint = `say which call takes it with \`for\`: \`max(E for ${name} in …)\``;
      return context.reject("index-in-nested-calls", message, span, hint);
    }
    calls[0].mentionsIndex = true;
  }
  if (definition.visibleIn) context.localsRead?.add(definition);
  if (!readers.has(definition)) readers.set(definition, readerOf(definition));
  return readers.get(definition)!;
}

/** All the uses of a name share one function, since a model may have millions. */
const readers = new WeakMap<Definition, Evaluator>();

function readerOf(definition: Definition): Evaluator {
  return () => {
    if (definition.value !== undefined) return definition.value;
    definition.pending?.();
    if (definition.value === undefined) throw ALREADY_REPORTED;
    return definition.value;
  };
}

export const DECLARE_HINT =
  "declare it before this line, with `var`, `param`, `set`, `let` or `def`";
const MAX_SUGGESTED_NAMES = 2000;
const ALL_DIFFERENT = 'write `import "std/discrete"`, which has `all_different`';

/** What other languages call things. */
const FOREIGN_NAMES = new Map([
  ["range", "write a range as `1..n`"],
  ["True", "write `true`"],
  ["False", "write `false`"],
  ["Infinity", "write `inf`"],
  ["NonNegativeReals", "write `[0, inf]`"],
  ["all", "write `forall i in I: …`"],
  ["any", "write `exists i in I: …`"],
  ["solve", "a model has no such statement: run `qlac solve`"],
  ["print", "a model has no such statement: `qlac solve` prints every variable"],
  ["end", "a block ends with `}`, and a model needs no closing word"],
  ["alldifferent", ALL_DIFFERENT],
  ["all_different", ALL_DIFFERENT],
]);

/** Each fault is compared with them all, which must not take long in a generated model. */
function namesToSuggest(scope: Scope): string[] {
  const names: string[] = [];
  for (const name of scope.visibleNames()) if (names.push(name) === MAX_SUGGESTED_NAMES) break;
  return names;
}

function isExcused(context: Context): boolean {
  return context.namesAreMissing || context.hasEnoughErrors;
}

function rejectSubscript(
  context: Context,
  scope: Scope,
  node: Name,
  array: string,
  subscript: string,
): Evaluator {
  if (isExcused(context)) return FAULTY;
  const { name, span } = node;
  if (subscript === "" || context.namesInFile.has(name)) return rejectUnknown(context, scope, node);
  const message = `unknown name \`${name}\`, and its subscript \`${subscript}\` is unknown too`;
  const others = namesToSuggest(scope).filter((other) => other !== array);
  const compounds = others.filter((other) => other.includes("_"));
  const letters = [...subscript];
  const hint =
    letters.length > 1 && letters.every((letter) => isDigits(letter) || scope.lookUp(letter))
      ? `did you mean \`${array}_${letters.join("_")}\`?`
      : (didYouMean(name, compounds) ??
        didYouMean(subscript, others) ??
        `bind it with \`forall ${subscript} in …\`, \`for\` or \`over\``);
  return context.reject("unknown-name", message, span, hint);
}

export function rejectUnknown(context: Context, scope: Scope, { name, span }: Name): Evaluator {
  if (isExcused(context)) return FAULTY;
  const [stem, ...subscripts] = name.split("_");
  const declared = context.namesInFile.get(name) ?? context.namesInFile.get(stem);
  if (declared && !scope.lookUp(declared.name)) {
    if (declared.span.start > span.start) {
      const hint = `move its declaration ${placeText(declared.span, span)} above this line`;
      const message = `\`${declared.name}\` is used before it is declared`;
      return context.reject("unknown-name", message, span, hint);
    }
    const message = `\`${declared.name}\` is used in its own definition, which cannot be recursive`;
    return context.reject("recursive-definition", message, span);
  }
  const visible = namesToSuggest(scope);
  const isEntry =
    stem.length > 1 &&
    subscripts.length > 0 &&
    subscripts.every((part) => isDigits(part) || scope.lookUp(part));
  const subscripted = isEntry ? visible.map((other) => other + name.slice(stem.length)) : [];
  const array = name.endsWith("_") ? scope.lookUp(name.slice(0, -1)) : undefined;
  const hint =
    FOREIGN_NAMES.get(name) ??
    (array && `write a computed subscript in brackets, as in \`${array.name}[i + 1]\``) ??
    didYouMean(name, [...visible, ...subscripted, ...BUILTINS.keys()]) ??
    DECLARE_HINT;
  return context.reject("unknown-name", `unknown name \`${name}\``, span, hint);
}
