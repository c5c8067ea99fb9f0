// The convex hull of each disjunction, in lifted form. Disjunct k gets a weight λ_k and a copy u_k
// of the columns that the disjunction uses:
//
//     x = Σ u_k,   Σ λ_k = 1,   λ_k >= 0,   lower·λ_k <= a·u_k <= upper·λ_k.
//
// The last holds for the disjunct's rows, for the shared bounds on the same forms (the convex half
// of a max-equation), and for the bounds of the columns. Without bounds it gives the hull's closure.
import { FormTable } from "../../dnf/forms.js";
import type { Column, Curve, Disjunction, DisjunctiveProgram, Row } from "../../dnf/program.js";
import type { Origin } from "../../model/model.js";
import { fail } from "../../syntax/diagnostic.js";

/** A larger bound would be a coefficient that spoils the LP, so it is left out. */
const LARGEST_BOUND = 1e7;
const MOST_ENTRIES = 5_000_000;
const SHORT_ROW = 3;
const MOST_NEIGHBOURS = 6;

export interface LiftedDisjunct {
  /** The column of λ. */
  readonly weight: number;
  /** The column of each copy, by the column that it copies. */
  readonly copies: ReadonlyMap<number, number>;
}

export interface Hull {
  /** The program's own, then those of the lifted form. */
  readonly columns: readonly Column[];
  readonly firstLifted: number;
  readonly rows: readonly Row[];
  /** Numbered as in `IndexSets`. */
  readonly disjuncts: readonly LiftedDisjunct[];
}

/** `withNeighbours` also takes in the short shared rows that touch a disjunction: Balas's basic step. */
export function liftToHull(program: DisjunctiveProgram, withNeighbours = false): Hull {
  const lifting = new Lifting(program, withNeighbours ? shortRowsByColumn(program) : new Map());
  for (const disjunction of program.disjunctions) lifting.lift(disjunction);
  return lifting;
}

function shortRowsByColumn({ rows }: DisjunctiveProgram): Map<number, Row[]> {
  const byColumn = new Map<number, Row[]>();
  for (const row of rows.filter(({ indices }) => indices.length <= SHORT_ROW)) {
    for (const column of row.indices) {
      if (!byColumn.has(column)) byColumn.set(column, []);
      byColumn.get(column)!.push(row);
    }
  }
  return byColumn;
}

class Lifting implements Hull {
  readonly columns: Column[];
  readonly firstLifted: number;
  readonly rows: Row[];
  readonly disjuncts: LiftedDisjunct[] = [];
  private readonly table: FormTable;
  private readonly curveAt: ReadonlyMap<number, Curve>;
  private entries = 0;

  constructor(
    program: DisjunctiveProgram,
    private readonly shortRows: ReadonlyMap<number, readonly Row[]>,
  ) {
    this.columns = [...program.columns];
    this.firstLifted = program.columns.length;
    this.rows = [...program.rows];
    this.table = new FormTable(program);
    this.curveAt = new Map(program.curves.map((curve) => [curve.column, curve]));
  }

  lift({ disjuncts, origin }: Disjunction): void {
    if (disjuncts.length === 0) return;
    const { table } = this;
    const allBounds = disjuncts.map((rows) => rows.map((row) => table.boundOf(row)));
    const neighbours = this.neighboursOf(disjuncts.flat());
    const used = this.columnsUnder([...disjuncts.flat(), ...neighbours]);
    const bounded = [...allBounds.flat(), ...neighbours.map((row) => table.boundOf(row))];
    const variables = new Set([...used, ...bounded.map(({ variable }) => variable)]);
    const lengths = [...variables].map((variable) => table.formOf(variable).indices.length + 1);
    this.reserve(disjuncts.length * lengths.reduce((sum, length) => sum + length, 0), origin);
    const addColumn = (name: string, lower: number, upper: number): number =>
      this.columns.push({ name, lower, upper, integer: false, origin }) - 1;

    const lifted = allBounds.map((bounds) => {
      const copies = new Map(used.map((j) => [j, addColumn("$copy", -Infinity, Infinity)]));
      const disjunct = { copies, weight: addColumn("$share", 0, 1) };
      for (const variable of variables) {
        const own = bounds.filter((bound) => bound.variable === variable);
        const lower = Math.max(table.lower[variable], ...own.map((bound) => bound.lower));
        const upper = Math.min(table.upper[variable], ...own.map((bound) => bound.upper));
        this.addScaledRow(disjunct, { ...table.formOf(variable), lower, upper, origin });
      }
      this.disjuncts.push(disjunct);
      return disjunct;
    });
    const ones = lifted.map(() => 1);
    this.rows.push({
      indices: lifted.map(({ weight }) => weight),
      coefficients: ones,
      lower: 1,
      upper: 1,
      origin,
    });
    for (const j of used) {
      const indices = [j, ...lifted.map(({ copies }) => copies.get(j)!)];
      this.rows.push({ indices, coefficients: [-1, ...ones], lower: 0, upper: 0, origin });
    }
  }

  private neighboursOf(rows: readonly Row[]): Row[] {
    const touching = new Set(this.columnsUnder(rows).flatMap((j) => this.shortRows.get(j) ?? []));
    return touching.size <= MOST_NEIGHBOURS ? [...touching] : [];
  }

  /** A curve's arguments are copied with its column, so that its perspective can be cut in. */
  private columnsUnder(rows: readonly Row[]): number[] {
    const columns = new Set(rows.flatMap(({ indices }) => indices));
    for (const column of columns) {
      for (const { indices } of this.curveAt.get(column)?.arguments ?? []) {
        for (const j of indices) columns.add(j);
      }
    }
    return [...columns].sort((a, b) => a - b);
  }

  private addScaledRow({ weight, copies }: LiftedDisjunct, row: Row): void {
    const addSide = (limit: number, lower: number, upper: number): void => {
      if (!(Math.abs(limit) <= LARGEST_BOUND)) return;
      const indices = row.indices.map((j) => copies.get(j)!);
      const scaled = { indices: [...indices, weight], coefficients: [...row.coefficients, -limit] };
      this.rows.push({ ...row, ...(limit === 0 ? { indices } : scaled), lower, upper });
    };
    if (row.lower === row.upper) return addSide(row.lower, 0, 0);
    addSide(row.lower, 0, Infinity);
    addSide(row.upper, -Infinity, 0);
  }

  private reserve(entries: number, origin: Origin): void {
    this.entries += entries;
    if (this.entries <= MOST_ENTRIES) return;
    const message = `the lifted form of --relax hull would have more than ${MOST_ENTRIES} coefficients`;
    fail("hull-too-large", message, origin.span, "use --relax surrogate, which adds no columns");
  }
}
