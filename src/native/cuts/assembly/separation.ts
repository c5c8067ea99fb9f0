import { Doubles, doubles, Integers, integers } from "../../../lp/sparse/assembly/arrays";
import { PackedLists } from "../../../lp/sparse/assembly/packed-lists";
import { scaleFor } from "../../../lp/sparse/assembly/problem";
import {
  CUT_ROUNDING,
  LEAST_CUT_COEFFICIENT,
  LEAST_CUT_DEPTH,
  ON_BOUND,
} from "../../../numerics/cuts";
import { Implications } from "./implications";
import { isRound, LpPoint } from "./lp-point";
import { Ranking } from "./ranking";
import { SparseSum } from "./sparse-sum";
import { VariableBounds } from "./variable-bounds";

/** Σ coefficients · columns <= side. */
export class Cut {
  constructor(
    public columns: Integers,
    public coefficients: Doubles,
    public side: f64,
    public length: f64,
    /** How far the point is from satisfying it. */
    public efficacy: f64,
    public technique: i32,
  ) {}
}

/** A cut may be twice as long as the average row, and have this many terms and share of the columns on top. */
const SHORT_CUT: f64 = 30;
const MOST_DENSITY = 0.15;

/** One round of separation: the point, what separators share, and the cuts that they have found. */
export class Separation {
  cuts: Cut[] = [];
  implications: Implications;
  bounds: VariableBounds;
  /** The inequality that is being built, over columns and rows alike. */
  draft: SparseSum;
  /** By real column: its rows that are tight at the point, with its coefficients. */
  tightRows: PackedLists;
  /** The separator at work. */
  technique: i32 = 0;
  /** In terms read. */
  work: f64 = 0;
  /** A separator stops when the work passes this. */
  workLimit: f64 = Infinity;
  private kept: Ranking = new Ranking();

  constructor(public point: LpPoint) {
    const implications = new Implications(point);
    this.implications = implications;
    this.bounds = new VariableBounds(point, implications);
    this.draft = new SparseSum(point.values.length);
    this.tightRows = tightRowsOf(point);
  }

  get isSpent(): bool {
    return this.work > this.workLimit;
  }

  /**
   * Takes `draft <= side` as a cut if it removes the point, and clears the draft. `size` is that of
   * the terms that made up the side.
   */
  offer(side: f64, size: f64): bool {
    this.writeInColumns();
    const cut = this.tidied(side, size);
    this.work += this.draft.count;
    this.draft.clear();
    if (cut) this.cuts.push(cut);
    return cut !== null;
  }

  private writeInColumns(): void {
    const draft = this.draft;
    const point = this.point;
    for (let k = draft.count - 1; k >= 0; k--) {
      const row = draft.variables[k] - point.columnCount;
      if (row < 0) continue;
      draft.addRow(point.rows, row, draft.coefficientOf(draft.variables[k]));
      this.work += point.rows.lengthOf(row);
    }
  }

  /** The draft relaxed for rounding, with tiny terms moved into its side. */
  private tidied(side: f64, size: f64): Cut | null {
    const draft = this.draft;
    const point = this.point;
    const kept = this.kept;
    let largest: f64 = 0;
    for (let k = 0; k < draft.count; k++) {
      const j = draft.variables[k];
      if (j >= point.columnCount) continue;
      size += draft.sizes[j] * point.reachOf(j);
      if (point.lower[j] < point.upper[j]) largest = max(largest, abs(draft.coefficientOf(j)));
    }
    let value: f64 = 0;
    let squares: f64 = 0;
    let isWhole = true;
    kept.count = 0;
    for (let k = 0; k < draft.count; k++) {
      const j = draft.variables[k];
      const coefficient = j < point.columnCount ? draft.coefficientOf(j) : 0;
      if (coefficient === 0) continue;
      if (point.lower[j] === point.upper[j] || abs(coefficient) < LEAST_CUT_COEFFICIENT * largest) {
        side -= coefficient * point.startOf(j, coefficient);
        continue;
      }
      kept.add(j, 0);
      value += coefficient * point.values[j];
      squares += coefficient * coefficient;
      isWhole = isWhole && point.isWhole[j] === 1 && isRound(coefficient);
    }
    side += CUT_ROUNDING * size;
    if (isWhole) side = floor(side);
    const length = sqrt(squares);
    const efficacy = (value - side) / length;
    const longest = SHORT_CUT + MOST_DENSITY * <f64>point.columnCount + 2 * point.averageLength;
    if (!(efficacy > LEAST_CUT_DEPTH && efficacy < Infinity) || kept.count > longest) return null;
    kept.sort();
    // A power of two changes no digit.
    const scale = isWhole ? 1 : scaleFor(largest);
    const columns = integers(kept.count);
    const coefficients = doubles(kept.count);
    for (let k = 0; k < kept.count; k++) {
      columns[k] = kept.items[k];
      coefficients[k] = scale * draft.coefficientOf(columns[k]);
    }
    return new Cut(columns, coefficients, scale * side, scale * length, efficacy, this.technique);
  }
}

function tightRowsOf(point: LpPoint): PackedLists {
  const rows = point.rows;
  const tight = new PackedLists(point.rowCount);
  tight.reserve(rows.entryCount);
  for (let r = 0; r < point.rowCount; r++) {
    const end = point.slackOf(point.columnCount + r) > ON_BOUND ? 0 : rows.start[r + 1];
    for (let k = rows.start[r]; k < end; k++) {
      if (!point.isWhole[rows.index[k]]) tight.push(rows.index[k], rows.value[k]);
    }
    tight.close();
  }
  const byColumn = new PackedLists(point.columnCount);
  byColumn.transpose(tight, point.columnCount);
  return byColumn;
}
