// What passes between a thread that calls the API and the worker that does the work.
import type { FileRecord } from "../../load/remembered-files.js";
import type { ReportedDiagnostic } from "../../solve/result.js";
import type { LoadOptions } from "../model.js";

/** All that a worker needs to load a model, for the first time or again. */
export interface Recipe {
  readonly source: string | Uint8Array;
  readonly options: LoadOptions;
  readonly record: FileRecord;
}

export interface Call {
  readonly kind: "call";
  readonly model: number;
  /** Left out when the worker holds the model. */
  readonly recipe?: Recipe;
  readonly name: string;
  /** Without the signal, and without the functions, which are named in `callbacks`. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly callbacks: readonly string[];
}

export type Order =
  Call | { readonly kind: "abort" } | { readonly kind: "forget"; readonly model: number };

export type Report =
  | { readonly kind: "loaded"; readonly record: FileRecord }
  | { readonly kind: "callback"; readonly name: string; readonly value: unknown }
  /** More of the answer that stands if the worker has to be ended before it is done. */
  | { readonly kind: "interim"; readonly news: object }
  | { readonly kind: "done"; readonly value: unknown }
  /** A `QlacError`, whose class and fields would not survive the passage. */
  | { readonly kind: "refused"; readonly diagnostics: readonly ReportedDiagnostic[] }
  | { readonly kind: "failed"; readonly failure: unknown };
