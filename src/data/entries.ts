// The keys and values that one input has for a set or an indexed parameter.
import type { Atom } from "../model/keys.js";
import type { Diagnostic } from "../syntax/diagnostic.js";
import type { Place } from "./place.js";
import type { Labels } from "./positional.js";

/** A text is a key as it was written. An entry of a list has only its position, from 0. */
export type WrittenKey = Atom | { readonly position: number; readonly length: number };

export interface Entry {
  /** One for each part. */
  readonly keys: readonly WrittenKey[];
  /** Undefined in an empty cell. NaN stands for one whose fault is known. */
  readonly value?: Atom;
}

export interface Entries {
  readonly entries: readonly Entry[];
  readonly diagnostics: readonly Diagnostic[];
  /** Its texts are texts even if they look like numbers, and differ even if only in case. */
  readonly isExact?: boolean;
  readonly isWide?: boolean;
  /** Nothing could be made of the input. */
  readonly isUnread?: boolean;
  /** A key column is headed by the name of another set. */
  readonly isForAnother?: boolean;
  /** What the rows are called, where they are taken in order. */
  labels?(): Labels | undefined;
  /** Of the entry's key for that part, or else of its value. */
  placeOf(entry: number, part?: number): Place;
}

/** One input reports no more faults than this, so that those of the others are seen too. */
export const MAX_FAULTS = 20;
