import { printParseErrorCode, visit } from "jsonc-parser";
import type { Data, Supplied } from "../model/build.js";
import { Budget, MAX_ARRAY_DEPTH } from "../model/ground/budget.js";
import { DiagnosticError, error, fail, type Diagnostic } from "../syntax/diagnostic.js";
import type { SourceFile, Span } from "../syntax/source.js";
import { payForData, type Prices } from "./cost.js";
import { DATA_HINT, infinityNamed } from "./infinity.js";

const PRICES: Prices = [
  [",", 12],
  ["\n", 4],
  ["[{", 40],
  [":", 200],
];

/** A value that is not data keeps its fault, which counts only if the model uses the value. */
interface Entry {
  readonly name: string;
  readonly span?: Span;
  value?: Data;
  fault?: Diagnostic;
}

/** An object of numbers and nested arrays. Throws when the text is not such JSON. */
export function parseJsonData(source: SourceFile, budget = new Budget()): Map<string, Supplied> {
  payForData(budget, source, PRICES);
  const data = new Map<string, Supplied>();
  for (const { name, span, value, fault } of readEntries(source, true)) {
    if (data.has(name)) fail("duplicate-key", `the key \`${name}\` stands twice`, span);
    data.set(name, fault ? { span, fault } : { span, value });
  }
  return data;
}

/** One number or nested array. */
export function parseJsonValue(source: SourceFile, budget = new Budget()): Data {
  payForData(budget, source, PRICES);
  const [{ value, fault }] = readEntries(source, false);
  if (fault) throw new DiagnosticError([fault]);
  return value!;
}

function readEntries(source: SourceFile, isObject: boolean): Entry[] {
  const entries: Entry[] = isObject ? [] : [{ name: "" }];
  const arrays: Data[][] = [];
  let objects = 0;
  const at = (start: number, length: number): Span => ({ source, start, end: start + length });
  const current = (start: number, length: number): Entry => {
    if (entries.length > 0) return entries[entries.length - 1];
    const hint = 'write `{"NAME": …}`, or name the parameter: `--data NAME=FILE.json`';
    return fail("bad-data", "a data file must hold a JSON object", at(start, length), hint);
  };
  const reject = (found: string, start: number, length: number): void => {
    const message = `expected a number or an array, but found ${found}`;
    current(start, length).fault ??= error("bad-data", message, at(start, length), DATA_HINT);
  };
  const add = (value: Data, start: number, length: number): void => {
    if (arrays.length > 0) arrays[arrays.length - 1].push(value);
    else current(start, length).value = value;
  };
  const checkDepth = (start: number): void => {
    if (arrays.length + objects <= MAX_ARRAY_DEPTH) return;
    const message = `this is nested past the limit of ${MAX_ARRAY_DEPTH} levels`;
    fail("nesting-too-deep", message, at(start, 1));
  };

  visit(
    // Web pages and word processors leave other kinds of space.
    source.text.replace(/[^\S\r\n\t ]|[\u200b\u2060]/g, " "),
    {
      onObjectBegin: (start, length) => {
        if (!isObject || objects > 0) reject("an object", start, length);
        objects++;
        checkDepth(start);
      },
      onObjectEnd: () => void objects--,
      onObjectProperty: (name, start, length) => {
        if (isObject && objects === 1) entries.push({ name: name.trim(), span: at(start, length) });
      },
      onArrayBegin: (start, length) => {
        current(start, length);
        arrays.push([]);
        checkDepth(start);
      },
      // A copy has no spare capacity, which would be most of the memory of a short row.
      onArrayEnd: (start, length) => add(arrays.pop()!.slice(), start, length),
      onLiteralValue: (literal: unknown, start, length) => {
        const number = Number.isFinite(literal) ? (literal as number) : infinityNamed(literal);
        if (number !== undefined) add(number, start, length);
        else if (typeof literal === "number") reject("a number that is too large", start, length);
        else reject(`\`${source.text.slice(start, start + Math.min(length, 40))}\``, start, length);
      },
      onError: (code, start, length) => syntaxFault(printParseErrorCode(code), at(start, length)),
    },
    { allowTrailingComma: true },
  );
  return entries;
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
