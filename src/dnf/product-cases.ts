import { addScaled, unitForm, type Affine } from "../model/affine.js";
import type { Model } from "../model/model.js";
import { rowOf, type ColumnTable } from "./columns.js";
import type { Conjunction } from "./conjunction.js";
import type { Ranges } from "./ranges.js";

/** An integer with more values than this is multiplied like a real. */
const MOST_VALUES = 11;

/** An integer column with few values, and the form that it multiplies. */
interface Factors {
  readonly integer: number;
  readonly values: readonly number[];
  readonly other: Affine;
}

/**
 * The product of a small integer n and a piecewise linear form e is no curve, but the disjunction
 * "n = k and t = k·e, for some k". So it stays linear on every target.
 */
export class ProductCases {
  /** By quantity, up to the last one that has been asked about; undefined for one that is no such product. */
  private readonly factors: (Factors | undefined)[] = [];
  private readonly isLinear: boolean[] = [];
  private readonly isWhole: boolean[] = [];
  private readonly taken = new Set<number>();

  constructor(
    private readonly model: Model,
    private readonly table: ColumnTable,
    private readonly ranges: Ranges,
  ) {}

  /** The disjuncts the first time, and none after that. Undefined if the quantity stays a curve. */
  take(quantity: number): Conjunction[] | undefined {
    while (this.isLinear.length <= quantity) this.classify(this.isLinear.length);
    const factors = this.factors[quantity];
    if (!factors || this.taken.has(quantity)) return factors && [];
    this.taken.add(quantity);
    const { table } = this;
    const { origin } = this.model.quantities[quantity];
    const [integer, other, product] = [unitForm(factors.integer), factors.other]
      .map((form) => table.translate(form, "both"))
      .concat(unitForm(table.columnOf(quantity)));
    return factors.values.map((value) => ({
      rows: [
        rowOf({ ...integer, constant: -value }, "both", origin),
        rowOf(value === 0 ? product : addScaled(product, other, -value), "both", origin),
      ],
      disjunctions: [],
    }));
  }

  private classify(index: number): void {
    const quantity = this.model.quantities[index];
    const isLinear = ({ indices }: Affine): boolean => indices.every((j) => this.isLinear[j]);
    let factors: Factors | undefined;
    if (quantity.kind === "curved" && quantity.shape.kind === "product") {
      const forms = quantity.arguments;
      const ways = forms.every(isLinear)
        ? forms.flatMap((form, k) => this.asFactors(form, forms[1 - k]) ?? [])
        : [];
      factors = ways.sort((first, second) => first.values.length - second.values.length)[0];
    }
    this.factors.push(factors);
    const { indices = [], coefficients = [], constant = NaN } = factors?.other ?? {};
    const isWholeProduct =
      indices.every((j) => this.isWhole[j]) && [...coefficients, constant].every(Number.isInteger);
    this.isWhole.push(
      quantity.kind === "variable"
        ? quantity.integer
        : quantity.kind === "indicator" || isWholeProduct,
    );
    this.isLinear.push(
      quantity.kind === "max"
        ? quantity.pieces.every(isLinear)
        : quantity.kind !== "curved" || factors !== undefined,
    );
  }

  private asFactors(form: Affine, other: Affine): Factors | undefined {
    const [integer] = form.indices;
    if (form.indices.length > 1 || form.coefficients[0] !== 1 || form.constant !== 0) return;
    const { lower, upper } = this.ranges.of(form);
    const length = Math.floor(upper) - Math.ceil(lower) + 1;
    if (!this.isWhole[integer] || !(length >= 1 && length <= MOST_VALUES)) return undefined;
    return { integer, values: Array.from({ length }, (_, k) => Math.ceil(lower) + k), other };
  }
}
