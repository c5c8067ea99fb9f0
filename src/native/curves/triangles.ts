// Three columns with all their products satisfy Padberg's triangle inequalities, once each is scaled
// to [0, 1]: the left sides are multilinear, and so greatest at a corner of the cell.
//
//     x + y + z − xy − xz − yz <= 1        xy + xz − yz − x <= 0
import { rowBetween } from "../../dnf/rows.js";
import type { LpRow } from "../../lp/simplex.js";
import { addScaled, scale, shift, unitForm, valueAt, type Affine } from "../../model/affine.js";
import { CUBE_ROUNDING, LEAST_CUBE_SIDE } from "../../numerics/curves.js";
import type { FocusNode } from "../core/plugin.js";
import type { ProductTable } from "./product-table.js";

const MOST_TRIANGLES = 200_000;
const LEAST_VIOLATION = 1e-3;
const CUTS_PER_COLUMN = 4;

/** For each inequality, the coefficients of x, y, z, yz, xz and xy, and its right side. */
const INEQUALITIES = [
  [1, 1, 1, -1, -1, -1, 1],
  [-1, 0, 0, -1, 1, 1, 0],
  [0, -1, 0, 1, -1, 1, 0],
  [0, 0, -1, 1, 1, -1, 0],
];

/** A column, or the product of two. */
interface Part {
  readonly columns: readonly number[];
  readonly form: Affine;
}

export class Triangles {
  private readonly parts: Part[] = [];
  /** Six positions in `parts` for each triangle. */
  private readonly triangles: number[] = [];

  constructor(private readonly products: ProductTable) {
    const positions = new Map<Affine | number, number>();
    const positionOf = (columns: number[], product?: Affine): number => {
      const key = product ?? columns[0];
      if (!positions.has(key)) {
        positions.set(key, this.parts.push({ columns, form: product ?? unitForm(columns[0]) }) - 1);
      }
      return positions.get(key)!;
    };
    for (const [x, ofX] of products) {
      const later = [...ofX].filter(([y]) => y > x);
      for (const [y, xy] of later) {
        for (const [z, xz] of later) {
          const yz = z > y && products.get(y)!.get(z);
          if (!yz) continue;
          this.triangles.push(positionOf([x]), positionOf([y]), positionOf([z]));
          this.triangles.push(
            positionOf([y, z], yz),
            positionOf([x, z], xz),
            positionOf([x, y], xy),
          );
        }
        if (this.triangles.length > 6 * MOST_TRIANGLES) return;
      }
    }
  }

  cutsAt(node: FocusNode): LpRow[] {
    const { triangles } = this;
    if (triangles.length === 0) return [];
    const forms = this.parts.map((part) => scaledToCube(part, node));
    const values = Float64Array.from(forms, (form) => (form ? valueAt(form, node.point) : NaN));
    const violated: { first: number; inequality: number[]; violation: number }[] = [];
    for (let first = 0; first < triangles.length; first += 6) {
      for (const inequality of INEQUALITIES) {
        let violation = -inequality[6];
        for (let k = 0; k < 6; k++) violation += inequality[k] * values[triangles[first + k]];
        if (violation > LEAST_VIOLATION) violated.push({ first, inequality, violation });
      }
    }
    node.countWork(triangles.length / 100);
    violated.sort((first, second) => second.violation - first.violation);
    // Cuts that share no product mend different parts of the point.
    const uses = new Uint8Array(forms.length);
    const cuts: LpRow[] = [];
    for (const { first, inequality } of violated) {
      const parts = triangles.slice(first, first + 6);
      if (parts.slice(3).some((part) => uses[part] >= 2)) continue;
      for (const part of parts.slice(3)) uses[part]++;
      const terms = parts.map((part, k) => scale(forms[part]!, inequality[k]));
      const sum = terms.reduce((total, term) => addScaled(total, term, 1));
      cuts.push(rowBetween(-Infinity, sum, inequality[6] + CUBE_ROUNDING));
      if (cuts.length >= CUTS_PER_COLUMN * this.products.size) break;
    }
    return cuts;
  }
}

/** The part in the coordinates in which the cell is the unit cube. */
function scaledToCube({ columns, form }: Part, { lp }: FocusNode): Affine | undefined {
  const lows = columns.map((j) => lp.lower(j));
  const widths = columns.map((j, k) => lp.upper(j) - lows[k]);
  const isUsable = (width: number, k: number): boolean =>
    width < Infinity && width > LEAST_CUBE_SIDE * (1e-3 + Math.abs(lows[k]));
  if (!widths.every(isUsable)) return undefined;
  if (columns.length === 1) return scale(shift(form, -lows[0]), 1 / widths[0]);
  let shifted = shift(form, lows[0] * lows[1]);
  columns.forEach((j, k) => {
    if (lows[1 - k] !== 0) shifted = addScaled(shifted, unitForm(j), -lows[1 - k]);
  });
  return scale(shifted, 1 / (widths[0] * widths[1]));
}
