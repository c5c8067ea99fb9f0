import type { ReportedDiagnostic } from "../solve/result.js";

/** A model with its data. It never changes, and can be solved any number of times. */
export interface Model {
  /** The notes and warnings from loading it. */
  readonly diagnostics: readonly ReportedDiagnostic[];
}

export interface LoadOptions {
  /**
   * The name that diagnostics show, and the place that relative imports start from. One that ends
   * in `.lp` or `.mps`, or then in `.gz`, says that the content is in that format.
   */
  readonly file?: string;
  /** Parameters and sets by name, as in a JSON data file. */
  readonly data?: object;
  /** Further constraints, in the model's language. */
  readonly with?: readonly string[];
  /** By how much a strict comparison of reals holds. */
  readonly margin?: number;
  /** Files by their paths, for imports and `dataFiles`. They come before those on a disk. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  /** Each as it would follow `--data`: a path, or `NAME=PATH`. `data` overrides them. */
  readonly dataFiles?: readonly string[];
  /** Loads the model in a worker, where everything that is asked of it then runs. */
  readonly worker?: boolean;
  /** In seconds. Past it, loading fails with the code `time-limit`. */
  readonly timeLimit?: number;
  /** Aborting rejects with the signal's reason. Only a worker can be stopped once it has begun. */
  readonly signal?: AbortSignal;
}
