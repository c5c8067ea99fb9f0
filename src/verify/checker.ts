// Reads the lines of a certificate, as docs/certificates.md specifies them.
import {
  fractionText,
  isBelow,
  magnitude,
  minus,
  nearest,
  negated,
  ofDecimal,
  ONE,
  times,
  type Fraction,
} from "../model/fraction.js";
import type { Model } from "../model/model.js";
import type { Atom, Literal } from "./atoms.js";
import { Citations } from "./citations.js";
import { Deductions, wordsIn } from "./deductions.js";
import { checkPoint, checkRay, objectiveAt, type Point } from "./point.js";
import { reject } from "./rejection.js";
import { constantForm, less, rowOf } from "./row.js";
import { Statement } from "./statement.js";
import { fractionOf, indexOf, positive, wholeOf } from "./words.js";

export const HEADER = "qlac certificate 1";
/** For each character of a proof, it may take this much work and the model's widest row besides. */
const WORK_PER_CHARACTER = 2000;

export interface Verification {
  readonly verified: boolean;
  /** What is proven. `limit` proves only the objective and the bound that stand beside it. */
  readonly status?: "optimal" | "feasible" | "infeasible" | "unbounded" | "limit";
  /** The value of a point that satisfies the model exactly. */
  readonly objective?: number;
  /** No solution is better than this. */
  readonly bound?: number;
  /** The same two as fractions, such as `-7/3`. */
  readonly exact?: { readonly objective?: string; readonly bound?: string };
  /** If the model has a strict comparison of reals: the margin for which all this holds. */
  readonly margin?: number;
  /** Why the certificate is rejected, or proves less than it claims. */
  readonly reason?: string;
}

export class Checker {
  /** Set by the last line. */
  verdict: Verification | undefined;
  private readonly statement: Statement;
  private readonly citations: Citations;
  private readonly deductions: Deductions;
  private hasHeader = false;
  private hasMargin = false;
  /** As the statement has its objective. Only solutions below it are being refuted. */
  private bound: Fraction | undefined;
  private point: Point | undefined;
  private hasRay = false;
  private allowance = 0;

  /** `optimal` needs a bound within this gap, absolute or relative, whatever the proof says. */
  constructor(
    private readonly model: Model,
    private readonly gap: number,
    mostWords?: number,
  ) {
    this.statement = new Statement(model);
    this.citations = new Citations(this.statement);
    this.deductions = new Deductions(this.statement, mostWords);
  }

  /** Throws a `Rejection` if the line does not hold. */
  read(line: string): void {
    if (!this.hasHeader) return this.readHeader(line);
    if (line === "") return;
    if (this.verdict) reject("the certificate goes on after its end");
    this.allowance += line.length * (WORK_PER_CHARACTER + this.deductions.widest);
    const [rule, ...words] = line.split(" ");
    switch (rule) {
      case "sum":
        return this.readSum(words);
      case "chain":
        return this.readChain(words);
      case "drop":
        return words.forEach((word) => this.deductions.drop(indexOf(word)));
      case "atom":
        return void this.addAtom(this.citations.readRow(words));
      case "and":
      case "or":
        return void this.addAtom({ kind: rule, parts: words.map(indexOf) });
      case "column":
        return this.citations.readColumn(words);
      case "given":
        return words.forEach((word) => this.take(indexOf(word)));
      case "bound":
        return this.suppose(this.inSense(fractionOf(words.join(" "))));
      case "margin":
        return this.readMargin(fractionOf(words.join(" ")));
      case "point":
        if (this.point) reject("there is a point already");
        this.point = {
          denominator: positive(wholeOf(words[0])),
          values: this.citations.readValues(words.slice(1)),
        };
        return;
      case "ray":
        if (this.hasRay) reject("there is a ray already");
        if (!this.point) reject("a ray needs a point");
        checkRay(this.statement, this.point, this.citations.readValues(words));
        this.hasRay = true;
        return;
      case "end":
        this.verdict = this.conclude(words.join(" "));
        return;
      default:
        reject("there is no such rule");
    }
  }

  private readHeader(line: string): void {
    this.hasHeader = line === HEADER;
    if (this.hasHeader) return;
    const isLater = /^qlac certificate \d+$/.test(line);
    reject(isLater ? "this release reads only version 1" : "this is not a qlac certificate");
  }

