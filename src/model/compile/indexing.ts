import { warning } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { entryUnder, plainEntry } from "../ground/subscripts.js";
import type { Value } from "../ground/value.js";
import type { Context } from "./context.js";
import type { Evaluator } from "./scope.js";

/** `name` is that of the array, if it has one. */
export function indexing(
  context: Context,
  target: Evaluator,
  subscripts: readonly (Evaluator | number)[],
  name: string | undefined,
  span: Span,
): Evaluator {
  const site = new Site(context, name, span);
  const [first] = subscripts;
  // A written-out model has an entry in each term, so this one takes least memory.
  if (subscripts.length === 1 && typeof first === "number") return fixedEntry(site, target, first);
  return () => {
    let value = target();
    for (let k = 0; k < subscripts.length; k++) {
      const subscript = valueOf(subscripts[k]);
      const entry = plainEntry(value, subscript);
      if (entry === undefined) {
        const rest = [subscript];
        while (++k < subscripts.length) rest.push(valueOf(subscripts[k]));
        return site.entry(value, rest);
      }
      value = entry;
    }
    return value;
  };
}

function fixedEntry(site: Site, target: Evaluator, subscript: number): Evaluator {
  return () => {
    const value = target();
    return plainEntry(value, subscript) ?? site.entry(value, [subscript]);
  };
}

const valueOf = (subscript: Evaluator | number): Value =>
  typeof subscript === "number" ? subscript : subscript();

/** One place in the text at which an array is indexed. */
class Site {
  private mayWarn: boolean;

  constructor(
    private readonly context: Context,
    readonly name: string | undefined,
    private readonly span: Span,
  ) {
    this.mayWarn = !context.isInStandardFile;
  }

  entry(target: Value, subscripts: readonly Value[]): Value {
    return entryUnder(this.context.ground, target, subscripts, this);
  }

  onMoved(from: number): void {
    if (!this.mayWarn) return;
    this.mayWarn = false;
    const message = `this array starts at 1, since arithmetic made it from one that starts at ${from}`;
    const hint =
      "keep the range with `let w[i in I] = …`, or say that 1 is meant with `entries(…)`";
    this.context.report(warning("index-shift", message, this.span, hint));
  }
}
