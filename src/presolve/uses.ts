import type { Disjunct, DisjunctiveProgram, Row } from "../dnf/program.js";
import type { Linear } from "../model/affine.js";

/** Where each column of a program occurs. */
export class Uses {
  /** The positions of its shared rows. */
  readonly rows: number[][];
  /** How many rows, shared or not, may break when it falls, and when it rises. */
  readonly downLocks: Int32Array;
  readonly upLocks: Int32Array;
  readonly inDisjunct: Uint8Array;
  /** It stands for a function, or is an argument of one. Such a column is never moved or replaced. */
  readonly inFunction: Uint8Array;
  readonly cost: Float64Array;

  constructor({ columns, rows, disjunctions, curves, objective }: DisjunctiveProgram) {
    this.rows = columns.map(() => []);
    this.downLocks = new Int32Array(columns.length);
    this.upLocks = new Int32Array(columns.length);
    this.inDisjunct = new Uint8Array(columns.length);
    this.inFunction = new Uint8Array(columns.length);
    this.cost = new Float64Array(columns.length);
    objective.indices.forEach((j, k) => (this.cost[j] = objective.coefficients[k]));
    rows.forEach((row, position) => this.add(row, position));
    const addChosen = (row: Row): void => this.add(row, -1);
    const addDisjunct = (disjunct: Disjunct): void => disjunct.forEach(addChosen);
    disjunctions.forEach(({ disjuncts }) => disjuncts.forEach(addDisjunct));
    for (const curve of curves) this.addFunction(curve.column, curve.arguments);
    columns.forEach(({ maximumOf }, j) => maximumOf && this.addFunction(j, maximumOf));
  }

  /** Whether shared rows and the objective are all that mention it. */
  isPlain(column: number): boolean {
    return !this.inDisjunct[column] && !this.inFunction[column];
  }

  isUnused(column: number): boolean {
    return this.isPlain(column) && this.rows[column].length === 0 && this.cost[column] === 0;
  }

  private add({ indices, coefficients, lower, upper }: Row, position: number): void {
    for (let k = 0; k < indices.length; k++) {
      const j = indices[k];
      if (position < 0) this.inDisjunct[j] = 1;
      else this.rows[j].push(position);
      if (lower > -Infinity) (coefficients[k] > 0 ? this.downLocks : this.upLocks)[j]++;
      if (upper < Infinity) (coefficients[k] > 0 ? this.upLocks : this.downLocks)[j]++;
    }
  }

  private addFunction(column: number, forms: readonly Linear[]): void {
    this.inFunction[column] = 1;
    for (const { indices } of forms) for (const j of indices) this.inFunction[j] = 1;
  }
}

const known = new WeakMap<DisjunctiveProgram, Uses>();

export function usesOf(program: DisjunctiveProgram): Uses {
  let uses = known.get(program);
  if (!uses) known.set(program, (uses = new Uses(program)));
  return uses;
}
