import { spellings } from "../../src/syntax/tokens.js";
import type { Term } from "./rules.js";

const PREAMBLE = `/* The grammar of QLA, in the notation of the XML specification.
   Generated from the parser by \`npm run grammar\`.

   "#" starts a comment that runs to the end of its line. A LineEnd is white space inside
   brackets; after a binary operator, a comma or a colon; and before "and", "or", "xor", "=>",
   "<=>", "where" and "over". "!=" stands only between exactly two operands. The body of a
   quantifier, and what follows "else", run as far to the right as they can. "if", "then", "else"
   and "default" are keywords only where a Name could not stand, and a LineEnd beside such a
   keyword is white space. No other word in quotes is a Name. */`;

const TOKENS = `Name ::= /* a Unicode letter, then letters, combining marks, digits and "_" */

Number ::= ([0-9]+ ("." [0-9]*)? | "." [0-9]+) ([eE] [+-]? [0-9]+)?

String ::= ('"' [^"#xA#xD]* '"')+

LineEnd ::= [#xA#xD]+`;

const LINE_WIDTH = 100;

function enclosed(term: Term): string {
  return "text" in term ? print(term) : `(${print(term)})`;
}

function inSequence(term: Term): string {
  return term.kind === "choice" ? enclosed(term) : print(term);
}

function print(term: Term): string {
  switch (term.kind) {
    case "literal":
      return `"${term.text}"`;
    case "reference":
      return term.text;
    case "sequence":
      return term.terms.map(inSequence).join(" ");
    case "choice":
      return term.terms.map(print).join(" | ");
    case "optional": {
      const inner = term.term;
      const isLoop = inner.kind === "repeated" && !inner.separator;
      return isLoop ? `${enclosed(inner.term)}*` : `${enclosed(inner)}?`;
    }
    case "repeated": {
      if (!term.separator) return `${enclosed(term.term)}+`;
      const item = inSequence(term.term);
      return `${item} (${inSequence(term.separator)} ${item})*`;
    }
  }
}

function printRule([name, term]: [string, Term]): string {
  const line = `${name} ::= ${print(term)}`;
  if (line.length <= LINE_WIDTH || term.kind !== "choice") return line;
  return `${name} ::=\n    ${term.terms.map(print).join("\n  | ")}`;
}

function otherSpellings(): string {
  const lines = [...spellings.values()]
    .filter((forms) => forms.length > 1)
    .map((forms) => `   ${forms.map((form) => `"${form}"`).join(" ")}`);
  return `/* The tokens on each line mean the same.\n${lines.join("\n")} */`;
}

export function printEbnf(rules: readonly [string, Term][]): string {
  return `${[PREAMBLE, ...rules.map(printRule), TOKENS, otherSpellings()].join("\n\n")}\n`;
}
