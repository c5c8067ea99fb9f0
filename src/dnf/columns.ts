import type { Affine } from "../model/affine.js";
import type { Curved, Model, Origin, Quantity } from "../model/model.js";
import type { Column, Row } from "./program.js";

/** 1 for "at most", −1 for "at least". */
export type Side = 1 | -1;

/** With side 1 the quantity must be at most its column; with side −1, at least. */
export interface Need {
  readonly quantity: number;
  readonly side: Side;
}

/** The row `form <= 0` or `form >= 0`. */
export function rowOf(form: Affine, side: Side | "both", origin: Origin): Row {
  const limit = 0 - form.constant;
  const lower = side === 1 ? -Infinity : limit;
  const upper = side === -1 ? Infinity : limit;
  return { indices: form.indices, coefficients: form.coefficients, lower, upper, origin };
}

/**
 * Gives columns to quantities as forms come to mention them, and notes on which sides each column
 * has to be tied to its quantity. That is lowering by curvature: in `max(a, b) + max(c, d) <= 1`
 * the columns need only be at least their maxima, which takes no disjunction.
 */
export class ColumnTable {
  readonly columns: Column[] = [];
  /** Grows while it is worked through, since tying one quantity mentions others. */
  readonly needs: Need[] = [];
  /** So many quantities come before the first function, and each is its own column. */
  readonly leadingVariables: number;
  readonly columnByQuantity: Int32Array;
  private readonly neededSides: Uint8Array;
  private readonly countByStem = new Map<string, number>();

  constructor(private readonly model: Model) {
    this.columnByQuantity = new Int32Array(model.quantities.length).fill(-1);
    const firstFunction = model.quantities.findIndex(({ kind }) => kind !== "variable");
    this.leadingVariables = firstFunction < 0 ? model.quantities.length : firstFunction;
    this.neededSides = new Uint8Array(model.quantities.length);
    model.quantities.forEach((quantity, index) => {
      if (quantity.kind !== "variable") return;
      const { name, lower, upper, integer, origin } = quantity;
      this.columnByQuantity[index] = this.columns.push({ name, lower, upper, integer, origin }) - 1;
    });
  }

  /** No name in a model can start with `$`. */
  add(stem: string, column: Omit<Column, "name">): number {
    const count = (this.countByStem.get(stem) ?? 0) + 1;
    this.countByStem.set(stem, count);
    return this.columns.push({ name: `$${stem}${count}`, ...column }) - 1;
  }

  columnOf(index: number): number {
    if (this.columnByQuantity[index] < 0) {
      const quantity = this.model.quantities[index];
      const integer = quantity.kind === "indicator";
      const [lower, upper] = integer ? [0, 1] : [-Infinity, Infinity];
      const column = { lower, upper, integer, origin: quantity.origin };
      this.columnByQuantity[index] = this.add(stemOf(quantity), column);
    }
    return this.columnByQuantity[index];
  }

  isNeeded(index: number, side: Side): boolean {
    return (this.neededSides[index] & bitOf(side)) !== 0;
  }

  /** The form over columns, tied so that bounding it on `side` bounds the true value too. */
  translate(form: Affine, side: Side | "both"): Affine {
    const { indices, coefficients } = form;
    if (!(indices[indices.length - 1] >= this.leadingVariables)) return form;
    let renumbered = false;
    for (let k = 0; k < indices.length; k++) {
      const index = indices[k];
      if (this.model.quantities[index].kind !== "variable") {
        const direct: Side = coefficients[k] > 0 ? 1 : -1;
        if (side !== -1) this.need(index, direct);
        if (side !== 1) this.need(index, direct === 1 ? -1 : 1);
      }
      if (this.columnOf(index) !== index) renumbered = true;
    }
    return renumbered ? this.renumber(form) : form;
  }

  private need(quantity: number, side: Side): void {
    if (this.isNeeded(quantity, side)) return;
    this.neededSides[quantity] |= bitOf(side);
    this.needs.push({ quantity, side });
  }

  private renumber({ indices, coefficients, constant }: Affine): Affine {
    const columns = indices.map((index) => this.columnByQuantity[index]);
    const order = columns.map((_, k) => k).sort((k, l) => columns[k] - columns[l]);
    return {
      indices: order.map((k) => columns[k]),
      coefficients: order.map((k) => coefficients[k]),
      constant,
    };
  }
}

function bitOf(side: Side): number {
  return side === 1 ? 1 : 2;
}

const CURVE_STEMS: Record<Curved["shape"]["kind"], string> = {
  norm: "norm",
  square: "square",
  exp: "exp",
  negativeLog: "neglog",
  negativeSqrt: "negsqrt",
  supremum: "sup",
  product: "product",
  quotient: "quotient",
  power: "power",
  sin: "sin",
  cos: "cos",
  entropy: "entropy",
  nonzero: "nonzero",
};

function stemOf(quantity: Quantity): string {
  if (quantity.kind === "curved") return CURVE_STEMS[quantity.shape.kind];
  return quantity.kind === "indicator" ? "holds" : "max";
}
