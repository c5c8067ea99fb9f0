import type { LpRow } from "../../lp/simplex.js";
import {
  CUT_ROUNDING,
  LEAST_CUT_COEFFICIENT,
  LEAST_CUT_DEPTH,
  ON_BOUND,
} from "../../numerics/cuts.js";
import type { Implications } from "./implications.js";
import type { LpPoint } from "./lp-point.js";
import { SparseSum } from "./sparse-sum.js";
import { VariableBounds } from "./variable-bounds.js";

/** Looks for inequalities that the point violates, and offers them. */
export type Separator = (separation: Separation) => void;

export interface Cut {
  /** It has an upper side only. */
  readonly row: LpRow;
  readonly length: number;
  /** How far the point is from satisfying it. */
  readonly efficacy: number;
}

/** Writes the weights by which the rows add up to a basic variable's row of the tableau. */
export type InverseRows = (variable: number, weights: Float64Array) => boolean;

/** A cut may be twice as long as the average row, and have this many terms and share of the columns on top. */
const SHORT_CUT = 30;
const MOST_DENSITY = 0.15;

/** One round of separation: the point, what separators share, and the cuts that they have found. */
export class Separation {
  readonly cuts: Cut[] = [];
  readonly bounds: VariableBounds;
  /** The inequality that is being built, over columns and rows alike. */
  readonly draft: SparseSum;
  /** In terms read. */
  work = 0;
  /** A separator stops when the work passes this. */
  workLimit = Infinity;
  private rowLists?: number[][];

  constructor(
    readonly point: LpPoint,
    readonly implications?: Implications,
    readonly inverseRows?: InverseRows,
  ) {
    this.bounds = new VariableBounds(point, implications);
    this.draft = new SparseSum(point.values.length);
  }

  get isSpent(): boolean {
    return this.work > this.workLimit;
  }

  /** The rows of a real column that are tight at the point. */
  tightRowsOf(column: number): readonly number[] {
    return (this.rowLists ??= this.listTightRows())[column];
  }

  /**
   * Takes `draft <= side` as a cut if it removes the point, and clears the draft. `size` is that of
   * the terms that made up the side.
   */
  offer(side: number, size = Math.abs(side)): boolean {
    const cut = this.tidied(side, size);
    this.work += this.draft.count;
    this.draft.clear();
    if (cut) this.cuts.push(cut);
    return cut !== undefined;
  }

  /** The draft in the columns, relaxed for rounding, with tiny terms moved into its side. */
  private tidied(side: number, size: number): Cut | undefined {
    const { draft, point } = this;
    const { columnCount, lower, upper, values, isWhole } = point;
    const { variables } = draft;
    for (let k = draft.count - 1; k >= 0; k--) {
      const r = variables[k] - columnCount;
      if (r < 0) continue;
      draft.addForm(point.rows[r], draft.coefficientOf(variables[k]));
      this.work += point.rows[r].indices.length;
    }
    let largest = 0;
    for (let k = 0; k < draft.count; k++) {
      const j = variables[k];
      if (j >= columnCount) continue;
      size += draft.sizes[j] * point.reachOf(j);
      if (lower[j] < upper[j]) largest = Math.max(largest, Math.abs(draft.coefficientOf(j)));
    }
    const indices: number[] = [];
    let value = 0;
    let squares = 0;
    let isRowWhole = true;
    for (let k = 0; k < draft.count; k++) {
      const j = variables[k];
      const coefficient = j < columnCount ? draft.coefficientOf(j) : 0;
      if (coefficient === 0) continue;
      if (lower[j] === upper[j] || Math.abs(coefficient) < LEAST_CUT_COEFFICIENT * largest) {
        side -= coefficient * (coefficient > 0 ? lower[j] : upper[j]);
        continue;
      }
      indices.push(j);
      value += coefficient * values[j];
      squares += coefficient * coefficient;
      isRowWhole &&= isWhole[j] === 1 && Number.isInteger(coefficient);
    }
    side += CUT_ROUNDING * size;
    if (isRowWhole) side = Math.floor(side);
    const length = Math.sqrt(squares);
    const efficacy = (value - side) / length;
    if (!(efficacy > LEAST_CUT_DEPTH && efficacy < Infinity)) return undefined;
    if (indices.length > SHORT_CUT + MOST_DENSITY * columnCount + 2 * point.averageLength)
      return undefined;
    indices.sort((first, second) => first - second);
    // A power of two changes no digit.
    const scale = isRowWhole ? 1 : 2 ** -Math.round(Math.log2(largest));
    const coefficients = indices.map((j) => scale * draft.coefficientOf(j));
    return {
      row: { indices, coefficients, lower: -Infinity, upper: scale * side },
      length: scale * length,
      efficacy,
    };
  }

  private listTightRows(): number[][] {
    const { rows, columns, columnCount, isWhole } = this.point;
    const lists = columns.map((): number[] => []);
    for (let r = 0; r < rows.length; r++) {
      if (this.point.slackOf(columnCount + r) > ON_BOUND) continue;
      const { indices } = rows[r];
      for (let k = 0; k < indices.length; k++) if (!isWhole[indices[k]]) lists[indices[k]].push(r);
      this.work += indices.length;
    }
    return lists;
  }
}
