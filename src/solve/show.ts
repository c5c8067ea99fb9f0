// `--show`: the values of `let`s at a solution.
import { Readings } from "../model/evaluate.js";
import type { Declaration, Let, Model } from "../model/model.js";
import { didYouMean } from "../model/spelling.js";
import { nested } from "../model/values.js";
import { DiagnosticError, error, type Diagnostic } from "../syntax/diagnostic.js";
import type { Answer } from "./answer.js";
import type { Value, Values } from "./result.js";

/** Throws a `DiagnosticError` for each name that is neither a variable nor a `let` with a value. */
export function shownIn(model: Model, names: readonly string[]): (Declaration | Let)[] {
  const declared = new Map(model.declarations.map((each) => [each.name, each]));
  const faults: Diagnostic[] = [];
  const shown = [...new Set(names)].flatMap((name) => {
    const found = declared.get(name) ?? model.lets?.get(name)?.();
    if (found) return [found];
    const isLet = model.lets?.has(name);
    const reason = isLet
      ? "it holds a set, or tests a `hull` of many facets"
      : "the model has no such variable or `let`";
    const known = [...declared.keys(), ...(model.lets?.keys() ?? [])];
    const hint = isLet ? undefined : didYouMean(name, known);
    faults.push(error("unknown-name", `cannot show \`${name}\`: ${reason}`, undefined, hint));
    return [];
  });
  if (faults.length > 0) throw new DiagnosticError(faults);
  return shown;
}

function valueOf(entry: Let["entries"][number], readings: Readings, tolerance: number): Value {
  if (typeof entry !== "object") return entry;
  if ("kind" in entry) return readings.distances(entry).toTrue <= tolerance;
  if (!("constant" in entry)) return entry;
  const { low, outside } = readings.of(entry);
  return outside > tolerance ? NaN : low + 0;
}

function withLets(model: Model, lets: readonly Let[], answer: Answer, tolerance: number): Answer {
  const extended = <Holder extends { values?: Values; point?: Float64Array }>(
    holder: Holder,
  ): Holder => {
    if (!holder.point || lets.length === 0) return holder;
    const readings = new Readings(model, holder.point, tolerance);
    const added = lets.map((each) => [
      each.name,
      nested(each, (position) => valueOf(each.entries[position], readings, tolerance)),
    ]);
    return { ...holder, values: { ...holder.values, ...Object.fromEntries(added) } };
  };
  return { ...extended(answer), solutions: answer.solutions?.map(extended) };
}

/** Gives what adds the named `let`s to the values of an answer, and of each of its solutions. */
export function letAdder(
  model: Model,
  names: readonly string[],
): (answer: Answer, tolerance: number) => Answer {
  const lets = shownIn(model, names).filter((each) => "entries" in each);
  return (answer, tolerance) => withLets(model, lets, answer, tolerance);
}
