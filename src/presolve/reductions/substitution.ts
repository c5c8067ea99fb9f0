// An equation a·x + rest = b gives x = (b − rest) / a. That replaces x in the other rows and the
// objective, and the equation stays as the row that keeps x within its bounds.
//
// A column of a disjunct is never replaced, so differences and faces stay as they were written.
import { Box } from "../../dnf/box.js";
import type { Column, DisjunctiveProgram, Row } from "../../dnf/program.js";
import { valueAt, type Affine } from "../../model/affine.js";
import { LEAST_PIVOT_SHARE } from "../../numerics/reductions.js";
import {
  isSafeShift,
  largestCoefficient,
  replaceInRow,
  rowOn,
  unitOf,
  withoutTerm,
} from "../arithmetic.js";
import { Costs } from "../costs.js";
import type { Postsolve } from "../postsolve.js";
import { fixedAt, type Reduction } from "../reduction.js";
import { usesOf, type Uses } from "../uses.js";

/** So many columns of one equation are tried. */
const MOST_TRIES = 4;
const MOST_WORK = 2_000_000;

export const substitute: Reduction = (program, { postsolve }) => {
  if (!program.rows.some(({ lower, upper }) => lower === upper)) return program;
  return new Substitution(program, postsolve).run();
};

class Substitution {
  private readonly uses: Uses;
  private readonly box: Box;
  private readonly columns: Column[];
  private readonly rows: (Row | undefined)[];
  /** By column. A row that has lost the column may still be listed. */
  private readonly rowsOf: number[][];
  /** In terms rewritten. A long row is copied for each column that leaves it. */
  private workLeft = MOST_WORK;
  private readonly costs: Costs;

  constructor(
    private readonly program: DisjunctiveProgram,
    private readonly postsolve: Postsolve,
  ) {
    this.uses = usesOf(program);
    this.box = new Box(program.columns);
    this.columns = [...program.columns];
    this.rows = [...program.rows];
    this.rowsOf = this.uses.rows.map((list) => list.slice());
    this.costs = new Costs(program.objective);
  }

  run(): DisjunctiveProgram {
    const { program, rows, rowsOf } = this;
    let hasChanged = false;
    for (let position = 0; position < rows.length && this.workLeft > 0; position++) {
      const row = rows[position];
      if (!row || row.lower !== row.upper || row.indices.length < 2) continue;
      const { indices } = row;
      const candidates = indices
        .map((_, k) => k)
        .filter((k) => this.maySolveFor(row, k))
        .sort((k, l) => rowsOf[indices[k]].length - rowsOf[indices[l]].length)
        .slice(0, MOST_TRIES);
      if (candidates.some((k) => this.eliminate(position, row, k))) hasChanged = true;
    }
    if (!hasChanged) return program;
    const { columns } = this;
    const { objective } = this.costs;
    return { ...program, columns, rows: rows.filter((row) => row !== undefined), objective };
  }

  /** An integer must come out whole by itself. The rows must not gain entries on the whole. */
  private maySolveFor({ indices, coefficients, lower }: Row, k: number): boolean {
    const { columns } = this;
    const j = indices[k];
    if (!this.uses.isPlain(j) || columns[j].lower === columns[j].upper) return false;
    const count = this.rowsOf[j].length;
    if ((count - 1) * (indices.length - 2) > indices.length) return false;
    const isMultiple = (value: number): boolean => value % coefficients[k] === 0;
    return (
      !columns[j].integer ||
      (indices.every((i) => columns[i].integer) &&
        coefficients.every(isMultiple) &&
        isMultiple(lower))
    );
  }

  private eliminate(position: number, row: Row, k: number): boolean {
    const j = row.indices[k];
    const pivot = row.coefficients[k];
    const rest = withoutTerm(row, k);
    const value: Affine = {
      indices: rest.indices,
      coefficients: rest.coefficients.map((coefficient) => -coefficient / pivot),
      constant: row.lower / pivot,
    };
    const others = [...new Set(this.rowsOf[j])].filter(
      (r) => r !== position && this.rows[r]?.indices.includes(j),
    );
    this.workLeft -= others.reduce(
      (sum, r) => sum + this.rows[r]!.indices.length,
      row.indices.length,
    );
    const { lower, upper } = this.columns[j];
    const range = this.box.rangeOf(value);
    const isFree = range.lower >= lower && range.upper <= upper;
    const isCheap = isFree || rest.indices.length === 1;
    const isSlack = others.length === 0 && !this.costs.has(j);
    if (!isCheap && !isSlack) return false;
    const isStable = Math.abs(pivot) >= LEAST_PIVOT_SHARE * largestCoefficient(row);
    if (!isStable && !(isCheap && others.length === 0)) return false;

    // The bounds that the other columns do not already keep.
    const limits = [
      range.lower >= lower ? -Infinity : lower,
      range.upper <= upper ? Infinity : upper,
    ];
    const unit = unitOf(rest, this.columns);
    if (limits.some((end) => Number.isFinite(end) && !isSafeShift(row.lower, pivot, end, unit))) {
      return false;
    }
    const replaced = others.map((r) => replaceInRow(this.rows[r]!, j, value, this.columns));
    if (!replaced.every((each) => each && !isDoubtful(each))) return false;
    if (!this.costs.replace(j, value)) return false;

    const sides = limits.map((end) => row.lower - pivot * end);
    this.rows[position] = isFree
      ? undefined
      : rowOn(rest, Math.min(...sides), Math.max(...sides), row);
    others.forEach((r, n) => {
      for (const i of rest.indices) if (!this.rows[r]!.indices.includes(i)) this.rowsOf[i].push(r);
      this.rows[r] = replaced[n]!.indices.length > 0 ? replaced[n] : undefined;
    });
    this.columns[j] = fixedAt(this.columns[j], 0);
    this.postsolve.record({ back: (point) => void (point[j] = valueAt(value, point)) });
    return true;
  }
}

/** A row that has lost every term goes if it holds. Otherwise the solver must see it as it was. */
function isDoubtful({ indices, lower, upper }: Row): boolean {
  return indices.length === 0 && (lower > 0 || upper < 0);
}
