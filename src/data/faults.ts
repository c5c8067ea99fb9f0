import type { Atom } from "../model/keys.js";
import { error, type Diagnostic } from "../syntax/diagnostic.js";
import { positionAt } from "../syntax/source.js";
import { MAX_FAULTS, type Entries } from "./entries.js";
import { located, type Place } from "./place.js";
import { isPlainNumber } from "./numerals.js";

/** A key that has matched no member, as a message shows it. */
export function asShown(written: Atom): Atom {
  return isPlainNumber(String(written)) ? Number(written) : written;
}

/** The faults of one input. Each is worded only if it will be reported. */
export class Faults {
  readonly list: Diagnostic[] = [];
  private readonly seen = new Set<string>();

  add(entries: Entries, entry: number, part: number | undefined, word: () => Diagnostic): void {
    if (this.list.length >= MAX_FAULTS) return;
    const place = entries.placeOf(entry, part);
    const fault = located(place, word());
    // A key of a wide table, or of nested objects, stands for many entries.
    const identity = `${place.span?.start} ${fault.message}`;
    if (!this.seen.has(identity)) this.list.push(fault);
    this.seen.add(identity);
  }

  twice(entries: Entries, entry: number, earlier: number, subject: string): void {
    this.add(entries, entry, undefined, () =>
      error("duplicate-key", `${subject} stands twice${firstAt(entries.placeOf(earlier))}`),
    );
  }
}

function firstAt({ text, span }: Place): string {
  if (text) return `, first in ${text}`;
  return span ? `, first on line ${positionAt(span.source, span.start).line}` : "";
}
