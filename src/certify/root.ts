import { fraction } from "../model/fraction.js";
import { LEAST_EFFICACY } from "../numerics/search-tolerances.js";
import { valueAt, type Inequality } from "./atoms.js";
import type { Cases } from "./cases.js";
import { GomoryCuts } from "./gomory-cuts.js";
import { HullCuts } from "./hull-cuts.js";
import type { LpNodes } from "./lp-node.js";
import { ProbingCuts } from "./probing-cuts.js";
import type { Prover } from "./prover.js";
import { boundByCases, LpBounds } from "./root-bounds.js";
import { cancellingMultiple, SurrogateCuts } from "./surrogate-cuts.js";

const MOST_ROUNDS = 30;
const MOST_GOMORY_ROUNDS = 12;
/** Rounds end after so many that each closed less than this share of the gap. */
const MOST_STALLS = 3;
const LEAST_PROGRESS = 0.002;

/** Proves bounds and cuts before the search. */
export class Root {
  private readonly surrogates: SurrogateCuts;
  /** The cuts of `or`s stay though they are slack at the root: they are short, and matter below it. */
  private readonly lasting = new Set<Inequality>();

  constructor(
    private readonly prover: Prover,
    private readonly cases: Cases,
    private readonly nodes: LpNodes,
  ) {
    this.surrogates = new SurrogateCuts(prover, cases);
  }

  findBounds(): void {
    if (this.prover.propagate()) boundByCases(this.prover, this.cases);
  }

  strengthen(): void {
    const { prover } = this;
    if (!this.solve()) return;
    if (prover.trail.limits.includes(Infinity)) {
      new LpBounds(prover).boundOpenColumns();
      this.findBounds();
    }
    const hulls = new HullCuts(prover, this.cases);
    const probing = new ProbingCuts(prover);
    const ofOrs = (point: Float64Array): Inequality[] => {
      const cuts = [
        ...this.surrogates.separate(point),
        ...hulls.separate(point),
        ...probing.separate(point),
      ];
      for (const cut of cuts) this.lasting.add(cut);
      return cuts;
    };
    this.addCuts(ofOrs, MOST_ROUNDS);
    if (prover.isDone) return;
    this.tightenPairs();
    this.findBounds();
    this.addCuts(ofOrs, MOST_ROUNDS);
    const gomory = new GomoryCuts(prover);
    // Gomory's cuts read the LP, and so come before anything changes the box.
    this.addCuts((point) => [...gomory.separate(point), ...ofOrs(point)], MOST_GOMORY_ROUNDS);
  }

  private dropSlackCuts(point: Float64Array): void {
    const { prover } = this;
    const kept = prover.cuts.filter(
      (cut) => this.lasting.has(cut) || valueAt(cut, point) < LEAST_EFFICACY,
    );
    if (kept.length < prover.cuts.length) prover.keepCuts(kept);
  }

  /** The LP's point, unless the root has been refuted or has none. */
  private solve(): Float64Array | undefined {
    const { prover } = this;
    if (prover.isDone || !prover.propagate()) return undefined;
    const { status, conflict } = this.nodes.solve();
    if (conflict) prover.learning.resolve(conflict);
    return status === "optimal" && !conflict ? prover.relaxation.readPoint() : undefined;
  }

  private addCuts(separate: (point: Float64Array) => Inequality[], rounds: number): void {
    const { prover } = this;
    let former = Infinity;
    for (let round = 0, stalls = 0, point; (point = this.solve()); round++) {
      const { room } = prover.relaxation;
      stalls = former - room < LEAST_PROGRESS * Math.abs(room) ? stalls + 1 : 0;
      former = room;
      const cuts = stalls < MOST_STALLS && round < rounds ? separate(point) : [];
      this.dropSlackCuts(point);
      if (cuts.length === 0) return;
      for (const cut of cuts) this.keep(cut);
    }
  }

  private keep(cut: Inequality): void {
    this.prover.cuts.push(cut);
    this.prover.relaxation.add(cut);
    this.prover.counts.cuts++;
    this.prover.techniques.used.add("cuts");
  }

  /** Bounds the difference of the two pieces of each `max` by LP, and gives it its secant at once. */
  private tightenPairs(): void {
    const { prover, surrogates } = this;
    const { formula, proof } = prover;
    const bounds = new LpBounds(prover);
    for (const [or, ways] of this.cases.open()) {
      if (bounds.isSpent) return;
      if (ways.length > 2 || ways.some((way) => formula.kindOf(way) !== "row")) continue;
      const rows = ways.map((way) => proof.atoms.inequality(way));
      if (!cancellingMultiple(rows[0], rows[1])) continue;
      for (const [row, other] of [rows, rows.toReversed()]) {
        const [own, others] = [row, other].map(({ exact }) => exact.coefficients.at(-1)!);
        const sign = own < 0n ? -1n : 1n;
        const sums = new Map(
          other.indices.map((j, k) => [j, sign * own * other.exact.coefficients[k]]),
        );
        row.indices.forEach((j, k) =>
          sums.set(j, (sums.get(j) ?? 0n) - sign * others * row.exact.coefficients[k]),
        );
        const terms = new Map(
          [...sums].filter(([, sum]) => sum !== 0n).map(([j, sum]) => [j, fraction(sum)]),
        );
        const support = terms.size > 0 && bounds.atMost(terms);
        if (support) surrogates.supports.set(`${row.literal} ${other.literal}`, support);
      }
      for (const cut of surrogates.ofPair(or, rows)) {
        bounds.add(cut);
        this.keep(cut);
        this.lasting.add(cut);
      }
      if (!prover.propagate()) return;
    }
  }
}
