import type { CurveShape } from "../../convex/function.js";
import { constantForm, unitForm, type Affine } from "../affine.js";
import type {
  Condition,
  Constraint,
  Declaration,
  Let,
  Model,
  Objective,
  Origin,
  Quantity,
  Variable,
} from "../model.js";
import { ITEM_SIZE, type Budget } from "./budget.js";
import { Combiner } from "./combiner.js";
import { ExactNumbers, notCertifiable } from "./exact.js";
import { distinct, FunctionTable } from "./functions.js";
import { letOf } from "./layout.js";
import type { Value } from "./value.js";

/** A quantity with its name and its form. */
const QUANTITY_SIZE = 4 * ITEM_SIZE;
/** What it takes to find a function again. */
const ENTRY_SIZE = 4 * ITEM_SIZE;
const LOOKUP_STEPS = 12;
/** A constraint with its origin. */
const CONSTRAINT_SIZE = 3 * ITEM_SIZE;
const INTEGRAL = 1;
const CURVED = 2;
/** Doubles hold the sum of two smaller integers exactly. */
const LARGEST_COUNT = 2 ** 52;
const NEVER: Condition = { kind: "or", parts: [] };

/** It holds on to little but the value. A point does not show whether an existential one holds. */
function lazyLet(
  name: string,
  value: Value,
  existential: ReadonlySet<unknown>,
): () => Let | undefined {
  return () => {
    const made = letOf(name, value);
    return made?.entries.some((entry) => existential.has(entry)) ? undefined : made;
  };
}

/** The ground model while it is being built. */
export class Ground {
  readonly quantities: Quantity[] = [];
  readonly declarations: Declaration[] = [];
  readonly constraints: Constraint[] = [];
  readonly labelled: Constraint[] = [];
  /** Set while a labelled constraint is evaluated, whose rows are reported by their positions. */
  keepsEmptyRows = false;
  /** The true rows without a variable that it has kept, and each `and` that holds one. */
  readonly withEmptyRows = new Set<Condition>();
  objectives: readonly Objective[] = [];
  /** The values of the top-level `let`s. */
  readonly lets = new Map<string, Value>();
  variableCount = 0;
  /** Conditions that hold for some value of auxiliary variables, and so have no negation. */
  readonly existential = new Set<Condition>();
  /** Set while constants are kept exact. All arithmetic on them must then go through it. */
  readonly exact: ExactNumbers | undefined;
  /** For each quantity, the bits `INTEGRAL` and `CURVED`. */
  private traits = new Uint8Array(64);
  private readonly functions = new FunctionTable();
  private readonly indicators = new Map<Condition, Affine>();
  private readonly picks = new WeakMap<object, Map<string, Value>>();
  private readonly combiner: Combiner;

  /** `origin` follows the statement that is being evaluated. */
  constructor(
    readonly budget: Budget,
    public origin: Origin,
    isExact = false,
  ) {
    this.exact = isExact ? new ExactNumbers(budget) : undefined;
    this.combiner = new Combiner(budget);
  }

  combine(terms: readonly (number | Affine)[], factors?: readonly number[]): number | Affine {
    return this.exact?.combine(terms, factors) ?? this.combiner.combine(terms, factors);
  }

  get isExact(): boolean {
    return this.exact !== undefined;
  }

  /** The end of a range, the size of a set or a place in one: these are reckoned in plain doubles. */
  countable(whole: number): number {
    if (!this.exact || Math.abs(whole) < LARGEST_COUNT || !Number.isFinite(whole)) return whole;
    const hint = "declare such a variable as `integer in [a, b]`";
    return notCertifiable(`a set that counts as far as ${whole}`, hint);
  }

  isIntegral({ indices, coefficients, constant }: Affine): boolean {
    for (let k = 0; k < indices.length; k++) {
      if (!(this.traits[indices[k]] & INTEGRAL) || !Number.isInteger(coefficients[k])) return false;
    }
    return Number.isInteger(constant);
  }

  /** False when the form is piecewise linear in the variables. */
  isCurved({ indices }: Affine): boolean {
    return indices.some((index) => this.traits[index] & CURVED);
  }

  /** The quantity, if the form is nothing else. */
  soleQuantity({ indices, coefficients, constant }: Affine): Quantity | undefined {
    const isSole = indices.length === 1 && coefficients[0] === 1 && constant === 0;
    return isSole ? this.quantities[indices[0]] : undefined;
  }

  variable(name: string, lower: number, upper: number, integer: boolean): Affine {
    const { origin } = this;
    this.variableCount++;
    return this.add({ kind: "variable", name, lower, upper, integer, origin }, integer, false);
  }

  /** A variable that no declaration covers. No name in a model can start with `$`. */
  auxiliary(
    stem: string,
    { lower, upper, integer }: Pick<Variable, "lower" | "upper" | "integer">,
    operands: readonly (number | Affine | Condition)[],
  ): Affine {
    const form = this.variable(`$${stem}${this.variableCount + 1}`, lower, upper, integer);
    if (!this.exact) return form;
    const [index] = form.indices;
    this.budget.grow(ITEM_SIZE * operands.length);
    this.quantities[index] = {
      ...(this.quantities[index] as Variable),
      operands: operands.map((each) => (typeof each === "number" ? constantForm(each) : each)),
    };
    return form;
  }

