import type { LpStatus, Simplex } from "../lp/simplex.js";
import { pivotWork, simplexFor, suitsTableau } from "../native/core/root-lp.js";
import type { Linear } from "../numerics/linear.js";
import { TRUSTED_SHARE } from "../numerics/proof-tolerances.js";
import { valueAt, type Inequality } from "./atoms.js";
import type { Combination } from "./multipliers.js";

/** What an LP is asked to hold: the box, and which of its inequalities are in force. */
export interface Situation {
  readonly limits: Float64Array;
  valueOf(literal: number): number;
}

/** The LP of a node. Inequalities that differ only in sign and constant share a row. */
export class Relaxation {
  readonly lp: Simplex;
  readonly point: Float64Array;
  /** In about microseconds. */
  work = 0;
  /** Each inequality, with the side of the LP's variable that it bounds, numbered as a column's are. */
  private members: { row: Inequality; side: number }[] = [];
  private readonly variables = new Map<string, number>();
  /** By side: the limits that the LP has, and the inequality that gives a row its own. */
  private loaded: number[] = [];
  private readonly sources: (Inequality | undefined)[] = [];
  private crossing: Combination | undefined;
  private goal: Inequality | undefined;
  private multipliers = new Float64Array(0);

  /** Rows of one column are left to the box. As in the core, one that may get cuts on integers is sparse. */
  constructor(
    private readonly situation: Situation,
    rows: Iterable<Inequality>,
    hasCuts = false,
  ) {
    const count = situation.limits.length / 2;
    const forms: Linear[] = [];
    this.point = new Float64Array(count);
    for (const row of rows) this.register(row, (form) => count + forms.push(form) - 1);
    const ends = (end: number): Float64Array => new Float64Array(count).fill(end);
    this.lp = simplexFor(
      {
        cost: ends(0),
        lower: ends(-Infinity),
        upper: ends(Infinity),
        rows: forms.map((form) => ({ ...form, lower: -Infinity, upper: Infinity })),
      },
      suitsTableau(count, forms) && !hasCuts,
    );
  }

  /** The goal's value at the LP's optimum. */
  get room(): number {
    return (this.goal?.constant ?? 0) - this.lp.objective;
  }

  add(row: Inequality): void {
    this.register(row, (form) => this.lp.addRow({ ...form, lower: -Infinity, upper: Infinity }));
  }

  /** A row of the LP goes with its last inequality. */
  remove(rows: ReadonlySet<Inequality>): void {
    const { lp, variables } = this;
    const kept = this.members.filter(({ row }) => !rows.has(row));
    const used = new Set(kept.map(({ side }) => side >> 1));
    lp.removeRows([...variables.values()].filter((variable) => !used.has(variable)));
    const moved = new Map<number, number>();
    for (const [key, variable] of variables) {
      if (!used.has(variable)) variables.delete(key);
      else variables.set(key, moved.set(variable, lp.columnCount + moved.size).get(variable)!);
    }
    this.members = kept.map(({ row, side }) => ({
      row,
      side: 2 * moved.get(side >> 1)! + (side & 1),
    }));
    this.loaded = this.loaded.filter((_, side) => side < 2 * lp.columnCount || used.has(side >> 1));
  }

  /** From now on the LP maximises this row's value. */
  aimAt(goal: Inequality): void {
    const cost = new Float64Array(this.point.length);
    goal.indices.forEach((column, k) => (cost[column] = -goal.coefficients[k]));
    this.goal = goal;
    this.lp.setCost(cost);
  }

  /** With `cutsOff` it stops, as `cutoff`, once the goal cannot hold. */
  solve(cutsOff: boolean, deadline: number): LpStatus {
    const { lp, goal } = this;
    this.load();
    if (this.crossing) return "infeasible";
    const before = lp.pivots;
    const status = lp.solve(cutsOff && goal ? goal.constant : Infinity, deadline);
    this.work += (3 + lp.pivots - before) * pivotWork(lp);
    return status;
  }

