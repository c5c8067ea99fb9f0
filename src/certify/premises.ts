import { fractionText, ofDecimal } from "../model/fraction.js";
import type { Atom } from "../verify/atoms.js";
import { HEADER } from "../verify/checker.js";
import { textOfColumn, type Statement } from "../verify/statement.js";

const GIVENS_PER_LINE = 200;

export function lineOfAtom(atom: Atom): string {
  if (atom.kind !== "row") return [atom.kind, ...atom.parts].join(" ");
  const terms = atom.columns.map((column, k) => ` ${column}:${atom.coefficients[k]}`);
  return `atom ${atom.constant}${terms.join("")}`;
}

/** The first lines of a certificate: the whole statement, which so keeps its numbers there. */
export function* premisesOf(statement: Statement, margin: number): Generator<string> {
  const { columns, atoms, table } = statement;
  yield HEADER;
  if (table.usesMargin) yield `margin ${fractionText(ofDecimal(String(margin)))}`;
  let written = 0;
  for (const column of columns) {
    while (written < column.atomCount) yield lineOfAtom(atoms[written++]);
    yield `column ${textOfColumn(column)}`;
  }
  while (written < atoms.length) yield lineOfAtom(atoms[written++]);
  const demands = [...statement.demands];
  for (let k = 0; k < demands.length; k += GIVENS_PER_LINE)
    yield `given ${demands.slice(k, k + GIVENS_PER_LINE).join(" ")}`;
}
