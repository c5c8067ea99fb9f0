import { dimensionOf } from "../../convex/index-set.js";
import type { Binders } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { refuse } from "../ground/fault.js";
import { coordinate } from "../ground/index-functions.js";
import { ofFunction } from "../ground/indexed.js";
import { asTruth, isOpen } from "../ground/logic.js";
import {
  asSet,
  indexSetOf,
  isFiniteSet,
  memberAt,
  rankOf,
  sizeOf,
  unboundedIndexSet,
} from "../ground/sets.js";
import type { Continuum, FiniteSet, Value } from "../ground/value.js";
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

type Domain = FiniteSet | { readonly kind: "continuum"; continuum: Continuum; index: Value };

export function defineIndices({ bindings }: Binders, visibleIn: Span): Definition[] {
  return bindings.map(({ index }) => define(index, "index", visibleIn));
}

/** Adds the indices that have a number as their value. */
export function indexValues(
  indices: readonly Definition[],
  outer?: Readonly<Record<string, number>>,
): Record<string, number> {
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
      if (!passes || passes()) visit(continua);
      return;
    }
    const index = indices[level];
    const domain = domains[level]();
    if (domain.kind === "continuum") {
      index.value = domain.index;
      bindFrom(level + 1, [...continua, domain.continuum], visit);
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
  const indexSet = indexSetOf(ground, set);
  if (!indexSet) return { kind: "listed", members: [] };
  const continuum = { set: indexSet };
  const coordinates = ground.budget.tabulate(dimensionOf(indexSet), (position) =>
    ofFunction(coordinate(continuum, position)),
  );
  return { kind: "continuum", continuum, index: rankOf(set) === 0 ? coordinates[0] : coordinates };
}

function asFilter({ ground }: Context, value: Value): boolean {
  const truth = asTruth(ground, value);
  if (typeof truth === "boolean") return truth;
  if (isOpen(truth)) {
    refuse("not-constant", "`where` cannot test a continuous index", "give it a smaller set");
  }
  return refuse("not-constant", "`where` cannot hold a variable", "write `CONDITION => …` instead");
}
