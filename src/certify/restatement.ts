// What is left of the statement at the root, with the bounds and cuts that have been proven, as a
// program for the core. Fixed columns are left out. An `or` within a way of another gets a binary
// column that selects it.
import type { Column, Disjunction, DisjunctiveProgram, Row } from "../dnf/program.js";
import type { Affine } from "../model/affine.js";
import { fraction, nearest } from "../model/fraction.js";
import type { Origin } from "../model/model.js";
import type { Literal } from "../verify/atoms.js";
import { truthsAt, type Point } from "../verify/point.js";
import type { Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import type { Prover } from "./prover.js";

/** A row of integers keeps its whole coefficients, up to this size. */
const LARGEST_STEP = 1e9;

/** `unit` times the literal's inequality; or with no `source`, the setting of a selector. */
export interface Restated extends Row {
  readonly literal: Literal;
  readonly source?: Inequality;
  readonly unit: number;
}

interface Choice extends Disjunction {
  readonly or: Literal;
  readonly disjuncts: readonly (readonly Restated[])[];
}

interface RestatedProgram extends DisjunctiveProgram {
  readonly rows: readonly Restated[];
  readonly disjunctions: readonly Choice[];
}

export class Restatement {
  readonly program: RestatedProgram;
  /** By disjunct, numbered through the program: the literal that enforces it. */
  readonly ways: Literal[] = [];
  /** The program's objective is so many times that of the cutoff's inequality. */
  readonly costUnit: number;
  /** The statement's column for each of the program's first ones. */
  readonly free: readonly number[];
  /** The `or` for each of its other columns. */
  readonly selected: Literal[] = [];
  private readonly places: ReadonlyMap<number, number>;
  private readonly selectors = new Map<Literal, number>();
  /** Right for the columns that are fixed. */
  private readonly values: Float64Array;
  private readonly origin: Origin;

  constructor(
    private readonly prover: Prover,
    cases: Cases,
  ) {
    const { statement, trail, formula, proof } = prover;
    const { limits } = trail;
    const origin = (this.origin = proof.model.quantities[0]?.origin);
    this.free = [...statement.columns.keys()].filter((j) => limits[2 * j] + limits[2 * j + 1] > 0);
    this.places = new Map(this.free.map((column, place) => [column, place]));
    this.values = limits.filter((_, side) => side % 2 === 1);
    const disjunctions = [...cases.open()].flatMap(([or, ways]) => this.choiceOf(or, ways));
    for (const or of this.selected) {
      const ways = formula.partsOf(or).filter((way) => trail.valueOf(way) >= 0);
      disjunctions.push(...this.choiceOf(or, [-or, ...ways]));
    }
    const columnOf = (lower: number, upper: number, integer: boolean): Column => ({
      name: "",
      lower,
      upper,
      integer,
      origin,
    });
    const columns = [
      ...this.free.map((j) =>
        columnOf(0 - limits[2 * j], limits[2 * j + 1], statement.isInteger[j]),
      ),
      ...this.selected.map(() => columnOf(0, 1, true)),
    ];
    const rows = prover.rows
      .filter(({ literal, indices }) => trail.valueOf(literal) > 0 && indices.length > 1)
      .flatMap((row) => this.rowOf(row));
    const { gain } = prover.solutions;
    const costs = gain.indices.map((j) => nearest(statement.objective.terms.get(j)!));
    const objective = this.onFree(gain.indices, costs, nearest(statement.objective.constant));
    this.costUnit = costs.reduce((most, cost) => Math.max(most, Math.abs(cost)), 0);
    const [variableCount, sense] = [columns.length, "minimize"] as const;
    this.program = { columns, variableCount, rows, disjunctions, curves: [], objective, sense };
  }

  /** From the program's columns to the statement's. */
  back(point: ArrayLike<number>): Float64Array {
    const values = this.values.slice();
    this.free.forEach((column, place) => (values[column] = point[place]));
    return values;
  }

  forward(point: Point): Float64Array {
    const holds = truthsAt(this.prover.statement, point);
    return Float64Array.from([
      ...this.free.map((j) => nearest(fraction(point.values[j], point.denominator))),
      ...this.selected.map((or) => Number(holds(or))),
    ]);
  }

  /** None if a way needs nothing of the free columns. */
  private choiceOf(or: Literal, ways: readonly Literal[]): Choice[] {
    const { formula, proof } = this.prover;
    const rowsOf = (part: Literal): Restated[] =>
      formula.kindOf(part) === "row"
        ? this.rowOf(proof.atoms.inequality(part))
        : [this.setting(part)];
    const disjuncts = ways.map((way) =>
      (way === -or ? [way] : formula.partsOf(way)).flatMap(rowsOf),
    );
    if (disjuncts.some((rows) => rows.length === 0)) return [];
    disjuncts.forEach((rows, k) => this.ways.push(rows.length === 1 ? rows[0].literal : ways[k]));
    return [{ or, disjuncts, origin: this.origin }];
  }

  private setting(literal: Literal): Restated {
    const { selectors, origin } = this;
    const or = Math.abs(literal);
    if (!selectors.has(or)) selectors.set(or, this.free.length + this.selected.push(or) - 1);
    const [lower, upper] = literal > 0 ? [1, Infinity] : [-Infinity, 0];
    return {
      indices: [selectors.get(or)!],
      coefficients: [1],
      lower,
      upper,
      origin,
      literal,
      unit: 1,
    };
  }

  /** None if all its columns are fixed. */
  private rowOf(source: Inequality): Restated[] {
    const { exact, scale, literal } = source;
    const isWhole = exact.isIntegral && scale <= LARGEST_STEP;
    const { indices, coefficients, constant } = isWhole
      ? this.onFree(source.indices, exact.coefficients.map(Number), Number(exact.constant))
      : this.onFree(source.indices, source.coefficients, source.constant);
    if (indices.length === 0) return [];
    const [lower, unit, { origin }] = [0 - constant, isWhole ? scale : 1, this];
    return [{ indices, coefficients, lower, upper: Infinity, origin, literal, source, unit }];
  }

  private onFree(columns: readonly number[], factors: readonly number[], constant: number): Affine {
    const indices: number[] = [];
    const coefficients: number[] = [];
    for (let k = 0; k < columns.length; k++) {
      const place = this.places.get(columns[k]);
      if (place === undefined) constant += factors[k] * this.values[columns[k]];
      else coefficients[indices.push(place) - 1] = factors[k];
    }
    return { indices, coefficients, constant };
  }
}
