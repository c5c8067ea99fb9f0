// A certificate numbers its columns and atoms in its own way, and says what each one is. Here they are
// looked up in the model's statement, so that nothing depends on the order of grounding.
import { fraction, type Fraction } from "../model/fraction.js";
import type { Atom, Connective, Literal } from "./atoms.js";
import { reject } from "./rejection.js";
import { rowOf, type Form, type Row } from "./row.js";
import { textOfColumn, type Statement } from "./statement.js";
import { fractionOf, indexOf, wholeOf } from "./words.js";

export class Citations {
  /** By the certificate's column: the statement's. */
  private readonly columns: number[] = [];
  /** By text: how many columns have been cited with it. */
  private readonly counts = new Map<string, number>();
  /** By the certificate's atom, if the statement has it too: its literal there. */
  private readonly literals: (Literal | undefined)[] = [undefined];

  constructor(private readonly statement: Statement) {}

  readColumn([name = "", ...words]: readonly string[]): void {
    const operands = words.map((word) => {
      if (/^\(.*\)$/.test(word)) return this.formOf(word.slice(1, -1).split(","), fractionOf);
      return word === "0" ? 0 : this.literalOf(indexOf(word));
    });
    const text = textOfColumn({ name, operands });
    const count = this.counts.get(text) ?? 0;
    const column = this.statement.columnsByText.get(text)?.[count];
    this.columns.push(column ?? reject("the model has no such column"));
    this.counts.set(text, count + 1);
  }

  /** In the statement's columns. */
  readRow(words: readonly string[]): Row {
    const form = this.formOf(words, (word) => fraction(wholeOf(word)));
    return rowOf(form, this.statement.isInteger);
  }

  /** Hears of each atom that the certificate makes. Only an inequality can be its own invention. */
  noted(atom: Atom): Atom {
    const stated = ({ kind, parts }: Connective): Connective => ({
      kind,
      parts: parts.map((part) => this.literalOf(part)),
    });
    const literal = this.statement.table.find(atom.kind === "row" ? atom : stated(atom));
    if (!literal && atom.kind !== "row") reject(`the model has no such \`${atom.kind}\``);
    this.literals.push(literal);
    return atom;
  }

  checkDemanded(literal: Literal): void {
    if (this.statement.demands.has(this.literalOf(literal))) return;
    reject(`the model does not demand ${literal}`);
  }

  /** One for each of the certificate's columns, in the statement's order. */
  readValues(words: readonly string[]): bigint[] {
    const { length } = this.statement.columns;
    if (words.length !== length || this.columns.length !== length) {
      reject(`the model has ${length} columns`);
    }
    const values = new Array<bigint>(length);
    this.columns.forEach((column, k) => (values[column] = wholeOf(words[k])));
    return values;
  }

  private literalOf(literal: Literal): Literal {
    const number = Math.abs(literal);
    const found = this.literals[number] ?? reject(`the model has nothing like atom ${number}`);
    return literal > 0 ? found : -found;
  }

  private formOf(words: readonly string[], numberOf: (word: string) => Fraction): Form {
    const terms = new Map<number, Fraction>();
    for (const word of words.slice(1)) {
      const colon = word.indexOf(":");
      const cited = indexOf(word.slice(0, Math.max(colon, 0)));
      const column = this.columns[cited] ?? reject(`there is no column ${cited}`);
      if (terms.has(column)) reject(`column ${cited} stands twice`);
      terms.set(column, numberOf(word.slice(colon + 1)));
    }
    return { terms, constant: numberOf(words[0] ?? "") };
  }
}
