// A misspelt text in `where i = "Olso"` would leave a sum empty without a word.
import type { TextLiteral } from "../../syntax/ast.js";
import { warning } from "../../syntax/diagnostic.js";
import { isAtom } from "../ground/value.js";
import { keyText, type Atom } from "../keys.js";
import { nearestKey } from "../spelling.js";
import type { Context } from "./context.js";
import type { Evaluator } from "./scope.js";

const MOST_REMEMBERED = 20_000;

/** The same evaluator. There is a warning if it never gives the text, but gives one that is near. */
export function comparedWith(
  context: Context,
  { value, span }: TextLiteral,
  other: Evaluator,
): Evaluator {
  let seen: Set<Atom> | undefined = new Set();
  context.lastChecks.push(() => {
    const nearest = seen && nearestKey(value, [...seen]);
    seen = undefined;
    if (nearest === undefined) return;
    const message = `nothing that is compared with ${keyText(value)} here equals it`;
    context.report(warning("unmatched-key", message, span, `did you mean ${keyText(nearest)}?`));
  });
  return () => {
    const found = other();
    if (found === value) seen = undefined;
    else if (seen && seen.size < MOST_REMEMBERED && isAtom(found)) seen.add(found);
    return found;
  };
}
