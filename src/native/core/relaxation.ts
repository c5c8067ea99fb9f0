import type { FormBound } from "../../dnf/forms.js";
import type { Linear, LinearProgram, LpRow, Simplex } from "../../lp/simplex.js";
import type { Bounds, Setting } from "./plugin.js";
import { outgrowsTableau, pivotWork, rootRelaxation, simplexFor, suitsTableau } from "./root-lp.js";
import type { Trail } from "./trail.js";
import { intersect } from "./trials.js";

interface AddedRow {
  readonly row: LpRow;
  readonly isGlobal: boolean;
}

/**
 * The LP, which follows the trail: it takes the bounds of integers, and the disjuncts whose guards
 * hold. What propagation says of real columns is left out, since the LP's rows imply it.
 */
export class Relaxation {
  /** Whether the LP has changed since this was last cleared. */
  isChanged = false;
  /** Whether the trail may have bounds that the LP lacks. */
  isBehind = true;
  readonly integers: number[] = [];
  /** By variable: the bounds that hold in the whole tree, as of `noteRoot`. */
  rootLower = new Float64Array(0);
  rootUpper = new Float64Array(0);
  readonly pivotWork: number;
  private readonly program: LinearProgram;
  private readonly simplex: Simplex;
  /** By variable. One past the LP's last is left over from another path. */
  private readonly added = new Map<number, AddedRow>();

  constructor(
    private readonly setting: Setting,
    private readonly trail: Trail,
    withheld: readonly number[],
  ) {
    const { table, program, means } = setting;
    this.program = rootRelaxation(setting, withheld);
    this.simplex = simplexFor(
      this.program,
      !means.cuts && !outgrowsTableau(program) && suitsTableau(table.columnCount, table.forms),
    );
    this.pivotWork = pivotWork(this.simplex);
    program.columns.forEach(({ integer }, j) => integer && this.integers.push(j));
  }

  get lp(): Simplex {
    if (this.isBehind) this.followTrail();
    return this.simplex;
  }

  get cost(): ArrayLike<number> {
    return this.program.cost;
  }

  get pivots(): number {
    return this.simplex.pivots;
  }

  push(): void {
    this.simplex.push();
  }

  pop(): void {
    this.simplex.pop();
  }

  restrict(bound: FormBound): void {
    if (intersect(this.simplex, bound)) this.isChanged = true;
  }

  addRow(row: LpRow, isGlobal: boolean): void {
    this.added.set(this.simplex.addRow(row), { row, isGlobal });
    this.isChanged = true;
  }

  /** With nothing pushed: takes out those of these rows that do not bind, and returns them. */
  removeSlackRows(rows: ReadonlySet<LpRow>): Set<LpRow> {
    const { simplex, added } = this;
    const first = simplex.columnCount + this.program.rows.length;
    const [removed, variables] = [new Set<LpRow>(), new Array<number>()];
    for (let variable = first; variable < simplex.columnCount + simplex.rowCount; variable++) {
      const entry = added.get(variable)!;
      if (rows.has(entry.row) && simplex.isBasic(variable)) {
        removed.add(entry.row);
        variables.push(variable);
      } else added.set(variable - variables.length, entry);
    }
    if (variables.length === 0) return removed;
    simplex.removeRows(variables);
    this.isChanged = true;
    return removed;
  }

  formOf(variable: number): Linear {
    return this.added.get(variable)?.row ?? this.setting.table.formOf(variable);
  }

  /** Whether a row past those of the root holds in the whole tree. */
  isGlobal(variable: number): boolean {
    return this.added.get(variable)?.isGlobal ?? false;
  }

  /** Below the root, a row that holds only in a subtree is free. */
  globalBounds(isAtRoot: boolean): Bounds {
    const { lp, rootLower, rootUpper } = this;
    const length = lp.columnCount + lp.rowCount;
    const [lower, upper] = [new Float64Array(length), new Float64Array(length)];
    lp.readBounds(lower, upper);
    if (isAtRoot) return { lower, upper };
    lower.set(rootLower);
    upper.set(rootUpper);
    for (let variable = rootLower.length; variable < length; variable++) {
      if (!this.isGlobal(variable)) [lower[variable], upper[variable]] = [-Infinity, Infinity];
    }
    return { lower, upper };
  }

  /** Call with nothing pushed. */
  noteRoot(): void {
    const { simplex } = this;
    const length = simplex.columnCount + simplex.rowCount;
    [this.rootLower, this.rootUpper] = [new Float64Array(length), new Float64Array(length)];
    simplex.readBounds(this.rootLower, this.rootUpper);
  }

  /** Sets every bound afresh from the root's and the trail, and keeps the basis. */
  resetToTrail(): void {
    const { simplex } = this;
    const [lower, upper] = [this.rootLower.slice(), this.rootUpper.slice()];
    this.readTrail((bound) => {
      lower[bound.variable] = Math.max(lower[bound.variable], bound.lower);
      upper[bound.variable] = Math.min(upper[bound.variable], bound.upper);
    });
    for (let v = 0; v < lower.length; v++) {
      if (lower[v] !== simplex.lower(v) || upper[v] !== simplex.upper(v))
        simplex.setBounds(v, lower[v], upper[v]);
    }
  }

  private followTrail(): void {
    this.readTrail((bound) => this.restrict(bound));
  }

  private readTrail(take: (bound: FormBound) => void): void {
    const { trail, integers } = this;
    const { guards, bounds } = this.setting.indexSets;
    const { lower } = trail;
    const range = { variable: 0, lower: 0, upper: 0 };
    this.isBehind = false;
    for (let k = 0; k < integers.length; k++) {
      range.variable = integers[k];
      range.lower = lower[2 * range.variable + 2];
      range.upper = 0 - lower[2 * range.variable + 3];
      take(range);
    }
    for (let k = 0; k < guards.length; k++) {
      if (!trail.holds(guards[k])) continue;
      for (let b = 0; b < bounds[k].length; b++) take(bounds[k][b]);
    }
  }
}
