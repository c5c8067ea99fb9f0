// Any weighted sum of rows, with each variable measured from a bound, is a mixed knapsack
//
//     Σ a_j z_j + Σ g_k s_k <= b,   0 <= z_j <= u_j whole,   s_k >= 0 real,   g_k < 0.
import { Doubles, doubles, withRoom } from "../../../lp/sparse/assembly/arrays";
import { VariableBound } from "./variable-bounds";

/** `sign · (variable − its bound)`, which is never negative. */
export class Term {
  variable: i32 = 0;
  sign: f64 = 0;
  bound: VariableBound | null = null;
  weight: f64 = 0;
  /** Of an integer: its value at the point, its range, and the length of its form. */
  value: f64 = 0;
  range: f64 = 0;
  length: f64 = 0;
}

/** A list that uses its terms again, since the heap frees nothing. */
export class Terms {
  count: i32 = 0;
  private all: Term[] = [];

  @inline at(position: i32): Term {
    return this.all[position];
  }

  add(variable: i32, sign: f64, coefficient: f64): Term {
    if (this.count === this.all.length) this.all.push(new Term());
    const term = this.all[this.count++];
    term.variable = variable;
    term.sign = sign;
    term.weight = sign * coefficient;
    return term;
  }
}

export class Knapsack {
  integers: Terms = new Terms();
  reals: Terms = new Terms();
  capacity: f64 = 0;
  /** Σ g_k s_k at the point, and the squared length of that form. */
  realValue: f64 = 0;
  realSquares: f64 = 0;
}

/** `Σ coefficients[j] · z_j + realFactor · Σ g_k s_k <= side`. */
export class KnapsackCut {
  coefficients: Doubles = doubles(16);
  realFactor: f64 = 0;
  side: f64 = 0;

  makeRoomFor(knapsack: Knapsack): void {
    this.coefficients = withRoom(this.coefficients, knapsack.integers.count);
  }

  depthIn(knapsack: Knapsack): f64 {
    let excess = this.realFactor * knapsack.realValue - this.side;
    let squares = this.realFactor * this.realFactor * knapsack.realSquares;
    for (let j = 0; j < knapsack.integers.count; j++) {
      const term = knapsack.integers.at(j);
      const slope = this.coefficients[j] * term.length;
      excess += this.coefficients[j] * term.value;
      squares += slope * slope;
    }
    return squares > 0 ? excess / sqrt(squares) : 0;
  }
}

/** Cuts one mixed knapsack. */
export abstract class KnapsackRule {
  /** False if it finds no cut. */
  abstract cut(knapsack: Knapsack, into: KnapsackCut): bool;
}
