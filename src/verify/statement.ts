// What a model says, as clauses about numbered atoms. An atom is a linear inequality, or an `and` or
// an `or` of the source. Nothing is bounded, merged or rewritten here: that is the proof's business.
// The numbering is part of the format of certificates, and must not change.
import type { Affine } from "../model/affine.js";
import { fraction, ofDecimal, ONE, ZERO } from "../model/fraction.js";
import type { Comparison, Condition, Model, Origin } from "../model/model.js";
import { fail } from "../syntax/diagnostic.js";
import {
  columnForm,
  constantForm,
  keyOf,
  less,
  negationOf,
  rowOf,
  type Form,
  type Row,
} from "./row.js";

/** n says that atom n holds, and −n that it does not. Atoms count from 1. */
export type Literal = number;

/** At least one of the literals is true. */
export type Clause = readonly Literal[];

export type Atom = Row | { readonly kind: "and" | "or"; readonly parts: readonly Literal[] };

/** The model gains from a quantity's being large, or small, or both. */
const LARGE = 1;
const SMALL = 2;
const NOTHING = constantForm(ZERO);

function refuse(what: string, { span }: Origin): never {
  return fail("not-certifiable", `a certificate cannot cover ${what}`, span);
}

/** Its columns are the model's quantities. */
export class Statement {
  /** Atom n is at n − 1, after its parts. */
  readonly atoms: Atom[] = [];
  readonly clauses: Clause[] = [];
  /** The literals that the model asks for. */
  readonly demands: Literal[] = [];
  readonly isInteger: readonly boolean[];
  /** To be minimised. */
  readonly objective: Form;
  /** Each with the literals that keep it above its pieces. */
  readonly maxima: { column: number; floors: readonly Literal[] }[] = [];
  /** Each with what its being 1 implies, and its being 0, as far as the model gains from that. */
  readonly indicators: { column: number; holds?: Literal; fails?: Literal }[] = [];
  usesMargin = false;
  private readonly gains: Uint8Array;
  private readonly byKey = new Map<string, Literal>();
  private readonly holding = new Map<Condition, Literal>();
  private readonly failing = new Map<Condition, Literal>();

  constructor(private readonly model: Model) {
    const { quantities, constraints, objective, laterObjectives } = model;
    if (!model.fractionOf) {
      const hint = "`qlac convert` writes one, whose numbers count exactly as they stand there";
      fail("not-certifiable", "a certificate needs a .qla model", undefined, hint);
    }
    if (laterObjectives?.length) refuse("objectives in order", laterObjectives[0].origin);
    this.gains = new Uint8Array(quantities.length);
    this.isInteger = quantities.map(
      (each) => each.kind === "indicator" || (each.kind === "variable" && each.integer),
    );
    for (const { condition } of constraints) this.demand(this.literalOf(condition, true));
    const value = objective ? this.formOf(objective.expression) : NOTHING;
    this.objective = objective?.sense === "maximize" ? less(NOTHING, value) : value;
    this.noteGains(less(NOTHING, this.objective));
    // Only later quantities use a quantity, so all its uses are known when its turn comes.
    for (let column = quantities.length - 1; column >= 0; column--) this.define(column);
  }

  private formOf({ indices, coefficients, constant }: Affine): Form {
    const fractionOf = this.model.fractionOf!;
    const terms = new Map(indices.map((column, k) => [column, fractionOf(coefficients[k])]));
    return { terms, constant: fractionOf(constant) };
  }