  private spend(work: number): void {
    this.allowance -= work;
    if (this.allowance < 0) reject("the proof asks for more work than its length allows");
  }

  private readSum(words: readonly string[]): void {
    const terms: number[] = [];
    const multipliers: bigint[] = [];
    const bounds: number[] = [];
    for (const word of words) {
      const colon = word.indexOf(":");
      const literal = indexOf(colon < 0 ? word : word.slice(0, colon));
      const multiplier = colon < 0 ? 1n : wholeOf(word.slice(colon + 1));
      const factor = Math.max(wordsIn(multiplier), this.deductions.longestBound);
      this.spend((this.deductions.sizeOfAtom(literal) * factor) / wordsIn(1n));
      (colon < 0 ? bounds : terms).push(literal);
      if (colon >= 0) multipliers.push(multiplier);
    }
    this.deductions.sum(terms, multipliers, bounds);
  }

  private readChain(words: readonly string[]): void {
    const by = words.indexOf("by");
    if (by < 0) reject("`by` is expected");
    const hints = words.slice(by + 1).map(indexOf);
    for (const hint of hints) this.spend(this.deductions.sizeOfClause(hint));
    this.deductions.chain(words.slice(0, by).map(indexOf), hints);
  }

  private addAtom(atom: Atom): Literal {
    return this.deductions.addAtom(this.citations.noted(atom));
  }

  private take(literal: Literal): void {
    this.citations.checkDemanded(literal);
    this.deductions.suppose(literal);
  }

  private readMargin(margin: Fraction): void {
    this.hasMargin = true;
    const own = this.model.margin;
    if (this.statement.table.usesMargin && minus(margin, ofDecimal(String(own))).top !== 0n) {
      reject(`the proof is for a margin of ${nearest(margin)}, but the model's is ${own}`);
    }
  }

  private suppose(bound: Fraction): void {
    const { objective, isInteger } = this.statement;
    const isNoBetter = rowOf(less(objective, constantForm(bound)), isInteger);
    this.deductions.suppose(-this.addAtom(isNoBetter));
    if (!this.bound || isBelow(bound, this.bound)) this.bound = bound;
  }

  /** From the model's sense to the statement's, and back. */
  private inSense(value: Fraction): Fraction {
    return this.model.objective?.sense === "maximize" ? negated(value) : value;
  }

  private conclude(claim: string): Verification {
    const { statement, point, model } = this;
    const { isRefuted } = this.deductions;
    if (statement.table.usesMargin && !this.hasMargin)
      reject("the proof does not state its margin");
    const verified = {
      verified: true,
      ...(statement.table.usesMargin && { margin: model.margin }),
    };
    if (claim === "unbounded") {
      return this.hasRay ? { ...verified, status: claim } : reject("no ray is given");
    }
    if (claim === "infeasible") {
      if (!isRefuted || this.bound) reject("the model has not been refuted");
      return { ...verified, status: claim };
    }
    if (point) checkPoint(statement, point);
    if (claim === "feasible") {
      if (!point || model.objective) reject("this needs a point, and a model without an objective");
      return { ...verified, status: claim };
    }
    if (claim !== "optimal" && claim !== "limit") reject("there is no such claim");
    const objective = model.objective && point && objectiveAt(statement, point);
    const bound = model.objective && isRefuted ? this.bound : undefined;
    const figures = { ...verified, ...this.figures(objective, bound) };
    if (claim === "limit") return { ...figures, status: claim };
    if (!objective || !bound) reject("an optimum needs a point, and a bound that is proven");
    const size = { top: magnitude(objective.top), bottom: objective.bottom };
    const allowed = times(ofDecimal(String(this.gap)), isBelow(size, ONE) ? ONE : size);
    if (!isBelow(allowed, minus(objective, bound))) return { ...figures, status: claim };
    return { ...figures, status: "limit", reason: `the bound is not within a gap of ${this.gap}` };
  }

  private figures(...values: (Fraction | undefined)[]): Partial<Verification> {
    const [objective, bound] = values.map((value) => value && this.inSense(value));
    return {
      objective: objective && nearest(objective),
      bound: bound && nearest(bound),
      exact: {
        objective: objective && fractionText(objective),
        bound: bound && fractionText(bound),
      },
    };
  }
}
