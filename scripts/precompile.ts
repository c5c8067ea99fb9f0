// Writes what src/cli/precompiled.ts loads.
import { build, type BuildOptions } from "esbuild";
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { Script } from "node:vm";
import { BYTECODE_FILE, SCRIPT_FILE } from "../src/cli/precompiled.js";

const CHUNKS = "dist/precompiling";

/** V8 would leave each function until its first call. It accepts bytecode only under equal flags. */
function bytecodeOf(source: string): Buffer {
  setFlagsFromString("--no-lazy");
  const script = new Script(source, { filename: SCRIPT_FILE });
  setFlagsFromString("--lazy");
  return script.createCachedData();
}

/** Such a text needs no decoding. esbuild escapes everything but regular expressions. */
function inAscii(source: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return source.replace(/[\u0080-\uffff]/g, escape);
}

/**
 * In one file, esbuild wraps each module behind an `import()` in a function, and keeps all of it.
 * So the modules are first joined into a few chunks, without the code that nothing uses.
 */
export async function precompile(shared: BuildOptions): Promise<void> {
  await build({
    ...shared,
    entryPoints: { entry: "src/cli/solving-commands.ts" },
    outdir: CHUNKS,
    splitting: true,
    format: "esm",
  });
  await build({
    ...shared,
    entryPoints: [`${CHUNKS}/entry.js`],
    outfile: SCRIPT_FILE,
    format: "cjs",
    supported: { "dynamic-import": false },
    define: { "import.meta.url": "moduleUrl" },
    banner: { js: '(function (require, moduleUrl) {"use strict";' },
    footer: { js: "})" },
  });
  rmSync(CHUNKS, { recursive: true });
  const source = inAscii(readFileSync(SCRIPT_FILE, "utf8"));
  writeFileSync(SCRIPT_FILE, source);
  writeFileSync(BYTECODE_FILE, bytecodeOf(source));
}
