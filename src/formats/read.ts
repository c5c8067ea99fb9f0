import type { SourceFile } from "../syntax/source.js";
import type { Instance } from "./instance.js";
import { readLp } from "./read-lp.js";
import { readMps } from "./read-mps.js";

/** Throws a `DiagnosticError` with the place of the first fault. */
export function readInstance(source: SourceFile): Instance {
  return /\.lp(\.gz)?$/i.test(source.name) ? readLp(source) : readMps(source);
}
