// The statements that declare data and variables.
import type {
  Declared,
  Expression,
  Name,
  ParamStatement,
  SetStatement,
  VarStatement,
} from "../../syntax/ast.js";
import type { Span } from "../../syntax/source.js";
import { leavesOf } from "../ground/arrays.js";
import { placed, refuse } from "../ground/fault.js";
import { isFiniteSet, keysIn, asKeySet, setOfKeys } from "../ground/finite-sets.js";
import { isMember } from "../ground/membership.js";
import { box } from "../ground/sets.js";
import {
  isSet,
  keyOf,
  mismatch,
  valueOfKey,
  type FiniteSet,
  type SetValue,
  type Value,
} from "../ground/value.js";
import { declareVariables, openDeclaration } from "../ground/variables.js";
import { keyText } from "../keys.js";
import { nearestMember } from "../spelling.js";
import type { Supplier } from "../supplier.js";
import { attempt } from "./constraints.js";
import { define, type Context } from "./context.js";
import { Dimensions } from "./dimensions.js";
import { compile, compileAs, compileSet } from "./expressions.js";
import { compileFamily, completed, compileValue } from "./families.js";
import type { Definition, Evaluator, Scope } from "./scope.js";

export interface DataSide {
  readonly supplier?: Supplier;
  readonly onMissingData: (name: Name, kind: "parameter" | "set") => void;
  /** Without data, a default says nothing about a parameter's entries. */
  readonly isDataUnknown?: boolean;
}

export class Declarations {
  /** The sets whose members are left to the data. */
  private readonly awaited: Definition[] = [];

  constructor(
    private readonly context: Context,
    private readonly data: DataSide,
    private readonly finiteSets: Map<string, FiniteSet>,
  ) {}

  setNamed(name: string): FiniteSet | undefined {
    this.awaited.findLast((definition) => definition.name === name)?.pending?.();
    return this.finiteSets.get(name);
  }

  /** Reads the sets that nothing has used. */
  finish(): void {
    for (const definition of this.awaited) definition.pending?.();
  }

  parameters(scope: Scope, statement: ParamStatement): void {
    const { context } = this;
    for (const declared of statement.declared) {
      const evaluate = declared.dimensions
        ? this.compileIndexedParameter(scope, statement, declared)
        : this.compilePlainParameter(scope, statement);
      const definition = context.declare(scope, define(declared.name, "param"));
      const span = statement.declared.length > 1 ? declared.span : statement.span;
      // A fault in the data is reported even when there is no budget left.
      if (!declared.dimensions && this.supply(definition)) continue;
      attempt(context, span, () => {
        definition.value = evaluate();
        if (definition.value === undefined) this.data.onMissingData(declared.name, "parameter");
      });
    }
  }

  private supply(definition: Definition): boolean {
    try {
      definition.value = this.data.supplier?.valueOf(definition.name);
      return definition.value !== undefined;
    } catch (thrown) {
      this.context.reportThrown(thrown);
      return true;
    }
  }

  private compilePlainParameter(
    scope: Scope,
    { value, fallback }: ParamStatement,
  ): Evaluator<Value | undefined> {
    const written = value ?? fallback;
    return written
      ? compileAs(this.context, scope, written, (each) => this.asData(each))
      : () => undefined;
  }

  private compileIndexedParameter(
    scope: Scope,
    { value, fallback, span }: ParamStatement,
    { name: { name }, dimensions: binders }: Declared,
  ): Evaluator<Value | undefined> {
    const { context, data } = this;
    const dimensions = new Dimensions(context, scope, binders!, span);
    const asData = (each: Value): Value => this.asData(each);
    const compileData =
      (node: Expression) =>
      (inner: Scope): Evaluator =>
        compileAs(context, inner, node, asData);
    const otherwise = fallback && dimensions.within(compileData(fallback));
    const written =
      value && compileValue(context, dimensions, name, value.span, compileData(value));
    return () => {
      const layout = dimensions.layout();
      const entries = data.supplier?.entriesOf(name, layout) ?? written?.(layout);
      if (!entries && (data.isDataUnknown || (!otherwise && layout.size > 0))) return undefined;
      const array = completed(dimensions, name, layout, entries ?? [], otherwise);
      context.ground.budget.keep(array);
      return array;
    };
  }

  private asData(value: Value): Value {
    const { ground } = this.context;
    ground.budget.keep(value);
    const misfit = leavesOf(ground, value).find((leaf) => keyOf(leaf) === undefined);
    if (misfit === undefined) return value;
    const hint = `declare it with \`${isSet(misfit) ? "set" : "let"}\``;
    return mismatch("a parameter's numbers or texts", misfit, hint);
  }

