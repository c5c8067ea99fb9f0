// Cuts from the convex hull of an `or` on a few columns (Balas). α·x + β >= 0 holds for the `or` if
// for each way it is a sum of the rows that hold there. One LP finds α, β and those multipliers for
// all such `or`s together, each in a block of its own.
import { SparseSimplex } from "../lp/sparse/simplex.js";
import type { LpRow } from "../numerics/linear.js";
import { CUT_SLACK } from "../numerics/proof-tolerances.js";
import { LEAST_EFFICACY } from "../numerics/search-tolerances.js";
import type { Literal } from "../verify/atoms.js";
import { inequalityOf, type Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import { Remainder } from "./multipliers.js";
import type { Lemma } from "./proof.js";
import type { Prover } from "./prover.js";
import { roundedCut } from "./rounded-cut.js";

const MOST_COLUMNS = 12;
const MOST_WAYS = 8;
const MOST_LP_ROWS = 20_000;

interface Block {
  readonly or: Literal;
  readonly columns: readonly number[];
  /** Where α starts among the LP's columns. β follows it. */
  readonly first: number;
  /** Each with where its multipliers start. A bound of the box has no literal. */
  readonly cases: readonly { way: Literal; rows: readonly Inequality[]; first: number }[];
}

export class HullCuts {
  private readonly blocks: Block[] = [];
  private readonly lower: number[] = [];
  private readonly upper: number[] = [];
  private readonly rows: LpRow[] = [];
  private readonly remainder: Remainder;
  private lp: SparseSimplex | undefined;

  constructor(
    private readonly prover: Prover,
    private readonly cases: Cases,
  ) {
    const { statement, formula } = prover;
    this.remainder = new Remainder(statement.isInteger.length);
    const byLastColumn = statement.isInteger.map((): Inequality[] => []);
    for (const row of formula.rows) byLastColumn[row.indices.at(-1)!]?.push(row);
    for (const [or, ways] of cases.open()) {
      if (prover.isDone || prover.isLate || this.rows.length > MOST_LP_ROWS) break;
      if (ways.length > MOST_WAYS || ways.every((way) => formula.kindOf(way) === "row")) continue;
      const rows = ways.flatMap((way) => cases.rowsOf(way));
      const columns = new Set(rows.flatMap(({ indices }) => indices));
      if (columns.size > MOST_COLUMNS || [...columns].every((j) => statement.isInteger[j]))
        continue;
      const local = [...columns]
        .flatMap((j) => byLastColumn[j])
        .filter(({ indices }) => indices.every((j) => columns.has(j)));
      this.addBlock(or, ways, [...columns], local);
    }
  }

  /** Proven cuts that the point violates. */
  separate(point: Float64Array): Inequality[] {
    const { blocks, lower, upper, rows, prover } = this;
    if (blocks.length === 0) return [];
    const cost = new Float64Array(lower.length);
    for (const { columns, first } of blocks) cost.set([...columns.map((j) => point[j]), 1], first);
    this.lp ??= new SparseSimplex({ cost, lower, upper, rows });
    this.lp.setCost(cost);
    if (this.lp.solve(Infinity, prover.deadline) !== "optimal") return [];
    const values = new Float64Array(lower.length);
    this.lp.readValues(values);
    return blocks.flatMap((block) => {
      const { columns, first } = block;
      const value = columns.reduce(
        (sum, j, k) => sum + values[first + k] * point[j],
        values[first + columns.length],
      );
      return (value < -LEAST_EFFICACY && !prover.isDone && this.prove(block, values)) || [];
    });
  }

  private addBlock(or: Literal, ways: Literal[], columns: number[], local: Inequality[]): void {
    const { lower, upper } = this;
    const { trail, proof, propagation } = this.prover;
    const bounds = columns
      .flatMap((j) => [2 * j, 2 * j + 1])
      .filter((side) => proof.box.limits[side])
      .map((side) => inequalityOf(propagation.boundRow(side, proof.box.limits[side]!), 0));
    const holding: Inequality[][] = [];
    for (const way of ways) {
      if (!this.prover.enter(way)) return;
      holding.push([...bounds, ...local.filter(({ literal }) => trail.valueOf(literal) > 0)]);
      trail.backtrack(0);
    }
    const ranges = columns.map((j) => proof.limits[2 * j] + proof.limits[2 * j + 1]);
    const widest = Math.max(1, ...ranges.filter(Number.isFinite));
    const addColumn = (least: number, most: number): void =>
      void (lower.push(least), upper.push(most));
    const first = lower.length;
    for (const most of ranges.map((range) => (range > 0 ? 1 / Math.min(range, widest) : 0)))
      addColumn(-most, most);
    addColumn(-Infinity, Infinity);
    const cases = holding.map((rows, k) => {
      const own = lower.length;
      const sums = Array.from({ length: columns.length + 1 }, (_, place) => ({
        indices: [first + place],
        coefficients: [1],
        lower: 0,
        upper: place < columns.length ? 0 : Infinity,
      }));
      rows.forEach(({ indices, coefficients, constant }, r) => {
        addColumn(0, Infinity);
        const places = [...indices.map((j) => columns.indexOf(j)), columns.length];
        [...coefficients, constant].forEach((entry, at) => {
          if (entry === 0) return;
          sums[places[at]].indices.push(own + r);
          sums[places[at]].coefficients.push(-entry);
        });
      });
      this.rows.push(...sums);
      return { way: ways[k], rows, first: own };
    });
    this.blocks.push({ or, columns, first, cases });
  }

  private prove(
    { or, columns, first, cases }: Block,
    values: Float64Array,
  ): Inequality | undefined {
    const { prover, remainder } = this;
    const { proof, trail, learning } = prover;
    remainder.start({ rows: [], weights: [] });
    const coefficients = columns.map((_, k) => values[first + k]);
    const indices = columns.filter((_, k) => coefficients[k] !== 0);
    remainder.add(
      {
        indices,
        coefficients: coefficients.filter(Boolean),
        constant: values[first + columns.length],
      },
      1,
    );
    const cut = roundedCut(prover, remainder, CUT_SLACK);
    if (!cut) return undefined;
    const open = cases.filter(({ way }) => trail.valueOf(way) >= 0);
    const inCase = (k: number): Lemma | undefined => {
      const { way, rows, first: own } = open[k];
      const used = rows
        .map((row, r) => ({ row, weight: values[own + r] }))
        .filter(({ row, weight }) => row.literal && weight > 0);
      if (!this.prover.enter(way)) return undefined;
      const sum =
        used.every(({ row }) => trail.valueOf(row.literal) > 0) &&
        proof.refute({
          rows: [proof.atoms.inequality(-cut.literal), ...used.map(({ row }) => row)],
          weights: [cut.largest, ...used.map(({ weight }) => weight)],
        });
      const lemma = sum ? learning.implication(cut.literal, sum) : undefined;
      trail.backtrack(0);
      return lemma;
    };
    return this.cases.conclude(or, open, cut.literal, inCase)
      ? proof.atoms.inequality(cut.literal)
      : undefined;
  }
}
