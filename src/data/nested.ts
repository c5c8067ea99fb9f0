// Reads JSON, and a program's values, as what the model declares them to be.
import type { Value } from "../model/ground/value.js";
import { atomsOf, entryText, type Atom } from "../model/keys.js";
import { DiagnosticError, type Diagnostic } from "../syntax/diagnostic.js";
import type { Span } from "../syntax/source.js";
import { MAX_FAULTS, type Entries, type Entry, type WrittenKey } from "./entries.js";
import { isKind, isList, misfit, type Datum, type Input } from "./input.js";
import { infinityNamed } from "./numerals.js";
import type { Wanted } from "./schema.js";
import type { Role } from "./uses.js";

const TEXT_HINT = "the model needs a number here: write it without quotation marks";

const numberOf = (datum: Datum): number | undefined =>
  typeof datum === "number" ? datum : isKind(datum, "text") ? infinityNamed(datum.text) : undefined;

function holdsOnlyNumbers(datum: Datum): boolean {
  return typeof datum === "number" || (isList(datum) && datum.every(holdsOnlyNumbers));
}

function holdsNumber(datum: Datum): boolean {
  if (isKind(datum, "fields")) return datum.values.some(holdsNumber);
  return isList(datum) ? datum.some(holdsNumber) : typeof datum === "number";
}

/** A text among numbers is a slip, unless the model uses the values as keys. */
function takesTexts(datum: Datum, role: Role | undefined): boolean {
  return role === "key" || (role === undefined && !holdsNumber(datum));
}

/** For a parameter without dimensions: a number, a text, or nested lists of them. */
export function plainValue(
  name: string,
  datum: Datum,
  span: Span | undefined,
  roleOf: () => Role | undefined,
): Value {
  if (holdsOnlyNumbers(datum)) return datum as Value;
  const allowsTexts = takesTexts(datum, roleOf());
  const path: number[] = [];
  const convert = (part: Datum): Value => {
    if (isList(part)) {
      return part.map((entry, position) => {
        path.push(position + 1);
        const value = convert(entry);
        path.pop();
        return value;
      });
    }
    const number = numberOf(part);
    if (number !== undefined) return number;
    if (isKind(part, "text") && allowsTexts) return part.text;
    const hint = isKind(part, "fields")
      ? `for data by key, declare its dimensions: \`param ${name}[S]\``
      : isKind(part, "text")
        ? TEXT_HINT
        : undefined;
    throw new DiagnosticError([misfit(entryText(name, path), part, span, hint)]);
  };
  return convert(datum);
}

class Gathered implements Entries {
  readonly entries: Entry[] = [];
  readonly diagnostics: Diagnostic[] = [];
  private readonly spans: (readonly (Span | undefined)[])[] = [];

  constructor(
    private readonly input: Input,
    readonly isExact: boolean,
  ) {}

  add(entry: Entry, spans: readonly (Span | undefined)[]): void {
    this.entries.push(entry);
    this.spans.push(spans);
  }

  refuse(subject: string, datum: Datum, span: Span | undefined, hint?: string): void {
    if (this.diagnostics.length < MAX_FAULTS)
      this.diagnostics.push(misfit(subject, datum, span ?? this.input.span, hint));
  }

  placeOf(entry: number, part?: number): { text: string; span?: Span } {
    const spans = this.spans[entry];
    return { text: "", span: spans[part ?? -1] ?? spans.findLast(Boolean) ?? this.input.span };
  }
}

const atomOf = (datum: Datum): Atom | undefined =>
  typeof datum === "number" ? datum : isKind(datum, "text") ? datum.text : undefined;
const spanOf = (datum: Datum): Span | undefined => (isKind(datum, "text") ? datum.span : undefined);

/** A list of members, in which a tuple is a list. */
export function listedMembers({ name, parts }: Wanted, datum: Datum, input: Input): Entries {
  const gathered = new Gathered(input, true);
  const hint = `a set is a list, such as ${parts.length > 1 ? '[["a", "b"], ["a", "c"]]' : '["a", "b"]'}`;
  if (!isList(datum)) gathered.refuse(name, datum, undefined, hint);
  else {
    datum.forEach((member, position) => {
      const written = isList(member) ? member : [member];
      const keys = written.map(atomOf);
      if (keys.length === parts.length && keys.every((key) => key !== undefined)) {
        return gathered.add({ keys }, written.map(spanOf));
      }
      const length =
        parts.length > 1
          ? `each member of \`${name}\` is a list of ${parts.length} numbers or texts`
          : hint;
      gathered.refuse(
        entryText(name, [position + 1]),
        member,
        written.map(spanOf).find(Boolean),
        length,
      );
    });
  }
  return gathered;
}

/** Objects by key and lists by position, one level for each part; or rows of keys and a value. */
export function nestedEntries(
  { name, parts }: Wanted,
  datum: Datum,
  input: Input,
  role: Role | undefined,
): Entries {
  const gathered = new Gathered(input, false);
  const isRow = (row: Datum): row is readonly Datum[] =>
    isList(row) &&
    row.length === parts.length + 1 &&
    row.slice(0, -1).every((key) => atomOf(key) !== undefined);
  const rows =
    isList(datum) && datum.every(isRow) && (parts.length !== 2 || !parts.every(({ form }) => form))
      ? datum
      : undefined;
  const allowsTexts = takesTexts(rows?.map((row) => row[parts.length]) ?? datum, role);
  const subjectOf = (keys: readonly WrittenKey[]): string =>
    entryText(
      name,
      keys.flatMap((key) => (typeof key === "object" ? key.position + 1 : atomsOf(key))),
    );

  const visit = (
    part: Datum,
    keys: readonly WrittenKey[],
    spans: readonly (Span | undefined)[],
  ): void => {
    const isNothing = isKind(part, "flaw") && part.isNothing;
    if (keys.length === parts.length) {
      const value = numberOf(part) ?? (allowsTexts ? atomOf(part) : undefined);
      const isFaulty = value === undefined && !isNothing;
      if (isFaulty) {
        const hint = isKind(part, "text")
          ? TEXT_HINT
          : isKind(part, "flaw")
            ? undefined
            : levelsHint;
        gathered.refuse(subjectOf(keys), part, spans.at(-1), hint);
      }
      gathered.add({ keys, value: isFaulty ? NaN : value }, spans);
    } else if (isKind(part, "fields")) {
      part.keys.forEach((key, k) =>
        visit(part.values[k], [...keys, key.trim().normalize()], [...spans, part.keySpans?.[k]]),
      );
    } else if (isList(part)) {
      const { length } = part;
      part.forEach((entry, position) =>
        visit(entry, [...keys, { position, length }], [...spans, undefined]),
      );
    } else if (!isNothing || keys.length === 0)
      gathered.refuse(subjectOf(keys), part, spans.at(-1), levelsHint);
  };
  const levelsHint = `\`${name}\` takes ${parts.length} ${parts.length === 1 ? "level" : "levels"} of objects by key`;

  if (!rows) visit(datum, [], []);
  for (const row of rows ?? []) {
    const keys = row.slice(0, -1);
    visit(
      row[parts.length],
      keys.map((key) => atomOf(key)!),
      keys.map(spanOf),
    );
  }
  return gathered;
}
