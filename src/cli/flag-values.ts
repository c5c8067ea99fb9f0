// Parsers for the values of flags. Commander reports what they throw as bad usage.
import { InvalidArgumentError, Option } from "commander";
import { resultFormatOf } from "../results/formats.js";
import { NUMBER_RULES, oneOf, type Rule } from "../solve/option-rules.js";

export function checked<Value>(value: Value, { accepts, expected }: Rule): Value {
  if (!accepts(value)) throw new InvalidArgumentError(`Give ${expected}.`);
  return value;
}

function numberThat(rule: Rule): (text: string) => number {
  return (text) =>
    checked(text.trim() === "" ? NaN : Number(text.replace(/^inf$/, "Infinity")), rule);
}

export const positiveNumber = numberThat(NUMBER_RULES.positiveNumber);
export const positiveInteger = numberThat(NUMBER_RULES.positiveInteger);
export const fraction = numberThat(NUMBER_RULES.fraction);
export const seconds = numberThat(NUMBER_RULES.seconds);
export const threadCount = numberThat(NUMBER_RULES.threadCount);

/** For a flag that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

/** Separated by commas, or given in repeats of the flag. */
export function names(text: string, earlier: readonly string[] = []): string[] {
  const accepts = (name: unknown): boolean => name !== "";
  const rule = { accepts, expected: "names, separated by commas" };
  return [...earlier, ...text.split(",").map((name) => checked(name.trim(), rule))];
}

export function resultFile(file: string): string {
  const accepts = (): boolean => resultFormatOf(file) !== undefined;
  return checked(file, { accepts, expected: "a name that ends in .json, .csv or .xlsx" });
}

function describe(description: string, [first, ...others]: readonly string[]): string {
  return `${description}: ${[`${first} (default)`, ...others].join(", ")}`;
}

/** One of the values. The first is the default, but is left unset so that conflicts can be seen. */
export function choice(
  flag: string,
  description: string,
  values: readonly string[],
  rule = oneOf(values),
): Option {
  return new Option(flag, describe(description, values)).argParser((text) => checked(text, rule));
}

/** Several of the values, separated by commas or given in repeats of the flag. */
export function choices(
  flag: string,
  description: string,
  values: readonly string[],
  rule = oneOf(values),
): Option {
  return new Option(flag, describe(description, values)).argParser(
    (text, earlier: readonly string[] = []) => [
      ...earlier,
      ...text.split(",").map((value) => checked(value, rule)),
    ],
  );
}

/** `indexSplit` is `--index-split`. */
export function spellFlag(option: string, value?: string): string {
  if (option === "solverOptions") return "--solver-option";
  const flag = `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === undefined ? flag : `${flag} ${value}`;
}
