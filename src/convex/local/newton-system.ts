// The equations of a smooth problem, and Newton's system for its Kuhn–Tucker conditions:
//
//     [ H + diagonal   Jᵀ       ]
//     [ J              diagonal ]
//
// Its unknowns are the steps of the variables, then those of the multipliers.
import { Ldl } from "./ldl.js";
import type { SmoothProblem } from "./problem.js";

const MOST_REFINEMENTS = 3;
const USABLE_ROOM = 0.9;
/** A solution is refined while a correction changes it by more than this share. */
const SETTLED = 1e-8;

export class NewtonSystem {
  /** Of the equations, at the last point that was evaluated. */
  readonly residuals: Float64Array;
  readonly diagonal: Float64Array;
  /** Undefined if factorising would take too long. */
  readonly factors: Ldl | undefined;
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly entries: Float64Array;
  /** The diagonal of H. */
  private readonly bends: Float64Array;
  private readonly whole: Float64Array;
  private readonly left: Float64Array;
  private readonly derivatives: Float64Array;
  private readonly isFree: Uint8Array;

  constructor(
    private readonly problem: SmoothProblem,
    mostWork: number,
  ) {
    const { equations, lower, upper } = problem;
    const [count, size] = [lower.length, lower.length + equations.length];
    const isFree = (this.isFree = new Uint8Array(count).map((_, j) => Number(lower[j] < upper[j])));
    const enter = (row: number, column: number): void => {
      this.rows.push(row);
      this.columns.push(column);
    };
    let longest = 0;
    equations.forEach(({ indices, term }, i) => {
      for (const j of indices) if (isFree[j]) enter(count + i, j);
      if (!term) return;
      const { variables, pairs } = term;
      for (const j of variables) if (isFree[j]) enter(count + i, j);
      for (const [k, l] of pairs) {
        const [first, second] = [variables[k], variables[l]];
        if (first !== second && isFree[first] && isFree[second]) enter(first, second);
      }
      longest = Math.max(longest, variables.length + pairs.length);
    });
    this.factors = Ldl.of({ size, rows: this.rows, columns: this.columns }, mostWork);
    this.entries = new Float64Array(this.rows.length);
    this.residuals = new Float64Array(equations.length);
    this.diagonal = new Float64Array(size);
    this.bends = new Float64Array(size);
    this.whole = new Float64Array(size);
    this.left = new Float64Array(size);
    this.derivatives = new Float64Array(longest);
  }

  /** In about microseconds, for one evaluation, factorisation and solution. */
  get stepWork(): number {
    return 10 + (this.entries.length + this.whole.length) / 8 + this.factors!.work / 300;
  }

  /**
   * H is the Hessian of Σ multiplier · residual. A variable that an equation defines is moved to its
   * true value on the way, if that leaves it room. A long step then is not spoilt by the inner curves.
   */
  evaluate(point: Float64Array, multipliers: Float64Array, usableRoom = USABLE_ROOM): void {
    const { entries, isFree, derivatives, bends, residuals } = this;
    const { equations, lower, upper } = this.problem;
    bends.fill(0);
    let entry = 0;
    for (let i = 0; i < equations.length; i++) {
      const { indices, coefficients, side, term, defines } = equations[i];
      let residual = -side;
      for (let k = 0; k < indices.length; k++) {
        residual += coefficients[k] * point[indices[k]];
        if (isFree[indices[k]]) entries[entry++] = coefficients[k];
      }
      residuals[i] = term ? residual - term.evaluate(point, derivatives) : residual;
      if (defines !== undefined && isFree[indices[defines]]) {
        const j = indices[defines];
        const move = -residuals[i] / coefficients[defines];
        const room = move < 0 ? point[j] - lower[j] : upper[j] - point[j];
        if (Math.abs(move) < usableRoom * room) {
          point[j] += move;
          residuals[i] = 0;
        }
      }
      if (!term) continue;
      const { variables, pairs } = term;
      for (let k = 0; k < variables.length; k++) {
        if (isFree[variables[k]]) entries[entry++] = -derivatives[k];
      }
      for (let p = 0; p < pairs.length; p++) {
        const first = variables[pairs[p][0]];
        const second = variables[pairs[p][1]];
        if (!isFree[first] || !isFree[second]) continue;
        const bend = -multipliers[i] * derivatives[variables.length + p];
        if (first !== second) entries[entry++] = bend;
        else bends[first] += pairs[p][0] === pairs[p][1] ? bend : 2 * bend;
      }
    }
  }

  /** into += Jᵀ·multipliers */
  addPulls(multipliers: Float64Array, into: Float64Array): void {
    const { rows, columns, entries } = this;
    const count = this.isFree.length;
    for (let k = 0; k < rows.length; k++) {
      if (rows[k] >= count) into[columns[k]] += entries[k] * multipliers[rows[k] - count];
    }
  }

  /** For each equation, its largest change when one variable moves by its size. */
  sizesOfEquations(sizes: Float64Array): Float64Array {
    const { rows, columns, entries } = this;
    const largest = new Float64Array(this.residuals.length);
    rows.forEach((row, k) => {
      const i = row - sizes.length;
      if (i >= 0) largest[i] = Math.max(largest[i], Math.abs(entries[k]) * sizes[columns[k]]);
    });
    return largest.map((size) => (size > 0 && size < Infinity ? size : 1));
  }

  /** Whether H + diagonal is positive definite along the equations, so that a step descends. */
  factorise(): boolean {
    const { whole, diagonal, bends } = this;
    for (let k = 0; k < whole.length; k++) whole[k] = diagonal[k] + bends[k];
    return this.factors!.factorise(whole, this.entries) === this.residuals.length;
  }

  solve(side: Float64Array, into: Float64Array): void {
    const { rows, columns, entries, whole, left } = this;
    this.factors!.addSolution(side, into.fill(0));
    for (let round = 0; round < MOST_REFINEMENTS; round++) {
      let [error, size] = [0, 0];
      for (let k = 0; k < whole.length; k++) left[k] = side[k] - whole[k] * into[k];
      for (let k = 0; k < rows.length; k++) {
        left[rows[k]] -= entries[k] * into[columns[k]];
        left[columns[k]] -= entries[k] * into[rows[k]];
      }
      for (let k = 0; k < whole.length; k++) {
        error += Math.abs(left[k]);
        size += Math.abs(side[k]);
      }
      if (!(error > SETTLED * size)) return;
      this.factors!.addSolution(left, into);
    }
  }
}
