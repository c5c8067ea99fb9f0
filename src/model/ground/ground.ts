import type { ConvexFunction } from "../../convex/function.js";
import { unitForm, type Affine } from "../affine.js";
import type {
  Condition,
  Constraint,
  Declaration,
  Model,
  Objective,
  Origin,
  Quantity,
  Variable,
} from "../model.js";
import { ITEM_SIZE, type Budget } from "./budget.js";
import { Combiner } from "./combiner.js";

/** What it costs to find a function again by its key. */
const KEY_SIZE = 4 * ITEM_SIZE;
const NEVER: Condition = { kind: "or", parts: [] };

/** The ground model while it is being built. */
export class Ground {
  readonly quantities: Quantity[] = [];
  readonly declarations: Declaration[] = [];
  readonly constraints: Constraint[] = [];
  objective: Objective | undefined;
  variableCount = 0;
  /** Conditions that hold for some value of auxiliary variables, and so have no negation. */
  readonly existential = new WeakSet<Condition>();
  private readonly integral: boolean[] = [];
  private readonly curved: boolean[] = [];
  private readonly formByKey = new Map<string | Condition, Affine>();
  private readonly combiner = new Combiner();

  /** `origin` follows the statement that is being evaluated. */
  constructor(
    readonly budget: Budget,
    public origin: Origin,
  ) {}

  combine(terms: readonly (number | Affine)[], factors?: readonly number[]): number | Affine {
    let steps = 0;
    for (const term of terms) steps += typeof term === "number" ? 1 : 2 + term.indices.length;
    this.budget.spend(steps);
    this.combiner.reserve(this.quantities.length);
    return this.combiner.combine(terms, factors);
  }

  isIntegral({ indices, coefficients, constant }: Affine): boolean {
    return (
      Number.isInteger(constant) &&
      indices.every((index, k) => this.integral[index] && Number.isInteger(coefficients[k]))
    );
  }

  /** False when the form is piecewise linear in the variables. */
  isCurved({ indices }: Affine): boolean {
    return indices.some((index) => this.curved[index]);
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
  auxiliary(stem: string, lower: number, upper: number, integer: boolean): Affine {
    return this.variable(`$${stem}${this.variableCount + 1}`, lower, upper, integer);
  }

  /** Makes the form an integer, if it is a plain variable. */
  makeInteger(form: Affine): void {
    const quantity = this.soleQuantity(form);
    if (quantity?.kind !== "variable") return;
    this.quantities[form.indices[0]] = { ...quantity, integer: true };
    this.integral[form.indices[0]] = true;
  }

  maximum(forms: readonly Affine[]): Affine {
    const pieceByKey = new Map(forms.map((form) => [this.keyOf(form), form]));
    const pieces = [...pieceByKey.values()];
    if (pieces.length === 1) return pieces[0];
    return this.shared(`max ${[...pieceByKey.keys()].sort().join(" ")}`, pieces, () =>
      this.add(
        { kind: "max", pieces, origin: this.origin },
        pieces.every((piece) => this.isIntegral(piece)),
        pieces.some((piece) => this.isCurved(piece)),
      ),
    );
  }

  curve(shape: ConvexFunction, forms: readonly Affine[]): Affine {
    const add = (): Affine =>
      this.add({ kind: "curved", shape, arguments: forms, origin: this.origin }, false, true);
    if (shape.kind === "supremum") return add();
    const key = `${shape.kind} ${forms.map((form) => this.keyOf(form)).join(" ")}`;
    return this.shared(key, forms, add);
  }

  indicator(condition: Condition): Affine {
    const key =
      condition.kind === "comparison"
        ? `${condition.relation} ${this.keyOf(condition.difference)}`
        : condition;
    return this.shared(key, [], () =>
      this.add({ kind: "indicator", condition, origin: this.origin }, true, false),
    );
  }

  require(condition: boolean | Condition): void {
    if (condition === true) return;
    this.budget.grow(ITEM_SIZE);
    this.constraints.push({ condition: condition || NEVER, origin: this.origin });
  }

  /** Equal for equal forms only. */
  keyOf({ indices, coefficients, constant }: Affine): string {
    this.budget.spend(ITEM_SIZE + 4 * indices.length);
    return `${indices.join()}*${coefficients.join()}+${constant}`;
  }

  toModel(margin: number): Model {
    const { quantities, declarations, constraints, objective } = this;
    const variables = quantities.filter((each): each is Variable => each.kind === "variable");
    return { quantities, variables, declarations, constraints, objective, margin };
  }

  private shared(key: string | Condition, held: readonly Affine[], add: () => Affine): Affine {
    let form = this.formByKey.get(key);
    if (!form) {
      this.budget.keep(held);
      this.budget.grow(KEY_SIZE);
      form = add();
      this.formByKey.set(key, form);
    }
    return form;
  }

  private add(quantity: Quantity, integral: boolean, curved: boolean): Affine {
    this.budget.grow(ITEM_SIZE);
    this.integral.push(integral);
    this.curved.push(curved);
    return unitForm(this.quantities.push(quantity) - 1);
  }
}