  /** Makes the form an integer, if it is a plain variable. */
  makeInteger(form: Affine): void {
    const quantity = this.soleQuantity(form);
    if (quantity?.kind !== "variable" || quantity.integer) return;
    this.budget.grow(QUANTITY_SIZE);
    this.quantities[form.indices[0]] = { ...quantity, integer: true };
    this.traits[form.indices[0]] |= INTEGRAL;
  }

  maximum(forms: readonly Affine[]): Affine {
    this.payForLookup(forms);
    const pieces = distinct(forms);
    if (pieces.length === 1) return pieces[0];
    return this.shared("max", pieces, () =>
      this.add(
        { kind: "max", pieces, origin: this.origin },
        pieces.every((piece) => this.isIntegral(piece)),
        pieces.some((piece) => this.isCurved(piece)),
      ),
    );
  }

  curve(shape: CurveShape, forms: readonly Affine[]): Affine {
    if (this.exact) notCertifiable("a curved function of variables");
    const { kind } = shape;
    const keepsWhole =
      kind === "product" || (kind === "power" && shape.exponent > 0 && shape.exponent % 1 === 0);
    const integral = keepsWhole && forms.every((form) => this.isIntegral(form));
    const add = (): Affine =>
      this.add({ kind: "curved", shape, arguments: forms, origin: this.origin }, integral, true);
    if (shape.kind === "supremum") return add();
    return this.shared(shape.kind === "power" ? `^${shape.exponent}` : shape.kind, forms, add);
  }

  indicator(condition: Condition): Affine {
    const add = (): Affine =>
      this.add({ kind: "indicator", condition, origin: this.origin }, true, false);
    if (condition.kind === "comparison") {
      return this.shared(condition.relation, [condition.difference], add);
    }
    if (!this.indicators.has(condition)) {
      this.budget.grow(ENTRY_SIZE);
      this.indicators.set(condition, add());
    }
    return this.indicators.get(condition)!;
  }

  /** Equal subscripts pick one and the same entry of an array. */
  pickedOnce(array: object, subscripts: string, pick: () => Value): Value {
    const known = this.picks.get(array) ?? new Map<string, Value>();
    this.picks.set(array, known);
    if (!known.has(subscripts)) known.set(subscripts, pick());
    return known.get(subscripts)!;
  }

  require(condition: boolean | Condition): void {
    if (condition === true) return;
    this.budget.grow(CONSTRAINT_SIZE);
    const written = { condition: condition || NEVER, origin: this.origin };
    if (this.origin.label !== undefined) this.labelled.push(written);
    const rest = this.withoutEmptyRows(written.condition);
    if (rest)
      this.constraints.push(rest === written.condition ? written : { ...written, condition: rest });
  }

  /** Ties a helper to what it stands for. That is no part of what the statement's label names. */
  define(condition: boolean | Condition): void {
    const { origin } = this;
    this.origin = { ...origin, label: undefined };
    this.require(condition);
    this.origin = origin;
  }

  /** Equal for equal forms only. */
  keyOf({ indices, coefficients, constant }: Affine): string {
    this.budget.spend(2 * LOOKUP_STEPS + LOOKUP_STEPS * indices.length);
    return `${indices.join()}*${coefficients.join()}+${constant}`;
  }

  toModel(margin: number): Model {
    const { quantities, declarations, constraints, labelled, exact } = this;
    const [objective, ...later] = this.objectives;
    const laterObjectives = later.length > 0 ? later : undefined;
    const lets = new Map(
      [...this.lets].map(([name, value]) => [name, lazyLet(name, value, this.existential)]),
    );
    const variables = quantities.filter((each): each is Variable => each.kind === "variable");
    return {
      quantities,
      variables,
      declarations,
      constraints,
      labelled,
      objective,
      laterObjectives,
      lets,
      margin,
      ...(exact && { fractionOf: exact.reader }),
    };
  }

  private withoutEmptyRows(condition: Condition): Condition | undefined {
    if (!this.withEmptyRows.delete(condition)) return condition;
    if (condition.kind !== "and") return undefined;
    const parts = condition.parts.flatMap((part) => this.withoutEmptyRows(part) ?? []);
    return parts.length > 1 ? { kind: "and", parts } : parts[0];
  }

  private shared(name: string, forms: readonly Affine[], add: () => Affine): Affine {
    this.payForLookup(forms);
    return this.functions.valueOf(name, forms, () => {
      this.budget.keep(forms);
      this.budget.grow(ENTRY_SIZE);
      return add();
    });
  }

  private payForLookup(forms: readonly Affine[]): void {
    for (const { indices } of forms) this.budget.spend(LOOKUP_STEPS + indices.length);
  }

  private add(quantity: Quantity, integral: boolean, curved: boolean): Affine {
    this.budget.grow(QUANTITY_SIZE);
    const index = this.quantities.push(quantity) - 1;
    if (index === this.traits.length) {
      const longer = new Uint8Array(2 * index);
      longer.set(this.traits);
      this.traits = longer;
    }
    this.traits[index] = (integral ? INTEGRAL : 0) | (curved ? CURVED : 0);
    return unitForm(index);
  }
}
