#!/usr/bin/env node
import { needsRestart, restart } from "./address-space.js";
import { loadPrecompiled, PRECOMPILED_COMMANDS } from "./precompiled.js";

if (needsRestart()) await restart();
else {
  const runPrecompiled = PRECOMPILED_COMMANDS.includes(process.argv[2]) && loadPrecompiled();
  if (runPrecompiled) runPrecompiled();
  else await import("./every-command.js");
}
