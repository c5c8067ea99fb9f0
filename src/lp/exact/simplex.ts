import {
  commonMultiple,
  difference,
  isLess,
  magnitudeOf,
  rationalOf,
  toDouble,
  type Rational,
} from "../../numerics/rational.js";
import { largestTerm } from "../../numerics/sum.js";
import { COEFFICIENT_ROUNDING, EPSILON, ROW_ROUNDING } from "../../numerics/tolerances.js";
import { AT_LOWER, AT_UPPER, AT_ZERO, BASIC } from "../place.js";
import type { Basis, LinearProgram, TableauRow } from "../simplex.js";
import { COST, Dictionary, type Line } from "./dictionary.js";

/** What `Simplex` reads out, each number rounded once. */
export interface ExactAnswer {
  readonly status: "optimal" | "infeasible" | "unbounded";
  readonly objective: number;
  readonly bound: number;
  readonly basis: Basis;
  /** By variable. */
  readonly values: Float64Array;
  readonly ray: Float64Array;
  readonly reducedCosts: Float64Array;
  /** By row. */
  readonly multipliers: Float64Array;
  readTableauRow(variable: number, into: TableauRow): void;
}

type Ending = Pick<ExactAnswer, "status"> & {
  /** The basic variable that cannot keep its bound, or the nonbasic one that has no end. */
  readonly variable: number;
  readonly direction: number;
};

/** An infinite bound is left out. */
type Bounds = (Rational | undefined)[];

/**
 * The simplex method in rationals, with Bland's rule in both phases. It is meant to start from a
 * basis that doubles have found, and to need few pivots from there. Since the data are rounded, an
 * LP is infeasible only if it stays so when each row is widened by the rounding of its terms.
 */
export class ExactSimplex {
  private readonly dictionary: Dictionary;
  private readonly columnCount: number;
  private readonly lower: Bounds;
  private readonly upper: Bounds;
  private readonly places: Basis;
  /** A common denominator of the bounds. */
  private unit = 1n;

  constructor(
    private readonly lp: LinearProgram,
    private readonly mostWork: number,
    private readonly deadline: number,
  ) {
    const boundsOf = (side: "lower" | "upper"): Bounds =>
      [...Array.from(lp[side]), ...lp.rows.map((row) => row[side])].map((bound) =>
        Number.isFinite(bound) ? rationalOf(bound) : undefined,
      );
    this.columnCount = lp.cost.length;
    this.dictionary = new Dictionary(lp.cost, lp.rows);
    this.lower = boundsOf("lower");
    this.upper = boundsOf("upper");
    this.places = new Int8Array(this.lower.length).fill(BASIC, this.columnCount);
  }

  get work(): number {
    return this.dictionary.work;
  }

  /** Gives nothing if the work or the time runs out. No variable's bounds may cross by much. */
  solve(basis: Basis): ExactAnswer | undefined {
    if (!this.load(basis)) return undefined;
    let ending = this.reachFeasible();
    if (ending?.status === "infeasible") {
      this.widenRows();
      ending = this.reachFeasible();
    }
    if (ending?.status === "optimal") ending = this.descend();
    return ending && this.answerFor(ending);
  }

  private get isSpent(): boolean {
    return this.work > this.mostWork || performance.now() > this.deadline;
  }

  private load(basis: Basis): boolean {
    const { lines } = this.dictionary;
    const { lower, upper } = this;
    lower.forEach((bound, v) => {
      if (bound && upper[v] && isLess(upper[v], bound)) [lower[v], upper[v]] = [upper[v], bound];
    });
    for (let j = 0; j < this.columnCount; j++) this.rest(j, basis[j]);
    const leaving = [...lines.keys()].filter((v) => v !== COST && basis[v] !== BASIC);
    // Short lines first, which keeps the others short.
    const length = (v: number): number => lines.get(v)!.terms.size;
    for (const v of leaving.sort((first, second) => length(first) - length(second))) {
      if (this.isSpent) return false;
      const entering = [...lines.get(v)!.terms.keys()].find((j) => basis[j] === BASIC);
      if (entering !== undefined) this.exchange(v, entering, basis[v]);
    }
    return true;
  }

  private rest(variable: number, preferred: number): void {
    const [lower, upper] = [this.lower[variable], this.upper[variable]];
    const isUpper = upper && (preferred === AT_UPPER || !lower);
    this.places[variable] = isUpper ? AT_UPPER : lower ? AT_LOWER : AT_ZERO;
  }

  private exchange(leaving: number, entering: number, place: number): void {
    this.dictionary.pivot(leaving, entering);
    this.places[entering] = BASIC;
    this.rest(leaving, place);
  }

  private boundOf(variable: number, direction: number): Rational | undefined {
    return (direction > 0 ? this.upper : this.lower)[variable];
  }

  private canMove(variable: number, direction: number): boolean {
    const place = this.places[variable];
    const [from, to] = [this.boundOf(variable, -direction), this.boundOf(variable, direction)];
    return (
      place === AT_ZERO || (place === direction && !(from && to && difference(from, to).top === 0n))
    );
  }

  /** In multiples of the unit. */
  private restingValue(variable: number): bigint {
    const place = this.places[variable];
    if (place === AT_ZERO) return 0n;
    const { top, bottom } = this.boundOf(variable, -place)!;
    return top * (this.unit / bottom);
  }

  private valueOf(variable: number): Rational {
    const line = this.dictionary.lines.get(variable);
    if (!line) return { top: this.restingValue(variable), bottom: this.unit };
    let top = 0n;
    for (const [v, term] of line.terms) top += term * this.restingValue(v);
    this.dictionary.work += 5 * line.terms.size + 5;
    return { top, bottom: line.bottom * this.unit };
  }

