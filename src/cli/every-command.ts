import { register as bench } from "./commands/bench.js";
import { register as check } from "./commands/check.js";
import { register as compare } from "./commands/compare.js";
import { register as compile } from "./commands/compile.js";
import { register as convert } from "./commands/convert.js";
import { register as fmt } from "./commands/fmt.js";
import { register as generate } from "./commands/generate.js";
import { register as lsp } from "./commands/lsp.js";
import { register as playground } from "./commands/playground.js";
import { register as plot } from "./commands/plot.js";
import { register as quasidiff } from "./commands/quasidiff.js";
import { register as report } from "./commands/report.js";
import { register as solve } from "./commands/solve.js";
import { register as verify } from "./commands/verify.js";
import { runProgram } from "./program.js";

await runProgram([
  check,
  solve,
  verify,
  compare,
  compile,
  convert,
  plot,
  quasidiff,
  generate,
  bench,
  report,
  fmt,
  lsp,
  playground,
]);
