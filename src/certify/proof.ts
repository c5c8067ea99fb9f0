import { fractionText, gcd, nearest, negated, type Fraction } from "../model/fraction.js";
import type { Model } from "../model/model.js";
import { Box } from "../verify/box.js";
import type { Point } from "../verify/point.js";
import { constantForm, less, rowOf, type Row } from "../verify/row.js";
import { clausesOf, type Literal } from "../verify/atoms.js";
import type { Statement } from "../verify/statement.js";
import { Atoms, boundedSide, slotOf, type Inequality } from "./atoms.js";
import { Remainder, type Combination } from "./multipliers.js";
import { lineOfAtom, premisesOf } from "./premises.js";

/** A clause that the certificate has, under this number. */
export interface Lemma {
  readonly id: number;
  readonly literals: Literal[];
  isDropped: boolean;
  isWatched: boolean;
  /** In conflicts: when it last took part in one. */
  lastUse: number;
}

/** In characters: how much text is passed on at a time. */
const PIECE_LENGTH = 1 << 16;
const DROPS_PER_LINE = 200;

/** Writes a certificate, and knows what the checker will know at each line. */
export class Proof {
  readonly atoms: Atoms;
  readonly box: Box;
  /** The box in doubles. */
  readonly limits: Float64Array;
  /** The statement's clauses. */
  readonly given: readonly Lemma[];
  isRefuted = false;
  /** In characters. */
  length = 0;
  private readonly known: boolean[] = [];
  private readonly remainder: Remainder;
  private clauseCount = 0;
  private text = "";
  private dropped: number[] = [];

  constructor(
    readonly model: Model,
    readonly statement: Statement,
    private readonly write: (text: string) => void,
  ) {
    const columnCount = statement.isInteger.length;
    this.atoms = new Atoms(statement);
    this.box = new Box(columnCount);
    this.limits = new Float64Array(2 * columnCount).fill(Infinity);
    this.remainder = new Remainder(columnCount);
    const defining = statement.atoms.flatMap((atom, k) => clausesOf(atom, k + 1));
    const demanded = [...statement.demands].map((literal) => [literal]);
    this.given = [...defining, ...demanded].map((clause) => this.lemmaOf([...clause]));
    for (const line of premisesOf(statement, model.margin)) this.line(line);
  }

  get hasObjective(): boolean {
    return this.model.objective !== undefined;
  }

  isKnown(literal: Literal): boolean {
    return this.known[slotOf(literal)] === true;
  }

  literalFor(row: Row): Literal {
    const found = this.atoms.find(row);
    if (found) return found;
    this.line(lineOfAtom(row));
    return this.atoms.add(row);
  }

  /** From here on, only solutions whose minimised objective is below this one count. */
  suppose(bound: Fraction): Lemma {
    const { objective, isInteger } = this.statement;
    const isMaximum = this.model.objective?.sense === "maximize";
    this.line(`bound ${fractionText(isMaximum ? negated(bound) : bound)}`);
    return this.lemmaOf([-this.atoms.add(rowOf(less(objective, constantForm(bound)), isInteger))]);
  }

  /** Nothing if the combination is no contradiction in exact arithmetic, within these bounds. */
  refute(combination: Combination, bounds: readonly Inequality[] = []): Lemma | undefined {
    const { limits, remainder } = this;
    const former = bounds.map((bound) => limits[boundedSide(bound)]);
    for (const bound of bounds) this.narrow(bound);
    const short = remainder.shortMultipliers(combination, limits);
    const long = short ? undefined : remainder.exactMultipliers(combination, limits);
    bounds.forEach((bound, k) => (limits[boundedSide(bound)] = former[k]));
    return short
      ? this.sum(combination.rows, short, bounds)
      : this.refuteExactly(combination.rows, long!, bounds);
  }

  refuteExactly(
    rows: readonly Inequality[],
    multipliers: readonly bigint[],
    bounds: readonly Inequality[] = [],
  ): Lemma | undefined {
    const divisor = multipliers.reduce(gcd, 0n) || 1n;
    const wholes = multipliers.map((each) => (each > 0n ? each / divisor : 0n));
    const [exact, ends] = [rows, bounds].map((each) => each.map((row) => row.exact));
    return this.box.excludes(exact, wholes, ends) ? this.sum(rows, wholes, bounds) : undefined;
  }

  chain(literals: Literal[], hints: readonly number[]): Lemma {
    this.step(["chain", ...literals, "by", ...hints].join(" "));
    return this.lemmaOf(literals);
  }

  drop(lemma: Lemma): void {
    if (lemma.isDropped) return;
    lemma.isDropped = true;
    if (this.dropped.push(lemma.id) < DROPS_PER_LINE) return;
    this.step(`drop ${this.dropped.join(" ")}`);
    this.dropped = [];
  }

  end(claim: string, point?: Point, ray?: readonly bigint[]): void {
    if (point) this.line(["point", point.denominator, ...point.values].join(" "));
    if (ray) this.line(["ray", ...ray].join(" "));
    this.line(`end ${claim}`);
    this.write(this.text);
  }

  private sum(
    rows: readonly Inequality[],
    multipliers: readonly (number | bigint)[],
    bounds: readonly Inequality[],
  ): Lemma {
    const open = new Set<Literal>();
    let line = "sum";
    rows.forEach(({ literal }, r) => {
      const multiplier = multipliers[r];
      if (multiplier <= 0) return;
      line += ` ${literal}:${Number.isSafeInteger(multiplier) ? multiplier : BigInt(multiplier)}`;
      if (!this.isKnown(literal)) open.add(-literal);
    });
    for (const { literal } of bounds) {
      if (this.isKnown(literal)) continue;
      line += ` ${literal}`;
      open.add(-literal);
    }
    this.step(line);
    return this.lemmaOf([...open]);
  }

  private lemmaOf(literals: Literal[]): Lemma {
    const [literal] = literals;
    this.isRefuted ||= literals.length === 0;
    if (literals.length === 1 && !this.isKnown(literal) && !this.isKnown(-literal)) {
      while (this.known.length <= slotOf(literal)) this.known.push(false);
      this.known[slotOf(literal)] = true;
      const atom = this.atoms.at(literal);
      if (atom.kind === "row" && atom.columns.length === 1) {
        const bound = this.atoms.inequality(literal);
        this.box.narrow(bound.exact);
        this.limits[boundedSide(bound)] = nearest(this.box.limits[boundedSide(bound)]!);
      }
    }
    return { id: ++this.clauseCount, literals, isDropped: false, isWatched: false, lastUse: 0 };
  }

  private narrow(bound: Inequality): void {
    const side = boundedSide(bound);
    this.limits[side] = Math.min(this.limits[side], bound.constant);
  }

  /** Propagation may run on after the empty clause, from literals that contradict each other. */
  private step(line: string): void {
    if (!this.isRefuted) this.line(line);
  }

  private line(line: string): void {
    this.length += line.length + 1;
    this.text += `${line}\n`;
    if (this.text.length < PIECE_LENGTH) return;
    this.write(this.text);
    this.text = "";
  }
}