  /** The least variable of a line that can move it in a direction, with the way that it must go. */
  private moverOf({ terms }: Line, direction: number, frozen?: Set<number>): [number, number] {
    let mover: [number, number] = [Infinity, 0];
    for (const [v, term] of terms) {
      const way = term > 0n ? direction : -direction;
      if (v < mover[0] && this.canMove(v, way) && !frozen?.has(v)) mover = [v, way];
    }
    return mover;
  }

  /** The direction in which a variable must move to keep its bounds, or 0. */
  private violationOf(variable: number): number {
    const [lower, upper] = [this.lower[variable], this.upper[variable]];
    if (this.places[variable] !== BASIC || (!lower && !upper)) return 0;
    const value = this.valueOf(variable);
    return lower && isLess(value, lower) ? 1 : upper && isLess(upper, value) ? -1 : 0;
  }

  private reachFeasible(): Ending | undefined {
    const bounds = [...this.lower, ...this.upper];
    this.unit = bounds.reduce((unit, bound) => commonMultiple(unit, bound?.bottom ?? 1n), 1n);
    while (!this.isSpent) {
      const variable = this.places.findIndex((_, v) => this.violationOf(v) !== 0);
      if (variable < 0) return { status: "optimal", variable: COST, direction: 1 };
      const direction = this.violationOf(variable);
      const [entering, way] = this.moverOf(this.dictionary.lines.get(variable)!, direction);
      if (way === 0) return { status: "infeasible", variable, direction };
      this.exchange(variable, entering, direction);
    }
    return undefined;
  }

  private widenRows(): void {
    const values = Array.from(this.lp.cost, (_, j) => toDouble(this.valueOf(j)));
    this.lp.rows.forEach((row, r) => {
      const size = largestTerm(row, values);
      const variable = this.columnCount + r;
      const widened = (side: number, sign: number, bound?: Rational): Rational | undefined => {
        const margin = (ROW_ROUNDING / 2) * Math.max(Math.abs(side), size);
        return bound && margin < Infinity ? difference(bound, rationalOf(sign * margin)) : bound;
      };
      this.lower[variable] = widened(row.lower, 1, this.lower[variable]);
      this.upper[variable] = widened(row.upper, -1, this.upper[variable]);
    });
  }

  private descend(): Ending | undefined {
    const { lines } = this.dictionary;
    // The variables along whose rays the cost falls by no more than its own rounding.
    const flat = new Set<number>();
    while (!this.isSpent) {
      const [entering, way] = this.moverOf(lines.get(COST)!, -1, flat);
      if (way === 0) return { status: "optimal", variable: COST, direction: 1 };
      const stop = this.firstStop(entering, way);
      if (!stop) {
        if (!this.isFlat(entering))
          return { status: "unbounded", variable: entering, direction: way };
        flat.add(entering);
      } else if (stop.variable === entering) {
        this.rest(entering, -way);
      } else {
        this.exchange(stop.variable, entering, -stop.direction);
        flat.clear();
      }
    }
    return undefined;
  }

  /** The ratio test: the least variable among those that first meet a bound. */
  private firstStop(entering: number, way: number): Omit<Ending, "status"> | undefined {
    let stop: Omit<Ending, "status"> | undefined;
    let shortest: Rational | undefined;
    for (let variable = 0; variable < this.places.length; variable++) {
      const slope = this.slopeOf(variable, entering);
      const direction = slope.top > 0n ? way : -way;
      const bound = slope.top !== 0n && this.boundOf(variable, direction);
      if (!bound) continue;
      const room = difference(bound, this.valueOf(variable));
      const step = {
        top: magnitudeOf(room.top) * slope.bottom,
        bottom: room.bottom * magnitudeOf(slope.top),
      };
      if (!shortest || isLess(step, shortest)) [stop, shortest] = [{ variable, direction }, step];
    }
    return stop;
  }

  private slopeOf(variable: number, nonbasic: number): Rational {
    const line = this.dictionary.lines.get(variable);
    if (!line) return { top: variable === nonbasic ? 1n : 0n, bottom: 1n };
    return { top: line.terms.get(nonbasic) ?? 0n, bottom: line.bottom };
  }

  private isFlat(entering: number): boolean {
    const rate = (variable: number): number => Math.abs(toDouble(this.slopeOf(variable, entering)));
    const size = Array.from(this.lp.cost).reduce((sum, c, j) => sum + Math.abs(c) * rate(j), 0);
    return rate(COST) <= COEFFICIENT_ROUNDING * size;
  }

  private answerFor({ status, variable, direction }: Ending): ExactAnswer {
    const byVariable = (entry: (v: number) => Rational): Float64Array =>
      Float64Array.from(this.places, (_, v) => toDouble(entry(v)));
    const reducedCosts = byVariable((v) => this.slopeOf(COST, v));
    const objective = toDouble(this.valueOf(COST));
    const weights =
      status === "infeasible"
        ? byVariable((v) => this.slopeOf(variable, v)).map((slope, v) =>
            v === variable ? direction : -direction * slope,
          )
        : reducedCosts;
    const along = status === "unbounded" ? variable : NaN;
    return {
      status,
      objective,
      bound: objective - EPSILON * Math.abs(objective),
      basis: this.places,
      values: byVariable((v) => this.valueOf(v)),
      ray: byVariable((v) => this.slopeOf(v, along)).map((rate) => direction * rate),
      reducedCosts,
      multipliers: weights.subarray(this.columnCount),
      readTableauRow: (basic, into) => {
        into.count = 0;
        for (const v of this.dictionary.lines.get(basic)?.terms.keys() ?? [basic]) {
          into.nonbasic[into.count] = v;
          into.slopes[into.count++] = toDouble(this.slopeOf(basic, v));
        }
      },
    };
  }
}
