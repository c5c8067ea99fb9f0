import type { Linear } from "../../numerics/linear.js";
import { bitsOf, commonMultiple, greatestDivisor, rationalOf } from "../../numerics/rational.js";

/** Σ terms[v] · variable v, over a positive denominator. */
export interface Line {
  terms: Map<number, bigint>;
  bottom: bigint;
}

/** The cost stands in the dictionary as a variable that is always basic. */
export const COST = -1;

function lineOf({ indices, coefficients }: Linear): Line {
  const entries = coefficients.map(rationalOf);
  const bottom = entries.reduce((common, entry) => commonMultiple(common, entry.bottom), 1n);
  const terms = new Map<number, bigint>();
  entries.forEach((entry, k) => {
    if (entry.top !== 0n) terms.set(indices[k], entry.top * (bottom / entry.bottom));
  });
  return { terms, bottom };
}

/** Each basic variable, written exactly in the nonbasic ones. */
export class Dictionary {
  readonly lines = new Map<number, Line>();
  /** About the number of products of single words so far. */
  work = 0;

  constructor(cost: ArrayLike<number>, rows: readonly Linear[]) {
    const coefficients = Array.from(cost);
    this.lines.set(COST, lineOf({ indices: [...coefficients.keys()], coefficients }));
    rows.forEach((row, r) => {
      this.lines.set(cost.length + r, lineOf(row));
      this.work += 10 * row.indices.length;
    });
  }

  pivot(leaving: number, entering: number): void {
    const { terms, bottom } = this.lines.get(leaving)!;
    const sign = terms.get(entering)! > 0n ? 1n : -1n;
    const solved: Line = { terms: new Map(), bottom: sign * terms.get(entering)! };
    for (const [v, entry] of terms) if (v !== entering) solved.terms.set(v, -sign * entry);
    solved.terms.set(leaving, sign * bottom);
    this.lines.delete(leaving);
    for (const line of this.lines.values()) this.substitute(line, entering, solved);
    this.lines.set(entering, solved);
    this.work += this.lines.size;
  }

  private substitute(line: Line, variable: number, solved: Line): void {
    const { terms } = line;
    const entry = terms.get(variable);
    if (entry === undefined) return;
    terms.delete(variable);
    const shared = greatestDivisor(entry, solved.bottom);
    const [factor, widening] = [entry / shared, solved.bottom / shared];
    if (widening !== 1n) for (const [v, term] of terms) terms.set(v, term * widening);
    for (const [v, term] of solved.terms) {
      const sum = (terms.get(v) ?? 0n) + factor * term;
      if (sum === 0n) terms.delete(v);
      else terms.set(v, sum);
    }
    line.bottom *= widening;
    const words = 1 + bitsOf(line.bottom) / 64;
    this.work +=
      (terms.size + solved.terms.size) * (3 + words * Math.sqrt(words)) + 30 * words ** 2;
    let divisor = line.bottom;
    for (const term of terms.values()) {
      divisor = greatestDivisor(term, divisor);
      if (divisor === 1n) return;
    }
    line.bottom /= divisor;
    for (const [v, term] of terms) terms.set(v, term / divisor);
  }
}
