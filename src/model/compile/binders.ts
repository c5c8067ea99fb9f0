import type { Binders } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { withCutsInForce } from "../ground/continua.js";
import { bindingsOver, type Binding } from "../ground/bindings.js";
import { CUT_STEPS, partsWhere, type Parts } from "../ground/cuts.js";
import { refuse } from "../ground/fault.js";
import { asTruth, isOpen } from "../ground/logic.js";
import { asSet, isFiniteSet, memberAt, sizeOf, unboundedIndexSet } from "../ground/sets.js";
import type { Continuum, FiniteSet, Value } from "../ground/value.js";
import type { Key } from "../keys.js";
import { define, withIndices, type Context } from "./context.js";
import { compileAs } from "./expressions.js";
import type { Definition, Scope } from "./scope.js";

/** Called once for each combination of the finite indices. The continuous ones stay symbolic. */
type Visit = (continua: readonly Continuum[]) => void;

export interface CompiledBinders {
  readonly indices: readonly Definition[];
  /** Compiles what stands under the binders, with their indices in sight. */
  within<Result>(compileBody: (scope: Scope) => Result): Result;
  forEach(visit: Visit): void;
}

type Domain = FiniteSet | { readonly kind: "parts"; readonly parts: readonly Binding[] };

export function defineIndices({ bindings }: Binders, visibleIn: Span): Definition[] {
  return bindings.map(({ index }) => define(index, "index", visibleIn));
}

/** Adds the indices that have a number as their value. */
export function indexValues(
  indices: readonly Definition[],
  outer?: Readonly<Record<string, Key>>,
): Record<string, Key> {
  const values = { ...outer };
  for (const { name, value } of indices) if (typeof value === "number") values[name] = value;
  return values;
}

export function compileBinders(
  context: Context,
  outer: Scope,
  { bindings, where }: Binders,
  indices: readonly Definition[],
): CompiledBinders {
  const { ground } = context;
  const scope = outer.child();
  const within: CompiledBinders["within"] = (compileBody) =>
    context.deeper(scope.own.size, () => compileBody(scope));
  const domains = bindings.map(({ set }, k) => {
    const domain = within(() =>
      compileAs(context, scope, set, (value) => domainOf(context, value)),
    );
    context.declare(scope, indices[k]);
    return domain;
  });
  const passes =
    where && within(() => compileAs(context, scope, where, (value) => asFilter(context, value)));

  const bindFrom = (level: number, continua: readonly Continuum[], visit: Visit): void => {
    if (level === indices.length) {
      const parts = passes?.() ?? true;
      if (parts === true) visit(continua);
      else if (parts) {
        for (const cuts of parts) withCutsInForce(cuts, () => visit([...continua, ...cuts]));
      }
      return;
    }
    const index = indices[level];
    const domain = domains[level]();
    if (domain.kind === "parts") {
      for (const part of domain.parts) {
        index.value = part.index;
        const bound = [...continua, ...part.continua];
        withCutsInForce(part.continua, () => bindFrom(level + 1, bound, visit));
      }
    } else {
      ground.budget.repeat(sizeOf(domain), (position) => {
        index.value = memberAt(domain, position);
        bindFrom(level + 1, continua, visit);
      });
    }
    index.value = undefined;
  };
  const forEach = (visit: Visit): void => {
    try {
      bindFrom(0, [], visit);
    } catch (thrown) {
      const values = indexValues(indices);
      for (const index of indices) index.value = undefined;
      throw withIndices(thrown, values);
    }
  };
  return { indices, within, forEach };
}

function domainOf({ ground }: Context, value: Value): Domain {
  const set = asSet(value);
  if (isFiniteSet(set)) return sizeOf(set) < Infinity ? set : unboundedIndexSet();
  return { kind: "parts", parts: bindingsOver(ground, set) };
}

function asFilter({ ground }: Context, value: Value): boolean | Parts {
  const truth = asTruth(ground, value);
  if (typeof truth === "boolean") return truth;
  if (isOpen(truth)) {
    ground.budget.spend(CUT_STEPS);
    return partsWhere(truth);
  }
  return refuse("not-constant", "`where` cannot hold a variable", "write `CONDITION => …` instead");
}
