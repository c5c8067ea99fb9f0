// On a small model, compiling our own JavaScript takes longer than solving. So the build also writes
// the commands that are run most as one script, with V8's bytecode for it. Node 20 can load bytecode
// only for a script, not for a module.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { Script } from "node:vm";
import { packagePath } from "../node/package-path.js";

export const PRECOMPILED_COMMANDS = ["check", "solve", "compare", "verify"];
export const SCRIPT_FILE = packagePath("dist", "solving-commands.js");

/** Bytecode suits one version of V8. */
export const BYTECODE_FILE = packagePath("dist", `solving-commands.${process.versions.v8}.bin`);

/** Gives nothing when another version of Node built the package. */
export function loadPrecompiled(): (() => void) | undefined {
  if (!existsSync(BYTECODE_FILE)) return undefined;
  const script = new Script(readFileSync(SCRIPT_FILE, "latin1"), {
    filename: SCRIPT_FILE,
    cachedData: readFileSync(BYTECODE_FILE),
  });
  return () => script.runInThisContext()(createRequire(SCRIPT_FILE), import.meta.url);
}
