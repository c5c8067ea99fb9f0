// The dimensions of a `var`, a `param`, a `let` or a `set`.
import type { Binders, Binding } from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { keyOn, withAxis } from "../ground/axes.js";
import { ITEM_SIZE } from "../ground/budget.js";
import { arityOf, asKeySet, indexOver, setOfKeys, sizeOf } from "../ground/finite-sets.js";
import { Layout } from "../ground/layout.js";
import { unboundedIndexSet } from "../ground/sets.js";
import {
  asCount,
  isForm,
  isSet,
  mismatch,
  valueOfKey,
  type Axis,
  type FiniteSet,
  type Value,
} from "../ground/value.js";
import type { Key } from "../keys.js";
import { asFilter, bind, byBinding, defineIndices, whileBinding } from "./binders.js";
import type { Context } from "./context.js";
import { compileAs } from "./expressions.js";
import type { Definition, Evaluator, Scope } from "./scope.js";

/** A part of the array under some of its subscripts. */
export interface Place {
  /** The dimensions that remain. */
  readonly rest: Layout | undefined;
  /** How many entries come before it. */
  readonly offset: number;
  readonly keys: readonly Key[];
}

export class Dimensions {
  /** How many dimensions there are up to the last that binds an index. */
  readonly boundCount: number;
  readonly indices: readonly Definition[];
  private readonly scope: Scope;
  private readonly levels: readonly (readonly Definition[])[];
  private readonly axes: readonly Evaluator<Axis>[];
  private readonly passes: Evaluator<boolean> | undefined;
  /** The indices that a dimension or the `where` reads. */
  private readonly read: ReadonlySet<Definition>;

  /** Arithmetic on a variable that has only counts and ranges goes by position. */
  constructor(
    private readonly context: Context,
    outer: Scope,
    binders: Binders,
    statement: Span,
    private readonly isVariable = false,
  ) {
    const { bindings, where } = binders;
    this.scope = outer.child();
    this.indices = defineIndices(binders, statement);
    this.levels = byBinding(binders, this.indices);
    this.boundCount = bindings.findLastIndex(({ indices }) => indices.length > 0) + 1;
    [[this.axes, this.passes], this.read] = context.recording(
      () =>
        [
          bindings.map((binding, level) => this.compileAxis(binding, level)),
          where &&
            this.within((scope) =>
              compileAs(context, scope, where, (value) => asFilter(context, value) === true),
            ),
        ] as const,
    );
  }

  get count(): number {
    return this.levels.length;
  }

  /** Compiles something that sees the indices. */
  within<Result>(compileBody: (scope: Scope) => Result): Result {
    return this.context.deeper(this.levels.length, () => compileBody(this.scope));
  }

  layout(): Layout {
    const layout = whileBinding(this.indices, () => this.layoutFrom(0, !this.isVariable)!);
    // Variables have a limit of their own.
    if (!this.isVariable) this.context.ground.budget.foresee(layout.extent);
    return layout;
  }

  /** The array whose parts `depth` levels down are made with the indices bound. */
  tabulate(layout: Layout, depth: number, make: (place: Place) => Value): Value {
    const { budget } = this.context.ground;
    const keys: Key[] = [];
    const from = (rest: Layout | undefined, level: number, offset: number): Value => {
      if (!rest || level === depth) return make({ rest, offset, keys });
      budget.grow(ITEM_SIZE);
      const entries = budget.tabulate(rest.axis.length, (position) => {
        keys[level] = keyOn(rest.axis, position);
        this.bindLevel(level, keys[level]);
        return from(rest.partAt(position), level + 1, offset + rest.offsetOf(position));
      });
      return withAxis(entries, rest.axis);
    };
    return whileBinding(this.indices, () => from(layout, 0, 0));
  }

  private bindLevel(level: number, key: Key): void {
    if (this.levels[level].length > 0) bind(this.levels[level], valueOfKey(key));
  }

  private compileAxis({ indices, set }: Binding, level: number): Evaluator<Axis> {
    const { context } = this;
    const named = set.kind === "name" ? this.scope.lookUp(set.name) : undefined;
    const titlesFor = (arity: number): Axis["titles"] => {
      if (indices.length > 1 || (indices.length === arity && named?.kind !== "set")) {
        return indices.map(({ name }) => name);
      }
      if (named?.kind !== "set") return undefined;
      if (arity === 1) return [named.name];
      if (named.titles?.length === arity) return named.titles;
      return Array.from({ length: arity }, (_, k) => `${named.name} ${k + 1}`);
    };
    const evaluate = this.within((scope) =>
      compileAs(context, scope, set, (value): Axis => {
        if (indices.length === 0 && typeof value === "number")
          return { start: 1, length: asCount(value, context.ground.isExact) };
        if (!isSet(value)) {
          const hint = isForm(value)
            ? undefined
            : "write a dimension as `n`, `0..n`, `S` or `i in S`";
          mismatch(indices.length > 0 ? "a finite set" : "a count or a finite set", value, hint);
        }
        const members = asKeySet(value);
        return { ...this.axisOver(members), titles: titlesFor(arityOf(members)) };
      }),
    );
    for (const index of this.levels[level]) context.declare(this.scope, index);
    return evaluate;
  }

  private axisOver(set: FiniteSet): Axis {
    const length = sizeOf(set);
    if (set.kind === "range")
      return set.from > -Infinity ? { start: set.from, length } : unboundedIndexSet();
    if (set.kind === "listed" && set.isWritten) {
      const [start] = set.members;
      const isRange =
        Number.isSafeInteger(set.members.at(-1)) &&
        typeof start === "number" &&
        set.members.every((member, k) => member === Math.round(start) + k);
      if (isRange) return { start, length };
    }
    return { start: 1, length, index: indexOver(this.context.ground, set), isByKey: true };
  }

  private layoutFrom(level: number, isByKey: boolean): Layout | undefined {
    if (level === this.count) return undefined;
    const { budget } = this.context.ground;
    let axis = this.axes[level]();
    if (this.passes && level === this.count - 1) axis = this.filtered(axis, level, this.passes);
    isByKey ||= !!axis.index;
    const parts: (Layout | undefined)[] = [];
    if (level < this.count - 1 && this.levels[level].some((index) => this.read.has(index))) {
      budget.repeat(axis.length, (position) => {
        this.bindLevel(level, keyOn(axis, position));
        budget.grow(4 * ITEM_SIZE);
        parts.push(this.layoutFrom(level + 1, isByKey));
      });
    } else parts.push(this.layoutFrom(level + 1, isByKey));
    isByKey ||= !!parts[0]?.axis.isByKey;
    return new Layout(isByKey ? { ...axis, isByKey } : axis, parts);
  }

  /** A `where` thins out the last dimension. */
  private filtered(axis: Axis, level: number, passes: Evaluator<boolean>): Axis {
    const { ground } = this.context;
    const keys: Key[] = [];
    ground.budget.repeat(axis.length, (position) => {
      const key = keyOn(axis, position);
      this.bindLevel(level, key);
      if (passes()) keys.push(key);
    });
    return { ...axis, start: 1, length: keys.length, index: setOfKeys(ground, keys).index };
  }
}
