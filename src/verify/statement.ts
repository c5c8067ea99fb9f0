// What a model says: columns, atoms about them, and the literals that it demands. Nothing is bounded or
// rewritten here: that is the proof's business. The numbers are this run's own, and no certificate
// relies on them. What is demanded is part of the format, and must not change within a version.
import type { Affine } from "../model/affine.js";
import { ONE, plus, ZERO, type Fraction } from "../model/fraction.js";
import type { Condition, Model, Origin, Quantity } from "../model/model.js";
import { fail } from "../syntax/diagnostic.js";
import { AtomTable, type Atom, type Literal } from "./atoms.js";
import { gainsOf, LARGE, SMALL } from "./gains.js";
import { columnForm, constantForm, less, NOTHING, textOf, type Form } from "./row.js";

/** A variable's name; or the kind of any other column, and what it is a function of. */
export interface Description {
  readonly name: string;
  readonly operands: readonly (Form | Literal)[];
}

export interface Column extends Description {
  /** Its place among the model's quantities. */
  readonly quantity: number;
  /** Its operands are among so many atoms, and none of those has this column. */
  readonly atomCount: number;
}

/** As a certificate has it, and equal for equal descriptions only. */
export function textOfColumn({ name, operands }: Description): string {
  const words = operands.map((each) => (typeof each === "number" ? String(each) : textOf(each)));
  return [name, ...(name === "$max" ? words.sort() : words)].join(" ");
}

/** As one word of ASCII. */
const escaped = (name: string): string =>
  name.replace(/[^!-~]|\\/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

function refuse(what: string, { span }: Origin): never {
  return fail("not-certifiable", `a certificate cannot cover ${what}`, span);
}

export class Statement {
  readonly columns: Column[] = [];
  readonly isInteger: boolean[] = [];
  /** By their text. Only variables can share one. */
  readonly columnsByText = new Map<string, number[]>();
  readonly table: AtomTable;
  readonly atoms: readonly Atom[];
  readonly demands = new Set<Literal>();
  /** To be minimised. */
  readonly objective: Form;
  /** Each with the literals that keep it above its pieces. */
  readonly maxima: { column: number; floors: readonly Literal[] }[] = [];
  /** Each with what its being 1 implies, and its being 0; or 0, where the model gains nothing. */
  readonly indicators: { column: number; holds: Literal; fails: Literal }[] = [];
  /** By quantity. A function that nothing depends on has none. */
  private readonly columnOf = new Map<number, number>();

  constructor(private readonly model: Model) {
    const { quantities, constraints, objective, laterObjectives } = model;
    if (!model.fractionOf) {
      const hint = "`qlac convert` writes one, whose numbers count exactly as they stand there";
      fail("not-certifiable", "a certificate needs a .qla model", undefined, hint);
    }
    if (laterObjectives?.length) refuse("objectives in order", laterObjectives[0].origin);
    this.table = new AtomTable((form) => this.formOf(form), this.isInteger, model.margin);
    this.atoms = this.table.atoms;
    const gains = gainsOf(model);
    const areLarge = new Set<number>();
    quantities.forEach((quantity, place) => {
      if (quantity.kind !== "variable" && gains[place] === 0) return;
      const column = this.columnFor(place, this.describe(quantity, gains[place]));
      this.columnOf.set(place, column);
      if (gains[place] & LARGE) areLarge.add(column);
    });
    for (const { condition } of constraints) {
      for (const literal of this.table.conjunctsOf(condition)) this.demands.add(literal);
    }
    const value = objective ? this.formOf(objective.expression) : NOTHING;
    this.objective = objective?.sense === "maximize" ? less(NOTHING, value) : value;
    for (let j = this.columns.length - 1; j >= 0; j--) this.define(j, areLarge.has(j));
  }

  private formOf({ indices, coefficients, constant }: Affine): Form {
    const fractionOf = this.model.fractionOf!;
    const terms = new Map<number, Fraction>();
    indices.forEach((quantity, k) => {
      const column = this.columnOf.get(quantity);
      // Only a helper's operand can have a function that nothing depends on.
      if (column === undefined) return;
      terms.set(column, plus(terms.get(column) ?? ZERO, fractionOf(coefficients[k])));
    });
    return { terms, constant: fractionOf(constant) };
  }

  private describe(quantity: Quantity, gains: number): Description {
    const { table } = this;
    if (quantity.kind === "max") {
      return { name: "$max", operands: quantity.pieces.map((piece) => this.formOf(piece)) };
    }
    if (quantity.kind === "indicator") {
      const side = (gain: number): Literal =>
        gains & gain && table.literalOf(quantity.condition, gain === LARGE);
      return { name: "$count", operands: [side(LARGE), side(SMALL)] };
    }
    if (quantity.kind !== "variable") {
      refuse("a function of variables that is not piecewise linear", quantity.origin);
    }
    const { name, operands } = quantity;
    if (!operands) return { name: escaped(name), operands: [] };
    const stated = (each: Affine | Condition): Form | Literal =>
      "kind" in each ? table.literalOf(each, true) : this.formOf(each);
    return { name: name.replace(/\d+$/, ""), operands: operands.map(stated) };
  }

  /** Equal functions are one column. */
  private columnFor(quantity: number, description: Description): number {
    const own = this.model.quantities[quantity];
    const text = textOfColumn(description);
    const alike = this.columnsByText.get(text) ?? [];
    if (alike.length > 0 && own.kind !== "variable") return alike[0];
    alike.push(this.columns.length);
    this.columnsByText.set(text, alike);
    this.isInteger.push(own.kind === "variable" ? own.integer : own.kind === "indicator");
    return this.columns.push({ ...description, quantity, atomCount: this.atoms.length }) - 1;
  }

  private define(column: number, isLarge: boolean): void {
    const { table, demands, model } = this;
    const { operands, quantity } = this.columns[column];
    const own = model.quantities[quantity];
    const self = columnForm(column);
    if (own.kind === "variable") {
      const at = (end: number): Form => constantForm(model.fractionOf!(end));
      if (own.lower > -Infinity) demands.add(table.atLeast(self, at(own.lower)));
      if (own.upper < Infinity) demands.add(table.atLeast(at(own.upper), self));
    } else if (own.kind === "max") {
      const pieces = operands as Form[];
      const floors = pieces.map((piece) => table.atLeast(self, piece));
      for (const literal of floors) demands.add(literal);
      this.maxima.push({ column, floors });
      if (!isLarge) return;
      const reached = pieces.map((piece) => table.atLeast(piece, self));
      demands.add(table.connect("or", reached));
    } else {
      const [holds, fails] = operands as Literal[];
      demands.add(table.atLeast(self, NOTHING)).add(table.atLeast(constantForm(ONE), self));
      const isOne = table.atLeast(self, constantForm(ONE));
      if (holds) demands.add(table.connect("or", [-isOne, holds]));
      if (fails) demands.add(table.connect("or", [isOne, fails]));
      this.indicators.push({ column, holds, fails });
    }
  }
}