  sets(scope: Scope, statement: SetStatement): void {
    const { context } = this;
    const { within, value, span } = statement;
    for (const declared of statement.declared) {
      const { name, dimensions } = declared;
      if (dimensions && !value) {
        const hint = `read a set of tuples, and write \`set ${name.name}[i in I] = {k for (j, k) in Pairs where j = i}\``;
        context.reject(
          "missing-data",
          "a set with dimensions cannot come from data",
          declared.span,
          hint,
        );
        context.declare(scope, define(name, "broken"));
        continue;
      }
      const compileWithin = (inner: Scope): Evaluator<SetValue | undefined> =>
        within ? compileSet(context, inner, within) : () => undefined;
      const evaluate = value
        ? compileFamily(context, scope, declared, span, (inner) => {
            const [outer, members] = [compileWithin(inner), compileSet(context, inner, value)];
            return () => this.checkedWithin(members(), outer());
          })
        : this.reading(name, compileWithin(scope));
      const definition = context.declare(scope, define(name, "set"));
      definition.titles = factorNames(within ?? value);
      const settle = (): void => {
        const set = (definition.value = evaluate());
        if (set === undefined) return;
        context.ground.budget.keep(set);
        if (isSet(set) && isFiniteSet(set)) this.finiteSets.set(name.name, set);
      };
      if (value) attempt(context, span, settle);
      else this.await(definition, declared.span, settle);
    }
  }

  private await(definition: Definition, span: Span, settle: () => void): void {
    const { ground } = this.context;
    this.awaited.push(definition);
    definition.pending = (): void => {
      const { origin } = ground;
      definition.pending = undefined;
      attempt(this.context, span, settle);
      ground.origin = origin;
    };
  }

  private reading(
    name: Name,
    within: Evaluator<SetValue | undefined>,
  ): Evaluator<Value | undefined> {
    return () => {
      const outer = within();
      const keys = this.data.supplier?.membersOf(name.name, outer);
      if (keys) return this.checkedWithin(setOfKeys(this.context.ground, keys), outer);
      return void this.data.onMissingData(name, "set");
    };
  }

  private checkedWithin(set: SetValue, within: SetValue | undefined): SetValue {
    if (!within) return set;
    const { ground } = this.context;
    const stranger = keysIn(ground, asKeySet(set)).find(
      (key) => isMember(ground, valueOfKey(key), within) !== true,
    );
    if (stranger === undefined) return set;
    const members = within.kind === "listed" ? within.index?.keys : undefined;
    const message = `${keyText(stranger)} is not in the set that follows \`in\``;
    return refuse("no-such-member", message, members && nearestMember(stranger, members));
  }

  variables(scope: Scope, statement: VarStatement): void {
    const { context } = this;
    const { ground } = context;
    const { type, span } = statement;
    // No name is in sight of the others, or of the set.
    let shared: Evaluator<SetValue | undefined> | undefined;
    const compiled = statement.declared.map(({ dimensions: binders }) => {
      const dimensions = binders && new Dimensions(context, scope, binders, span, true);
      const domain = dimensions?.boundCount
        ? dimensions.within((inner) => this.compileDomain(inner, statement))
        : (shared ??= this.compileDomain(scope, statement));
      return { dimensions, domain };
    });
    statement.declared.forEach((declared, k) => {
      const { dimensions, domain } = compiled[k];
      const definition = context.declare(scope, define(declared.name, "var"));
      const { name } = definition;
      attempt(context, declared.span, () => {
        const set = dimensions?.boundCount ? undefined : domain();
        const layout = dimensions?.layout();
        openDeclaration(ground, name, layout);
        definition.value =
          layout && dimensions?.boundCount
            ? dimensions.tabulate(layout, dimensions.boundCount, ({ rest, keys }) =>
                declareVariables(ground, name, keys, rest, type, domain()),
              )
            : declareVariables(ground, name, [], layout, type, set);
      });
    });
  }

  private compileDomain(
    scope: Scope,
    { set, lower, upper }: VarStatement,
  ): Evaluator<SetValue | undefined> {
    const { context } = this;
    if (set) return compileSet(context, scope, set);
    const bound = lower ?? upper;
    if (!bound) return () => undefined;
    const [least, most] = [lower, upper].map((end) => end && compile(context, scope, end));
    return () => {
      try {
        return box(context.ground, least?.() ?? -Infinity, most?.() ?? Infinity);
      } catch (thrown) {
        throw placed(thrown, bound.span);
      }
    };
  }
}

/** The names in `cross(A, B)`, if they differ. */
function factorNames(node: Expression | undefined): string[] | undefined {
  if (node?.kind !== "call" || node.callee.name !== "cross") return undefined;
  const names = node.args.flatMap((factor) => (factor.kind === "name" ? [factor.name] : []));
  return new Set(names).size === node.args.length ? names : undefined;
}
