// The entry of the precompiled script: see precompiled.ts.
import { register as check } from "./commands/check.js";
import { register as compare } from "./commands/compare.js";
import { register as solve } from "./commands/solve.js";
import { register as verify } from "./commands/verify.js";
import { runProgram } from "./program.js";

void runProgram([check, solve, compare, verify]);
