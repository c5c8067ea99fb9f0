import { divisorOf, leastArgument, trendOver } from "../convex/evaluate.js";
import { holdsZero } from "../convex/interval.js";
import { addScaled, constantForm, shift, unitForm, type Affine } from "../model/affine.js";
import type { Curved, Model } from "../model/model.js";
import { rowOf, type ColumnTable, type Side } from "./columns.js";
import type { Curve, Row } from "./program.js";
import type { Ranges } from "./ranges.js";

/** The arguments that a partial function is applied to, and the rows that hold where it is defined. */
interface Tie {
  /** Set if the function has a column of its own for its argument. */
  readonly argument?: Affine;
  readonly rows: readonly Row[];
}

/**
 * A logarithm or a fractional power of e is applied to a column z >= 0 of its own, and the row z = e
 * goes with each comparison that uses it. So `x <= -1 or log(x) >= 0` keeps its first disjunct. A
 * divisor d likewise brings the row nonzero(d) = 1. Neither is needed where the bounds say as much.
 */
export class Domains {
  readonly divisorTests: Curve[] = [];
  /** For each quantity, the partial functions that its value depends on. */
  private readonly partialsWithin = new Map<number, number[]>();
  private readonly ties = new Map<number, Tie>();

  constructor(
    private readonly model: Model,
    private readonly table: ColumnTable,
    private readonly ranges: Ranges,
  ) {
    model.quantities.forEach((quantity, index) => {
      if (quantity.kind === "variable" || quantity.kind === "indicator") return;
      const found = this.partialsIn(quantity.kind === "max" ? quantity.pieces : quantity.arguments);
      const isPartial =
        quantity.kind === "curved" && (this.mayBeNegative(quantity) || this.divisorIn(quantity));
      if (isPartial) found.push(index);
      if (found.length > 0) this.partialsWithin.set(index, found);
    });
  }

  /** The rows that hold wherever the form has a value. */
  rowsFor(form: Affine): Row[] {
    return this.partialsIn([form]).flatMap((index) => this.tie(index).rows);
  }

  /** Where the function is monotone, an argument is tied on one side only: exp(x^2) stays convex. */
  argumentsOf(index: number, quantity: Curved, side: Side): Affine[] {
    const box = quantity.arguments.map((form) => this.ranges.of(form));
    const forms = quantity.arguments.map((form, k) => {
      const trend = trendOver(quantity.shape, box, k);
      return this.table.translate(form, trend === 0 ? "both" : trend === side ? 1 : -1);
    });
    return this.mayBeNegative(quantity) ? [this.tie(index).argument!] : forms;
  }

  private mayBeNegative({ shape, arguments: [form] }: Curved): boolean {
    return leastArgument(shape) === 0 && this.ranges.of(form).lower < 0;
  }

  /** The argument that the function divides by, if that may be zero. */
  private divisorIn({ shape, arguments: forms }: Curved): Affine | undefined {
    const position = divisorOf(shape);
    if (position === undefined) return undefined;
    return holdsZero(this.ranges.of(forms[position])) ? forms[position] : undefined;
  }

  private partialsIn(forms: readonly Affine[]): number[] {
    if (this.partialsWithin.size === 0) return [];
    const indices = forms.flatMap((form) => form.indices);
    return [...new Set(indices.flatMap((index) => this.partialsWithin.get(index) ?? []))];
  }

  private tie(index: number): Tie {
    if (!this.ties.has(index)) this.ties.set(index, this.newTie(index));
    return this.ties.get(index)!;
  }

  private newTie(index: number): Tie {
    const { table } = this;
    const quantity = this.model.quantities[index] as Curved;
    const { origin } = quantity;
    const real = { lower: 0, integer: false, origin };
    const rows: Row[] = [];
    let argument: Affine | undefined;
    if (this.mayBeNegative(quantity)) {
      const source = table.translate(quantity.arguments[0], -1);
      const maximumOf = [source, constantForm(0)];
      argument = unitForm(table.add("argument", { ...real, upper: Infinity, maximumOf }));
      rows.push(rowOf(addScaled(source, argument, -1), "both", origin));
    }
    const divisor = this.divisorIn(quantity);
    if (divisor) {
      const forms = [argument ?? table.translate(divisor, "both")];
      const column = table.add("nonzero", { ...real, upper: 1 });
      const sides = { epigraph: false, hypograph: true };
      const shape = { kind: "nonzero" } as const;
      this.divisorTests.push({ column, shape, arguments: forms, ...sides, origin });
      rows.push(rowOf(shift(unitForm(column), -1), -1, origin));
    }
    return { argument, rows };
  }
}
