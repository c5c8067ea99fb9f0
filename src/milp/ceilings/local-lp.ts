import type { Box } from "../../dnf/box.js";
import { SparseSimplex } from "../../lp/sparse/simplex.js";
import type { LpRow, Simplex } from "../../lp/simplex.js";
import type { Linear } from "../../model/affine.js";
import { RAY_NOISE } from "../../numerics/milp-tolerances.js";

/** Enough for most models as a whole, and it keeps the work on a huge one linear. */
export const NEARBY_ROWS = 500;

export interface Supremum {
  /** −Infinity where nothing is feasible; Infinity where no bound is proven. */
  readonly value: number;
  /** For an unbounded form: how the columns move along a ray on which it grows. */
  readonly ray?: ReadonlyMap<number, number>;
}

/** Rows that every solution satisfies, from which those near some columns can be taken as an LP. */
export class RowIndex {
  private readonly rowsByColumn = new Map<number, LpRow[]>();

  constructor(
    rows: readonly LpRow[],
    private readonly box: Box,
  ) {
    for (const row of rows) this.add(row);
  }

  add(row: LpRow): void {
    for (const column of row.indices) {
      const rows = this.rowsByColumn.get(column);
      if (rows) rows.push(row);
      else this.rowsByColumn.set(column, [row]);
    }
  }

  /** The nearest rows to the forms' columns. Leaving the others out relaxes, so bounds stay valid. */
  around(forms: readonly Linear[], mostRows: number): LocalLp {
    const columns = new Set(forms.flatMap((form) => form.indices));
    const rows = new Set<LpRow>();
    for (const column of columns) {
      for (const row of this.rowsByColumn.get(column) ?? []) {
        if (rows.size >= mostRows) break;
        if (rows.has(row)) continue;
        rows.add(row);
        for (const neighbour of row.indices) columns.add(neighbour);
      }
    }
    return new LocalLp([...columns], [...rows], this.box);
  }
}

export class LocalLp {
  readonly rowCount: number;
  private readonly positions: Map<number, number>;
  private readonly simplex: Simplex;

  constructor(
    private readonly columns: readonly number[],
    rows: readonly LpRow[],
    box: Box,
  ) {
    this.rowCount = rows.length;
    this.positions = new Map(columns.map((column, position) => [column, position]));
    this.simplex = new SparseSimplex({
      cost: new Float64Array(columns.length),
      lower: columns.map((column) => box.lower[column]),
      upper: columns.map((column) => box.upper[column]),
      rows: rows.map((row) => this.localise(row)),
    });
    this.simplex.solve();
  }

  /** The supremum of each form where the given rows hold too. */
  maximise(forms: readonly Linear[], given: readonly LpRow[] = []): Supremum[] {
    const { simplex } = this;
    simplex.push();
    for (const row of given) simplex.addRow(this.localise(row));
    const suprema = forms.map((form) => this.supremumOf(form));
    simplex.setCost(new Float64Array(this.columns.length));
    simplex.pop();
    return suprema;
  }

  private supremumOf({ indices, coefficients }: Linear): Supremum {
    const cost = new Float64Array(this.columns.length);
    indices.forEach((column, k) => (cost[this.positions.get(column)!] = -coefficients[k]));
    this.simplex.setCost(cost);
    switch (this.simplex.solve()) {
      case "optimal":
        return { value: -this.simplex.provenBound() };
      case "infeasible":
        return { value: -Infinity };
      case "unbounded":
        return { value: Infinity, ray: this.ray() };
      default:
        return { value: Infinity };
    }
  }

  private ray(): Map<number, number> {
    const steps = new Float64Array(this.columns.length);
    this.simplex.readRay(steps);
    const noise = RAY_NOISE * steps.reduce((most, step) => Math.max(most, Math.abs(step)), 0);
    const entries = this.columns.map((column, k) => [column, steps[k]] as const);
    return new Map(entries.filter(([, step]) => Math.abs(step) > noise));
  }

  private localise({ indices, coefficients, lower, upper }: LpRow): LpRow {
    const positions = indices.map((column) => this.positions.get(column)!);
    return { indices: positions, coefficients, lower, upper };
  }
}
