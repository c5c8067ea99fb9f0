import type { Binders } from "../../syntax/ast.js";
import { fail, warning } from "../../syntax/diagnostic.js";
import type { Span } from "../../syntax/source.js";
import { withCutsInForce } from "../ground/continua.js";
import { bindingsOver, type Binding } from "../ground/bindings.js";
import { CUT_STEPS, partsWhere, type Parts } from "../ground/cuts.js";
import { placed, refuse } from "../ground/fault.js";
import { isFiniteSet, memberAt, sizeOf } from "../ground/finite-sets.js";
import { asTruth } from "../ground/logic.js";
import { unboundedIndexSet } from "../ground/sets.js";
import {
  describe,
  isOpen,
  isTuple,
  keyOf,
  type Continuum,
  type FiniteSet,
  type SetValue,
  type Value,
} from "../ground/value.js";
import type { Key, KeyIndex } from "../keys.js";
import { define, withIndices, type Context } from "./context.js";
import { compileAs, compileSet } from "./expressions.js";
import { compileLookUps } from "./look-up.js";
import type { Definition, Scope } from "./scope.js";

/** Called once for each combination of the finite indices. The continuous ones stay symbolic. */
type Visit = (continua: readonly Continuum[]) => void;

export interface CompiledBinders {
  readonly indices: readonly Definition[];
  /** Compiles what stands under the binders, with their indices in sight. */
  within<Result>(compileBody: (scope: Scope) => Result): Result;
  forEach(visit: Visit): void;
  /** The members of the last run, if that was over one whole set of texts or tuples. */
  namedMembers(): KeyIndex | undefined;
}

type Domain = FiniteSet | { readonly kind: "parts"; readonly parts: readonly Binding[] };

export function defineIndices({ bindings }: Binders, visibleIn: Span): Definition[] {
  return bindings.flatMap(({ indices }) =>
    indices.map((index) => define(index, "index", visibleIn)),
  );
}

/** The indices of each binding. */
export function byBinding({ bindings }: Binders, indices: readonly Definition[]): Definition[][] {
  let taken = 0;
  return bindings.map((binding) => indices.slice(taken, (taken += binding.indices.length)));
}

/** Gives the member to one index, or its parts to several. */
export function bind(indices: readonly Definition[], member: Value): void {
  if (indices.length === 1) return void (indices[0].value = member);
  if (!isTuple(member) || member.parts.length !== indices.length) {
    const message = `these indices take a tuple of ${indices.length} parts, but the set has ${describe(member)}`;
    fail("shape-mismatch", message, { ...indices[0].span, end: indices.at(-1)!.span.end });
  }
  for (let k = 0; k < indices.length; k++) indices[k].value = member.parts[k];
}

/** Runs something that binds the indices, and adds their values to a fault in it. */
export function whileBinding<Result>(indices: readonly Definition[], run: () => Result): Result {
  try {
    return run();
  } catch (thrown) {
    throw withIndices(thrown, indexValues(indices));
  } finally {
    for (const index of indices) index.value = undefined;
  }
}

/** Adds the indices that have a key as their value. */
export function indexValues(
  indices: readonly Definition[],
  outer?: Readonly<Record<string, Key>>,
): Record<string, Key> {
  const values = { ...outer };
  for (const { name, value } of indices) {
    const key = value === undefined ? undefined : keyOf(value);
    if (key !== undefined) values[name] = key;
  }
  return values;
}

export function compileBinders(
  context: Context,
  outer: Scope,
  binders: Binders,
  indices: readonly Definition[],
): CompiledBinders {
  const { ground } = context;
  const scope = outer.child();
  const within: CompiledBinders["within"] = (compileBody) =>
    context.deeper(scope.own.size, () => compileBody(scope));
  const { bindings, where } = binders;
  const levels = byBinding(binders, indices);
  const domains = bindings.map(({ set }, k) => {
    const evaluate = within(() => compileSet(context, scope, set));
    warnOfHiding(context, scope, levels[k]);
    for (const index of levels[k]) context.declare(scope, index);
    return (): Domain => domainOf(context, evaluate(), set.span);
  });
  const passes =
    where && within(() => compileAs(context, scope, where, (value) => asFilter(context, value)));
  const lookUps = where ? within(() => compileLookUps(context, scope, where, levels)) : [];

  let whole: KeyIndex | undefined;
  const bindFrom = (level: number, continua: readonly Continuum[], visit: Visit): void => {
    if (level === levels.length) {
      const parts = passes?.() ?? true;
      if (parts === true) visit(continua);
      else if (parts) {
        for (const cuts of parts) withCutsInForce(cuts, () => visit([...continua, ...cuts]));
      }
      return;
    }
    const own = levels[level];
    const domain = domains[level]();
    if (levels.length === 1 && !where) whole = domain.kind === "listed" ? domain.index : undefined;
    if (domain.kind === "parts") {
      for (const part of domain.parts) {
        bind(own, part.index);
        const bound = [...continua, ...part.continua];
        withCutsInForce(part.continua, () => bindFrom(level + 1, bound, visit));
      }
    } else {
      const positions = lookUps[level]?.(domain);
      ground.budget.repeat(positions?.length ?? sizeOf(domain), (k) => {
        bind(own, memberAt(domain, positions ? positions[k] : k));
        bindFrom(level + 1, continua, visit);
      });
    }
    for (const index of own) index.value = undefined;
  };
  const forEach = (visit: Visit): void => whileBinding(indices, () => bindFrom(0, [], visit));
  const namedMembers = (): KeyIndex | undefined =>
    typeof whole?.keys[0] === "number" ? undefined : whole;
  return { indices, within, forEach, namedMembers };
}

/** In AMPL, `(n, j) in Arcs` under a `forall n` takes the arcs out of n. Here it takes them all. */
function warnOfHiding(context: Context, scope: Scope, indices: readonly Definition[]): void {
  const hiding = indices.filter(({ name }) => scope.lookUp(name)?.visibleIn);
  if (hiding.length === 0 || hiding.length === indices.length) return;
  const [{ name, span }] = hiding;
  const message = `this is a new index that hides the outer \`${name}\`, so it runs over the whole set`;
  const hint = `to take only the tuples with the outer one, give this another name and add \`where … = ${name}\``;
  context.report(warning("index-hidden", message, span, hint));
}

function domainOf({ ground }: Context, set: SetValue, span: Span): Domain {
  try {
    if (isFiniteSet(set)) return sizeOf(set) < Infinity ? set : unboundedIndexSet();
    return { kind: "parts", parts: bindingsOver(ground, set) };
  } catch (thrown) {
    throw placed(thrown, span);
  }
}

export function asFilter({ ground }: Context, value: Value): boolean | Parts {
  const truth = asTruth(ground, value);
  if (typeof truth === "boolean") return truth;
  if (isOpen(truth)) {
    ground.budget.spend(CUT_STEPS);
    return partsWhere(truth);
  }
  return refuse("not-constant", "`where` cannot hold a variable", "write `CONDITION => …` instead");
}
