// The API's edge: JavaScript callers have no type checker, and never see our inner types.
import { closest } from "fastest-levenshtein";
import { toReported } from "../solve/answer.js";
import type { Spelling } from "../solve/option-conflicts.js";
import type { Rule, Rules } from "../solve/option-rules.js";
import { DiagnosticError } from "../syntax/diagnostic.js";
import { QlacError } from "./error.js";

const LOAD_ONLY = ["data", "dataFiles", "file", "files", "margin", "worker"];

const spellOption: Spelling = (option, value) => (value ? `${option}: "${value}"` : option);

export function checkArgument(name: string, value: unknown, { accepts, expected }: Rule): void {
  if (!accepts(value)) throw new TypeError(`For ${name}, give ${expected}.`);
}

export const OBJECT: Rule = {
  expected: "an object",
  accepts: (value) => typeof value === "object" && value !== null && !Array.isArray(value),
};

export const TEXT: Rule = { expected: "a string", accepts: (value) => typeof value === "string" };

export function checkOptions<Options extends object>(
  options: Options,
  rules: Rules<Options>,
  conflictIn?: (options: Options, spell: Spelling) => string | undefined,
): void {
  checkArgument("the options", options, OBJECT);
  const known = new Map<string, Rule>(Object.entries(rules));
  for (const [name, value] of Object.entries(options)) {
    const rule = known.get(name);
    if (!rule) {
      if (LOAD_ONLY.includes(name)) throw new TypeError(`"${name}" is an option of load().`);
      const nearest = closest(name, [...known.keys()]);
      throw new TypeError(`There is no option "${name}". The nearest is "${nearest}".`);
    }
    if (value !== undefined) checkArgument(name, value, rule);
  }
  const conflict = conflictIn?.(options, spellOption);
  if (conflict) throw new TypeError(`${conflict}.`);
}

/** Runs a call of the API, and turns a fault in the user's input into the public error. */
export async function reportingFaults<Value>(call: () => Promise<Value>): Promise<Value> {
  try {
    return await call();
  } catch (failure) {
    if (failure instanceof DiagnosticError)
      throw new QlacError(failure.diagnostics.map(toReported));
    throw failure;
  }
}
