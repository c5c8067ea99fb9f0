// The value of a name that is declared with dimensions.
import type { Declared } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { arranged, missingEntry } from "../ground/arrange.js";
import { placed } from "../ground/fault.js";
import type { Layout } from "../ground/layout.js";
import { isArray, type Value } from "../ground/value.js";
import { atomsOf } from "../keys.js";
import type { Context } from "./context.js";
import { Dimensions } from "./dimensions.js";
import type { Evaluator, Scope } from "./scope.js";

type Entries = readonly (Value | undefined)[];

/**
 * The value is evaluated for each round of the binders, and fills the dimensions after them. An
 * array by key that reads no index fills them all.
 */
export function compileValue(
  context: Context,
  dimensions: Dimensions,
  name: string,
  span: Span,
  compileBody: (scope: Scope) => Evaluator,
): (layout: Layout) => Entries {
  const [evaluate, read] = context.recording(() => dimensions.within(compileBody));
  const readsIndex = dimensions.indices.some((index) => read.has(index));
  const fitted = (layout: Layout, value: Value): Entries => {
    try {
      return arranged(context.ground, name, layout, value);
    } catch (thrown) {
      throw placed(thrown, span);
    }
  };
  return (layout) => {
    const whole = readsIndex ? undefined : evaluate();
    if (whole !== undefined && isArray(whole) && whole.axis?.index) return fitted(layout, whole);
    const entries: (Value | undefined)[] = [];
    dimensions.tabulate(layout, dimensions.boundCount, ({ rest }) => {
      const value = whole ?? evaluate();
      if (rest) for (const entry of fitted(rest, value)) entries.push(entry);
      else entries.push(value);
      return 0;
    });
    return entries;
  };
}

/** The array of these entries, with `otherwise` in their holes. */
export function completed(
  dimensions: Dimensions,
  name: string,
  layout: Layout,
  entries: Entries,
  otherwise?: Evaluator,
): Value {
  return dimensions.tabulate(
    layout,
    dimensions.count,
    ({ offset, keys }) =>
      entries[offset] ?? otherwise?.() ?? missingEntry(name, keys.flatMap(atomsOf)),
  );
}

/** The value of a `let` or a `set`, with or without dimensions. */
export function compileFamily(
  context: Context,
  scope: Scope,
  { name: { name }, dimensions: binders }: Declared,
  statement: Span,
  compileBody: (scope: Scope) => Evaluator,
): Evaluator {
  if (!binders) return compileBody(scope);
  const dimensions = new Dimensions(context, scope, binders, statement);
  const entriesOf = compileValue(context, dimensions, name, statement, compileBody);
  return () => {
    const layout = dimensions.layout();
    return completed(dimensions, name, layout, entriesOf(layout));
  };
}