  private define(column: number): void {
    const quantity = this.model.quantities[column];
    const gains = this.gains[column];
    const self = columnForm(column);
    if (quantity.kind === "variable") {
      const at = (end: number): Form => constantForm(this.model.fractionOf!(end));
      if (quantity.lower > -Infinity) this.demand(this.atLeast(self, at(quantity.lower)));
      if (quantity.upper < Infinity) this.demand(this.atLeast(at(quantity.upper), self));
    } else if (gains === 0) {
      return;
    } else if (quantity.kind === "max") {
      const pieces = quantity.pieces.map((piece) => this.formOf(piece));
      if (gains & SMALL) for (const piece of pieces) this.noteGains(less(self, piece));
      const floors = pieces.map((piece) => this.inequality(less(self, piece)));
      for (const literal of floors) this.demand(literal);
      this.maxima.push({ column, floors });
      if (gains & LARGE) {
        const reached = pieces.map((piece) => this.atLeast(piece, self));
        this.demand(this.connect("or", reached));
      }
    } else if (quantity.kind === "indicator") {
      this.demand(this.atLeast(self, NOTHING));
      this.demand(this.atLeast(constantForm(ONE), self));
      const isOne = this.atLeast(self, constantForm(ONE));
      const holds = gains & LARGE ? this.literalOf(quantity.condition, true) : undefined;
      if (holds) this.demand(this.connect("or", [-isOne, holds]));
      const fails = gains & SMALL ? this.literalOf(quantity.condition, false) : undefined;
      if (fails) this.demand(this.connect("or", [isOne, fails]));
      this.indicators.push({ column, holds, fails });
    } else {
      refuse("a function of variables that is not piecewise linear", quantity.origin);
    }
  }

  /** Works from a stack of its own, since a long `xor` chain nests deeper than calls can. */
  private literalOf(root: Condition, rootHolds: boolean): Literal {
    const results = (holds: boolean): Map<Condition, Literal> =>
      holds ? this.holding : this.failing;
    const stack: [Condition, boolean][] = [[root, rootHolds]];
    while (stack.length > 0) {
      const [condition, holds] = stack[stack.length - 1];
      const done = results(holds);
      if (done.has(condition)) {
        stack.pop();
      } else if (condition.kind === "comparison") {
        done.set(condition, this.comparison(condition, holds));
      } else {
        const isNot = condition.kind === "not";
        const parts = isNot ? [condition.part] : condition.parts;
        const partsHold = isNot ? !holds : holds;
        const missing = parts.filter((part) => !results(partsHold).has(part));
        for (const part of missing.reverse()) stack.push([part, partsHold]);
        if (missing.length > 0) continue;
        const literals = parts.map((part) => results(partsHold).get(part)!);
        const kind = (condition.kind === "and") === holds ? "and" : "or";
        done.set(condition, isNot ? literals[0] : this.connect(kind, literals));
      }
    }
    return results(rootHolds).get(root)!;
  }

  /** A comparison fails by 1 if both sides are integers, and otherwise by the margin. */
  private comparison({ difference, relation, integral }: Comparison, holds: boolean): Literal {
    const above = this.formOf(difference);
    const sides = relation === "=" ? [above, less(NOTHING, above)] : [above];
    this.usesMargin ||= !holds && !integral;
    const gap = constantForm(integral ? fraction(1n) : ofDecimal(String(this.model.margin)));
    const parts = sides.map((side) =>
      holds ? this.atLeast(NOTHING, side) : this.atLeast(side, gap),
    );
    return relation === "=" ? this.connect(holds ? "and" : "or", parts) : parts[0];
  }

  private atLeast(greater: Form, smaller: Form): Literal {
    const form = less(greater, smaller);
    this.noteGains(form);
    return this.inequality(form);
  }

  private noteGains({ terms }: Form): void {
    for (const [column, { top }] of terms) this.gains[column] |= top > 0n ? LARGE : SMALL;
  }

  /** `form >= 0`. If it has an atom already, or is the negation of one, it gets no other. */
  private inequality(form: Form): Literal {
    const row = rowOf(form, this.isInteger);
    const key = keyOf(row);
    if (!this.byKey.has(key)) {
      this.byKey.set(key, this.atoms.push(row));
      if (row.isIntegral) this.byKey.set(keyOf(negationOf(row)), -this.atoms.length);
    }
    return this.byKey.get(key)!;
  }

  private connect(kind: "and" | "or", parts: readonly Literal[]): Literal {
    const literal = this.atoms.push({ kind, parts });
    if (kind === "or") this.clauses.push([-literal, ...parts]);
    else for (const part of parts) this.clauses.push([-literal, part]);
    return literal;
  }

  private demand(literal: Literal): void {
    this.demands.push(literal);
    this.clauses.push([literal]);
  }
}
