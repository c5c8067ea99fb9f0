// The simplex method on the checker's own rows, in fractions, with Bland's rule. Every column is free,
// and a bound is a row like any other. It starts where the first rows are tight, and should need
// few pivots from there.
import { Dictionary, type Line } from "../lp/exact/dictionary.js";
import { fraction, isBelow, lcm, plus, times, ZERO, type Fraction } from "../model/fraction.js";
import type { Point } from "../verify/point.js";
import type { Row } from "../verify/row.js";

/** By row, and last the goal's. Their sum with the rows is a constant. */
type Multipliers = bigint[];

export type ExactOutcome =
  | { readonly status: "infeasible"; readonly multipliers: Multipliers }
  | { readonly status: "optimal"; readonly point: Point; readonly multipliers: Multipliers }
  | { readonly status: "unbounded"; readonly point: Point; readonly ray: readonly bigint[] };

/** The variable whose value is 1. Row r is variable r, and column j is −2 − j. */
const CONSTANT = -1;

export function pointOf(values: readonly Fraction[]): Point {
  const denominator = values.reduce((common, { bottom }) => lcm(common, bottom), 1n);
  return { denominator, values: values.map(({ top, bottom }) => top * (denominator / bottom)) };
}

function lineOf({ columns, coefficients, constant }: Row): Line {
  const terms = new Map(columns.map((column, k) => [-2 - column, coefficients[k]]));
  return { terms: constant === 0n ? terms : terms.set(CONSTANT, constant), bottom: 1n };
}

/** Maximises the goal, if there is one, over the rows, taken as not strict. Nothing after the deadline. */
export function solveExactly(
  columnCount: number,
  rows: readonly Row[],
  goal: Row | undefined,
  deadline: number,
): ExactOutcome | undefined {
  return new ExactLp(columnCount, rows, goal, deadline).solve();
}

class ExactLp {
  private readonly dictionary = new Dictionary([], []);
  private readonly lines = this.dictionary.lines;
  /** Columns that have been solved for, each in terms of what was not basic then. */
  private readonly eliminated: [number, Line][] = [];
  private readonly goal: number;

  constructor(
    private readonly columnCount: number,
    private readonly rows: readonly Row[],
    goal: Row | undefined,
    private readonly deadline: number,
  ) {
    this.goal = rows.length;
    this.lines.clear();
    rows.forEach((row, r) => this.lines.set(r, lineOf(row)));
    this.lines.set(this.goal, goal ? lineOf(goal) : { terms: new Map(), bottom: 1n });
  }

  solve(): ExactOutcome | undefined {
    if (!this.eliminateColumns()) return undefined;
    const { lines, dictionary, goal } = this;
    while (performance.now() < this.deadline) {
      let violated = goal;
      for (const [r, { terms }] of lines) {
        if (r < violated && (terms.get(CONSTANT) ?? 0n) < 0n) violated = r;
      }
      const entering = this.raiserOf(violated);
      if (entering === undefined) {
        const multipliers = this.multipliersOf(violated);
        if (violated < goal) return { status: "infeasible", multipliers };
        return { status: "optimal", point: this.along(CONSTANT), multipliers };
      }
      const leaving = violated < goal ? violated : this.firstStop(entering);
      if (leaving === undefined) {
        const sign = lines.get(goal)!.terms.get(entering)! > 0n ? 1n : -1n;
        const ray = this.along(entering).values.map((value) => sign * value);
        return { status: "unbounded", point: this.along(CONSTANT), ray };
      }
      dictionary.pivot(leaving, entering);
    }
    return undefined;
  }

  /** Afterwards no row has a column left. The goal may. */
  private eliminateColumns(): boolean {
    const { lines, rows } = this;
    const uses = new Int32Array(this.columnCount);
    for (const { columns } of rows) for (const column of columns) uses[column]++;
    for (let r = 0; r < rows.length; r++) {
      let rarest = 0;
      for (const v of lines.get(r)!.terms.keys()) {
        if (v < CONSTANT && (rarest === 0 || uses[-2 - v] < uses[-2 - rarest])) rarest = v;
      }
      if (rarest === 0) continue;
      if (performance.now() > this.deadline) return false;
      this.dictionary.pivot(r, rarest);
      this.eliminated.push([rarest, lines.get(rarest)!]);
      lines.delete(rarest);
    }
    return true;
  }

  private raiserOf(basic: number): number | undefined {
    let least: number | undefined;
    for (const [v, term] of this.lines.get(basic)!.terms) {
      if (v !== CONSTANT && (v < 0 || term > 0n) && !(least! < v)) least = v;
    }
    return least;
  }

  private firstStop(entering: number): number | undefined {
    let stop: number | undefined;
    let shortest = ZERO;
    for (const [r, { terms }] of this.lines) {
      const slope = terms.get(entering) ?? 0n;
      if (r === this.goal || slope >= 0n) continue;
      const step = { top: terms.get(CONSTANT) ?? 0n, bottom: -slope };
      const isFirst =
        stop === undefined || isBelow(step, shortest) || (!isBelow(shortest, step) && r < stop);
      if (isFirst) [stop, shortest] = [r, step];
    }
    return stop;
  }

  private multipliersOf(basic: number): Multipliers {
    const { terms, bottom } = this.lines.get(basic)!;
    return Array.from({ length: this.goal + 1 }, (_, r) =>
      r === basic ? bottom : -(terms.get(r) ?? 0n),
    );
  }

  /** The columns where one variable is 1, and the others that are not basic are 0. */
  private along(variable: number): Point {
    const values = new Map([[variable, fraction(1n)]]);
    for (const [r, { terms, bottom }] of this.lines) {
      if (terms.has(variable)) values.set(r, fraction(terms.get(variable)!, bottom));
    }
    for (const [column, { terms, bottom }] of this.eliminated.toReversed()) {
      let sum = ZERO;
      for (const [v, term] of terms) {
        if (values.has(v)) sum = plus(sum, times(values.get(v)!, fraction(term)));
      }
      values.set(column, fraction(sum.top, sum.bottom * bottom));
    }
    return pointOf(Array.from({ length: this.columnCount }, (_, j) => values.get(-2 - j) ?? ZERO));
  }
}
