import { setFlagsFromString } from "node:v8";
import { gzipSync } from "node:zlib";
import { compileModel } from "../solve/compile.js";
import type { CompileOptions } from "../solve/options.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { writeOutput } from "./output.js";
import { printDiagnostics } from "./print-diagnostics.js";

export interface CompileFlags extends ModelFlags, CompileOptions {
  readonly output?: string;
}

export async function runCompile(file: string, flags: CompileFlags): Promise<void> {
  // By default V8 lets the heap reach four times its live size: gigabytes, for a large model.
  setFlagsFromString("--heap-growing-percent=50");
  const { model } = await loadModel(file, flags);
  const compiled = await compileModel(model, flags);
  printDiagnostics(compiled.diagnostics);
  const isPacked = /\.gz$/i.test(flags.output ?? "");
  await writeOutput(flags.output, isPacked ? gzipSync(compiled.text) : compiled.text);
}