  readPoint(): Float64Array {
    this.lp.readValues(this.point);
    return this.point;
  }

  /** After `infeasible`, its contradiction. Otherwise the rows that bound the goal, which comes first. */
  combination(status: LpStatus, goal = this.goal): Combination {
    if (this.crossing) return this.crossing;
    const { lp } = this;
    if (this.multipliers.length !== lp.rowCount) this.multipliers = new Float64Array(lp.rowCount);
    lp.readMultipliers(this.multipliers);
    const rows = status !== "infeasible" && goal ? [goal] : [];
    const weights = rows.map(() => 1);
    this.multipliers.forEach((multiplier, r) => {
      const row =
        multiplier !== 0 && this.sources[2 * (lp.columnCount + r) + Number(multiplier < 0)];
      if (!row) return;
      rows.push(row);
      weights.push(Math.abs(multiplier));
    });
    return { rows, weights };
  }

  /** After `optimal`: the rows in whose sum this basic column has the coefficient 1, and no other has one. */
  inverseRow(column: number): { row: Inequality; weight: number; opposite?: Inequality }[] {
    const { lp, sources, loaded } = this;
    if (this.multipliers.length !== lp.rowCount) this.multipliers = new Float64Array(lp.rowCount);
    lp.readInverseRow(column, this.multipliers);
    const found = [];
    for (let r = 0; r < lp.rowCount; r++) {
      const weight = this.multipliers[r];
      const side = 2 * (lp.columnCount + r);
      if (Math.abs(weight) < TRUSTED_SHARE) continue;
      const [below, above] = [sources[side], sources[side + 1]];
      const isBelow = below && !(above && valueAt(above, this.point) < valueAt(below, this.point));
      const isEquation = loaded[side] + loaded[side + 1] === 0;
      const row = isBelow ? below : above;
      const opposite = isEquation ? (isBelow ? above : below) : undefined;
      if (row) found.push({ row, weight: isBelow ? weight : -weight, opposite });
    }
    return found;
  }

  /** Brings the LP's bounds up to the situation. */
  private load(): void {
    const { situation, loaded, sources, lp } = this;
    const { limits } = situation;
    const sideCount = 2 * (lp.columnCount + lp.rowCount);
    while (loaded.length < sideCount) loaded.push(Infinity);
    while (sources.length < sideCount) sources.push(undefined);
    sources.fill(undefined);
    for (const { row, side } of this.members) {
      if (situation.valueOf(row.literal) <= 0) continue;
      const other = sources[side];
      if (!other || row.constant < other.constant) sources[side] = row;
    }
    this.crossing = undefined;
    for (let side = 0; side < sideCount; side += 2) {
      const isColumn = side < limits.length;
      const below = isColumn ? limits[side] : (sources[side]?.constant ?? Infinity);
      let above = isColumn ? limits[side + 1] : (sources[side + 1]?.constant ?? Infinity);
      if (below + above < 0) {
        const isClear = below + above < -TRUSTED_SHARE * Math.abs(below);
        if (isClear && !isColumn)
          this.crossing = { rows: [sources[side]!, sources[side + 1]!], weights: [1, 1] };
        above = -below;
      }
      if (below === loaded[side] && above === loaded[side + 1]) continue;
      lp.setBounds(side >> 1, 0 - (loaded[side] = below), (loaded[side + 1] = above));
    }
    this.work += (this.members.length + sideCount) / 60;
  }

  private register(row: Inequality, addRow: (form: Linear) => number): void {
    const { indices } = row;
    if (indices.length < 2) return;
    const isUpper = row.coefficients[0] < 0;
    const coefficients = isUpper ? row.coefficients.map((each) => -each) : row.coefficients;
    const key = `${indices.join()} ${coefficients.join()}`;
    if (!this.variables.has(key)) this.variables.set(key, addRow({ indices, coefficients }));
    this.members.push({ row, side: 2 * this.variables.get(key)! + Number(isUpper) });
  }
}
