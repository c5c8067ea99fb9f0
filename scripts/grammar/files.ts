import { drawDiagrams } from "./diagrams.js";
import { printEbnf } from "./ebnf.js";
import { grammarRules } from "./rules.js";

/** The generated files of grammar/, by name. */
export function grammarFiles(): [string, string][] {
  const rules = grammarRules();
  return [
    ["qla.ebnf", printEbnf(rules)],
    ["railroad.svg", drawDiagrams(rules)],
  ];
}
