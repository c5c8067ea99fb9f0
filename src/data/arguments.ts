import type { Supplied } from "../model/build.js";
import { DiagnosticError, fail } from "../syntax/diagnostic.js";
import { parseJsonValue } from "./json.js";

const PARAMETER_HINT = "write `--param n=20`, `--param rate=0.5` or `--param 'b=[1, 2]'`";
const ASSIGNMENT = /^\s*(\p{L}[\p{L}\p{M}\p{Nd}_]*)\s*=\s*(.*)$/su;

/** `--data FILE` or `--data NAME=FILE`. */
export function splitDataArgument(argument: string): { name?: string; file: string } {
  const match = ASSIGNMENT.exec(argument);
  return match ? { name: match[1], file: match[2] } : { file: argument };
}

/** `--param NAME=VALUE` */
export function splitParameterArgument(argument: string): { name: string; literal: string } {
  const match = ASSIGNMENT.exec(argument);
  if (match) return { name: match[1], literal: match[2] };
  const message = `\`--param ${argument}\` is not of the form NAME=VALUE`;
  return fail("bad-parameter", message, undefined, PARAMETER_HINT);
}

/** Reads a number or nested array as a model would write it, so `.5`, `+1`, `−2` and `inf` too. */
export function parseParameter(name: string, literal: string): Supplied {
  const text = literal
    .replaceAll("−", "-")
    .replace(/(?<![\w."])\+(?=[\d.i])/g, "")
    .replace(/(?<![\w.])\.(?=\d)/g, "0.")
    .replace(/(?<![\w"-])-?inf\b/g, '"$&"');
  try {
    return { value: parseJsonValue({ name, text }) };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
    const message = `the value in \`--param ${name}=${literal}\` is not a number or an array of them`;
    return fail("bad-parameter", message, undefined, PARAMETER_HINT);
  }
}
