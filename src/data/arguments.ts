import { DiagnosticError, error, fail } from "../syntax/diagnostic.js";
import { isKind, isList, type Datum, type Input } from "./input.js";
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

/** Reads a value as a model would write it, so `.5`, `+1`, `−2` and `inf` too. A word is a text. */
export function parseParameter(name: string, literal: string): Input {
  const message = `the value in \`--param ${name}=${literal}\` is not a number or an array of them`;
  const fault = error("bad-parameter", message, undefined, PARAMETER_HINT);
  const text = literal.replace(/"(?:[^"\\]|\\.)*"|[^"]+/g, (part) =>
    part.startsWith('"')
      ? part
      : part
          .replaceAll("−", "-")
          .replace(/(?<![\w.])\+(?=[\d.i])/g, "")
          .replace(/(?<![\w.])\.(?=\d)/g, "0.")
          .replace(/(?<![\w-])-?inf\b/g, '"$&"'),
  );
  const input = { name, origin: `\`--param ${name}\`` };
  try {
    const content = parseJsonValue({ name: `--param ${name}`, text });
    if (!hasFlaw(content)) return { ...input, content };
  } catch (thrown) {
    if (!(thrown instanceof DiagnosticError)) throw thrown;
  }
  if (!/^\p{L}/u.test(literal)) throw new DiagnosticError([fault]);
  return { ...input, content: { kind: "text", text: literal.trim().normalize(), fault } };
}

function hasFlaw(datum: Datum): boolean {
  return isList(datum) ? datum.some(hasFlaw) : isKind(datum, "flaw");
}
