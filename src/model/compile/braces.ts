// What stands in braces: sets, and arrays by key.
import type { Binders, Expression, Keyed, SetLiteral } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { withAxis } from "../ground/axes.js";
import { refuse } from "../ground/fault.js";
import { listed, setOfKeys } from "../ground/finite-sets.js";
import { asArray, asKey, type Value } from "../ground/value.js";
import { atomsOf, keyText } from "../keys.js";
import { compileComprehension } from "./calls.js";
import type { Context } from "./context.js";
import { compileEntries } from "./expressions.js";
import { rememberingSet } from "./remembering.js";
import type { Evaluator, Scope } from "./scope.js";

function compileList(
  context: Context,
  scope: Scope,
  entries: readonly Expression[],
  { binders, span }: { readonly binders?: Binders; readonly span: Span },
): Evaluator<readonly Value[]> {
  if (!binders) return compileEntries(context, scope, entries);
  const [body] = entries;
  const evaluate = compileComprehension(context, scope, {
    kind: "comprehension",
    body,
    binders,
    span,
  });
  return () => asArray(evaluate());
}

export function compileSetLiteral(context: Context, scope: Scope, node: SetLiteral): Evaluator {
  return rememberingSet(context, () => {
    const members = compileList(context, scope, node.entries, node);
    return () => ({ ...listed(context.ground, members()), isWritten: !node.binders });
  });
}

/** Keys that were taken from an ordinary array, 1 to n in order, make an ordinary array again. */
export function compileKeyed(context: Context, scope: Scope, node: Keyed): Evaluator {
  const written = node.entries.map(({ key, value }): Expression => {
    return { kind: "array", entries: [key, value], span: key.span };
  });
  const evaluate = compileList(context, scope, written, node);
  return () => {
    const pairs = evaluate().map(asArray);
    const [keys, values] = [pairs.map(([key]) => asKey(key)), pairs.map(([, value]) => value)];
    if (node.binders && keys.every((key, position) => key === position + 1)) return values;
    const { index } = setOfKeys(context.ground, keys);
    const repeated = keys.find((key, position) => index.positionOf(atomsOf(key)) !== position);
    if (repeated !== undefined)
      refuse("duplicate-key", `the key ${keyText(repeated)} stands twice`);
    return withAxis(values, { start: 1, length: values.length, index, isByKey: true });
  };
}
