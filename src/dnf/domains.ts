import { addScaled, constantForm, unitForm, type Affine } from "../model/affine.js";
import type { Curved, Model } from "../model/model.js";
import { rowOf, type ColumnTable } from "./columns.js";
import type { Row } from "./program.js";

function isPartial({ shape }: Curved): boolean {
  return shape.kind === "negativeLog" || shape.kind === "negativeSqrt";
}

/**
 * `log(e)` and `sqrt(e)` are applied to a column z >= 0 of their own, and the row z = e goes with
 * each comparison that uses them. So `x <= -1 or log(x) >= 0` keeps its first disjunct.
 */
export class Domains {
  /** For each quantity, the partial functions that its value depends on. */
  private readonly partialsWithin = new Map<number, number[]>();
  private readonly ties = new Map<number, { argument: Affine; row: Row }>();

  constructor(
    private readonly model: Model,
    private readonly table: ColumnTable,
  ) {
    model.quantities.forEach((quantity, index) => {
      if (quantity.kind === "variable" || quantity.kind === "indicator") return;
      const found = this.partialsIn(quantity.kind === "max" ? quantity.pieces : quantity.arguments);
      if (quantity.kind === "curved" && isPartial(quantity)) found.push(index);
      if (found.length > 0) this.partialsWithin.set(index, found);
    });
  }

  /** The rows that hold wherever the form has a value. */
  rowsFor(form: Affine): Row[] {
    return this.partialsIn([form]).map((index) => this.tie(index).row);
  }

  argumentsOf(index: number, quantity: Curved): Affine[] {
    if (isPartial(quantity)) return [this.tie(index).argument];
    return quantity.arguments.map((argument) => this.table.translate(argument, "both"));
  }

  private partialsIn(forms: readonly Affine[]): number[] {
    if (this.partialsWithin.size === 0) return [];
    const indices = forms.flatMap((form) => form.indices);
    return [...new Set(indices.flatMap((index) => this.partialsWithin.get(index) ?? []))];
  }

  private tie(index: number): { argument: Affine; row: Row } {
    let tie = this.ties.get(index);
    if (!tie) {
      const quantity = this.model.quantities[index] as Curved;
      const { origin } = quantity;
      const source = this.table.translate(quantity.arguments[0], "both");
      const column = this.table.add("argument", {
        lower: 0,
        upper: Infinity,
        integer: false,
        origin,
        maximumOf: [source, constantForm(0)],
      });
      const argument = unitForm(column);
      tie = { argument, row: rowOf(addScaled(source, argument, -1), "both", origin) };
      this.ties.set(index, tie);
    }
    return tie;
  }
}
