// A linear row times a column is linear again if the model has all the products that this makes
// (Sherali and Adams). In a pool whose shares add up to 1, it says that the flows by source add up to
// the whole flow, which no bound on a single product can.
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, scale, unitForm, type Affine, type Linear } from "../../model/affine.js";
import { rowBetween } from "../../dnf/rows.js";
import { PLANE_ROUNDING } from "../../numerics/curves.js";
import type { FocusNode, Setting } from "../core/plugin.js";
import type { ProductTable } from "./product-table.js";

/** The form of a variable of the LP, times a column. */
interface Multiple {
  readonly variable: number;
  readonly form: Affine;
  readonly factor: number;
  readonly product: Affine;
}

const LEAST_VIOLATION = 1e-6;

export class MultipliedRows {
  private readonly multiples: Multiple[] = [];

  constructor({ table }: Setting, products: ProductTable) {
    table.forms.forEach((form, k) => {
      for (const factor of products.get(form.indices[0])?.keys() ?? []) {
        const product = timesColumn(form, products.get(factor)!);
        const variable = table.columnCount + k;
        if (product)
          this.multiples.push({ variable, form: { ...form, constant: 0 }, factor, product });
      }
    });
  }

  /** (form − a)(factor − b) has a sign, where a and b are bounds at this node. */
  cutsAt({ lp, point }: FocusNode): LpRow[] {
    const cuts: LpRow[] = [];
    for (const { variable, form, factor, product } of this.multiples) {
      const isEquation = lp.lower(variable) === lp.upper(variable);
      let value = product.constant;
      product.indices.forEach((j, k) => (value += product.coefficients[k] * point[j]));
      for (let corner = 0; corner < 4; corner++) {
        const a = corner & 1 ? lp.upper(variable) : lp.lower(variable);
        const b = isEquation ? 0 : corner & 2 ? lp.upper(factor) : lp.lower(factor);
        const sign = corner === 0 || corner === 3 ? 1 : -1;
        const height = value - a * point[factor] - b * point[variable] + a * b;
        if (!Number.isFinite(a * b) || sign * height >= -LEAST_VIOLATION * (1 + Math.abs(value)))
          continue;
        let whole = a === 0 ? product : addScaled(product, unitForm(factor), -a);
        if (b !== 0) whole = addScaled(whole, form, -b);
        const least = -sign * a * b - PLANE_ROUNDING * Math.abs(a * b);
        cuts.push(rowBetween(least, scale(whole, sign), isEquation ? least : Infinity));
        if (isEquation) break;
      }
    }
    return cuts.filter(({ indices }) => indices.length > 0);
  }
}

function timesColumn(
  { indices, coefficients }: Linear,
  partners: Map<number, Affine>,
): Affine | undefined {
  if (!indices.every((j) => partners.has(j))) return undefined;
  const terms = indices.map((j, k) => scale(partners.get(j)!, coefficients[k]));
  return terms.reduce((sum, term) => addScaled(sum, term, 1));
}
