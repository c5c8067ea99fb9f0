// The parser's grammar, as Chevrotain recorded it, in a form that is simple to print.
import * as chevrotain from "chevrotain";
import { vocabulary } from "../../src/syntax/lexer.js";
import { Parser } from "../../src/syntax/parser.js";

export type Term =
  | { readonly kind: "literal" | "reference"; readonly text: string }
  | { readonly kind: "sequence" | "choice"; readonly terms: readonly Term[] }
  | { readonly kind: "optional"; readonly term: Term }
  /** One or more times. */
  | { readonly kind: "repeated"; readonly term: Term; readonly separator?: Term };

const optional = (term: Term): Term => ({ kind: "optional", term });

function combined(kind: "sequence" | "choice", terms: readonly Term[]): Term {
  return terms.length === 1 ? terms[0] : { kind, terms };
}

function tokenTerm(type: chevrotain.TokenType): Term {
  const members = vocabulary.filter(({ CATEGORIES }) => CATEGORIES!.includes(type));
  if (members.length > 0) return combined("choice", members.map(tokenTerm));
  return type.LABEL
    ? { kind: "literal", text: type.LABEL }
    : { kind: "reference", text: type.name };
}

function termOf(production: chevrotain.IProduction): Term {
  if (production instanceof chevrotain.Terminal) return tokenTerm(production.terminalType);
  if (production instanceof chevrotain.NonTerminal) {
    return { kind: "reference", text: production.nonTerminalName };
  }
  const parts = (production as chevrotain.Alternative).definition.map(termOf);
  if (production instanceof chevrotain.Alternation) return combined("choice", parts);
  const term = combined("sequence", parts);
  if (production instanceof chevrotain.Option) return optional(term);
  if (production instanceof chevrotain.Repetition) return optional({ kind: "repeated", term });
  if (production instanceof chevrotain.RepetitionMandatory) return { kind: "repeated", term };
  if (production instanceof chevrotain.RepetitionWithSeparator) {
    return optional({ kind: "repeated", term, separator: tokenTerm(production.separator) });
  }
  if (production instanceof chevrotain.RepetitionMandatoryWithSeparator) {
    return { kind: "repeated", term, separator: tokenTerm(production.separator) };
  }
  return term;
}

/** By name: the statements first, then the expressions from the loosest binding to the tightest. */
export function grammarRules(): [string, Term][] {
  const rules = Object.values(new Parser({ validate: true }).getGAstProductions());
  const start = rules.findIndex(({ name }) => name === "statements");
  return [...rules.slice(start), ...rules.slice(0, start)].map((rule) => [rule.name, termOf(rule)]);
}
