import { printParseErrorCode, visit } from "jsonc-parser";
import { Budget, MAX_ARRAY_DEPTH } from "../model/ground/budget.js";
import { fail } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { payForData, type Prices } from "./cost.js";
import { DATA_HINT, isKind, type Datum, type Input } from "./input.js";

const PRICES: Prices = [
  [",", 12],
  ["\n", 4],
  ["[{", 40],
  [":", 120],
  ['"', 40],
];

/** An input for each key of one object. Throws when the text is not such JSON. */
export function parseJsonData(
  source: SourceFile,
  budget = new Budget(),
): (Input & { content: Datum })[] {
  const whole = parseJsonValue(source, budget);
  if (!isKind(whole, "fields")) {
    const hint = 'write `{"NAME": …}`, or name the parameter: `--data NAME=FILE.json`';
    const start = source.text.search(/\S/);
    fail(
      "bad-data",
      "a data file must hold a JSON object",
      { source, start, end: start + 1 },
      hint,
    );
  }
  const names = new Set<string>();
  return whole.keys.map((key, k) => {
    const [name, span] = [key.trim().normalize(), whole.keySpans![k]];
    if (names.has(name)) fail("duplicate-key", `the key \`${name}\` stands twice`, span);
    names.add(name);
    return { name, content: whole.values[k], origin: source.name, span };
  });
}

/** A list or an object that is not closed yet. */
interface Open {
  readonly values: Datum[];
  readonly keys: string[];
  readonly keySpans: Span[];
  readonly start: number;
}

export function parseJsonValue(source: SourceFile, budget = new Budget()): Datum {
  payForData(budget, source, PRICES);
  const at = (start: number, length: number): Span => ({ source, start, end: start + length });
  const outer: Open[] = [];
  let current: Open = { values: [], keys: [], keySpans: [], start: 0 };
  const open = (start: number): void => {
    if (outer.push(current) > MAX_ARRAY_DEPTH) {
      const message = `this is nested past the limit of ${MAX_ARRAY_DEPTH} levels`;
      fail("nesting-too-deep", message, at(start, 1));
    }
    current = { values: [], keys: [], keySpans: [], start };
  };
  const close = (datum: Datum): void => void (current = outer.pop()!).values.push(datum);
  const literalOf = (literal: unknown, span: Span): Datum => {
    if (typeof literal === "string") return { kind: "text", text: literal.normalize(), span };
    const found = typeof literal === "number" ? "a number that is too large" : `\`${literal}\``;
    return { kind: "flaw", found, isNothing: literal === null, span };
  };

  visit(
    // Web pages and word processors leave other kinds of space.
    source.text.replace(/[^\S\r\n\t ]|[\u200b\u2060]/g, " "),
    {
      onObjectBegin: open,
      onArrayBegin: open,
      onObjectProperty: (key, start, length) => {
        current.keys.push(key);
        current.keySpans.push(at(start, length));
      },
      onObjectEnd: () => {
        const { keys, values, keySpans, start } = current;
        close({ kind: "fields", keys, values, keySpans, span: at(start, 1) });
      },
      // A copy has no spare capacity, which would be most of the memory of a short row.
      onArrayEnd: () => close(current.values.slice()),
      onLiteralValue: (literal: unknown, start, length) => {
        const isNumber = typeof literal === "number" && Number.isFinite(literal);
        current.values.push(isNumber ? literal : literalOf(literal, at(start, length)));
      },
      onError: (code, start, length) => syntaxFault(printParseErrorCode(code), at(start, length)),
    },
    { allowTrailingComma: true },
  );
  return current.values[0];
}

function syntaxFault(kind: string, span: Span): never {
  const found = span.source.text.slice(span.start, span.end);
  const problem = kind.replace(/(?<=.)[A-Z]/g, " $&").toLowerCase();
  let hint: string | undefined;
  if (/^(inf|nan)/i.test(found) || found === "-") hint = DATA_HINT;
  else if (found.startsWith("```")) hint = "remove the Markdown fence around the data";
  else if (/^['“”‘’]/.test(found)) hint = 'JSON takes straight double quotes: `"name"`';
  return fail("bad-json", `this is not valid JSON: ${problem}`, span, hint);
}
