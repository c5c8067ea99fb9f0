// A first point with no search. The columns are placed one at a time, the earliest first. Each is
// raised from its lower bound until the rows and disjunctions that it completes all hold.
import { satisfiesRows } from "../../dnf/feasibility.js";
import type { Disjunct, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { dot } from "../../model/affine.js";
import { rowHolds } from "../../numerics/row-test.js";
import { TOLERANCE_SHARE } from "../../numerics/tolerances.js";
import { ActivityHeap } from "../core/activity-heap.js";

const MOST_PASSES = 1000;

/** A shared row, or a disjunction. */
interface Condition {
  readonly disjuncts: readonly Disjunct[];
  /** How many of its columns are still to be placed. */
  waiting: number;
}

export function listSchedule(
  program: DisjunctiveProgram,
  tolerance: number,
): Float64Array | undefined {
  const schedule = new Schedule(program, TOLERANCE_SHARE * tolerance);
  return schedule.placeAll() ? schedule.point : undefined;
}

class Schedule {
  readonly point: Float64Array;
  // By column.
  private readonly conditions: Condition[][];
  /** The columns that a shared row pushes up when this one rises, and how many push this one. */
  private readonly successors: number[][];
  private readonly predecessors: Int32Array;
  private readonly isPlaced: Uint8Array;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly tolerance: number,
  ) {
    const { columns, rows, disjunctions } = program;
    this.point = Float64Array.from(columns, ({ lower, upper }) =>
      lower > -Infinity ? lower : Math.min(0, upper),
    );
    this.conditions = columns.map(() => []);
    this.successors = columns.map(() => []);
    this.predecessors = new Int32Array(columns.length);
    this.isPlaced = new Uint8Array(columns.length);
    for (const row of rows) this.addPrecedences(row);
    for (const row of rows) this.addCondition([[row]]);
    for (const { disjuncts } of disjunctions) this.addCondition(disjuncts);
  }

  placeAll(): boolean {
    const { point, predecessors, isPlaced, program } = this;
    const ready = new ActivityHeap(point.length);
    const release = (column: number, time: number): void => {
      ready.increase(column, -time);
      ready.insert(column);
    };
    // Columns that no choice orders, and those in a cycle, come last.
    const isOrdered = (j: number): boolean =>
      this.conditions[j].some(({ disjuncts }) => disjuncts.length > 1);
    point.forEach((start, j) => predecessors[j] === 0 && isOrdered(j) && release(j, start));
    for (let placed = 0; placed < point.length; placed++) {
      const column = ready.size > 0 ? ready.top : this.nextLeftOver();
      if (ready.size > 0) ready.removeTop();
      if (!this.place(column)) return false;
      for (const next of this.successors[column]) {
        if (--predecessors[next] === 0 && !isPlaced[next]) release(next, point[column]);
      }
    }
    return satisfiesRows(program, point, this.tolerance);
  }

  private nextLeftOver(): number {
    const { isPlaced, predecessors } = this;
    const free = isPlaced.findIndex((placed, j) => !placed && predecessors[j] === 0);
    return free >= 0 ? free : isPlaced.indexOf(0);
  }

  private place(column: number): boolean {
    const { point, program } = this;
    const { integer, upper } = program.columns[column];
    const due = this.conditions[column].filter((condition) => --condition.waiting === 0);
    this.isPlaced[column] = 1;
    for (let pass = 0; pass < MOST_PASSES; pass++) {
      const start = point[column];
      for (const { disjuncts } of due) {
        let least = Infinity;
        for (const rows of disjuncts) least = Math.min(least, this.riseFor(rows, column));
        point[column] += integer ? Math.ceil(least) : least;
        if (!(point[column] <= upper && least < Infinity)) return false;
      }
      if (point[column] === start) return true;
    }
    return false;
  }

  /** Infinity if no rise of the column can mend the rows. */
  private riseFor(rows: Disjunct, column: number): number {
    const { point, program, tolerance } = this;
    let rise = 0;
    for (const row of rows) {
      if (rowHolds(row, program.columns, point, tolerance)) continue;
      const value = dot(row, point);
      const step =
        ((value < row.lower ? row.lower : row.upper) - value) /
        row.coefficients[row.indices.indexOf(column)];
      rise = step > 0 ? Math.max(rise, step) : Infinity;
    }
    return rise;
  }

  private addCondition(disjuncts: readonly Disjunct[]): void {
    const condition = { disjuncts, waiting: 0 };
    for (const rows of disjuncts) {
      for (const { indices } of rows) {
        for (const j of indices) {
          if (this.conditions[j].at(-1) === condition) continue;
          this.conditions[j].push(condition);
          condition.waiting++;
        }
      }
    }
  }

  /** An inequality in which just one column helps by rising. */
  private addPrecedences({ indices, coefficients, lower, upper }: Row): void {
    if (lower > -Infinity === upper < Infinity) return;
    const helpers = indices.filter((_, k) => coefficients[k] > 0 === lower > -Infinity);
    if (helpers.length !== 1) return;
    for (const j of indices) if (j !== helpers[0]) this.successors[j].push(helpers[0]);
    this.predecessors[helpers[0]] += indices.length - 1;
  }
}
