import { rangeOf } from "../convex/evaluate.js";
import {
  add,
  exactly,
  maximum,
  multiply,
  negate,
  WHOLE_LINE,
  type Interval,
} from "../convex/interval.js";
import type { Affine } from "../model/affine.js";
import type { Model, Quantity } from "../model/model.js";

/** What the declared bounds alone say of a model's expressions. */
export class Ranges {
  /** Of the quantities up to the last one that has been asked about. */
  private readonly known: Interval[] = [];

  constructor(private readonly model: Model) {}

  of({ indices, coefficients, constant }: Affine): Interval {
    const { known } = this;
    while (known.length <= indices[indices.length - 1]) {
      known.push(this.ofQuantity(this.model.quantities[known.length]));
    }
    // A sign costs no rounding, so 1 − x keeps the bound 0.
    const terms = indices.map((index, k) => {
      if (Math.abs(coefficients[k]) !== 1) return multiply(exactly(coefficients[k]), known[index]);
      return coefficients[k] > 0 ? known[index] : negate(known[index]);
    });
    if (constant !== 0 || terms.length === 0) terms.push(exactly(constant));
    return terms.reduce(add);
  }

  private ofQuantity(quantity: Quantity): Interval {
    switch (quantity.kind) {
      case "variable":
        return quantity;
      case "indicator":
        return { lower: 0, upper: 1 };
      case "max":
        return quantity.pieces.map((piece) => this.of(piece)).reduce(maximum);
      default: {
        if (quantity.shape.kind === "supremum") return WHOLE_LINE;
        const box = quantity.arguments.map((form) => this.of(form));
        return rangeOf(quantity.shape, box);
      }
    }
  }
}
