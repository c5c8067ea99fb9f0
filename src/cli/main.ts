#!/usr/bin/env node
import { loadPrecompiled, PRECOMPILED_COMMANDS } from "./precompiled.js";

const runPrecompiled = PRECOMPILED_COMMANDS.includes(process.argv[2]) && loadPrecompiled();
if (runPrecompiled) runPrecompiled();
else await import("./every-command.js");
