#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { readManifest } from "../node/package-path.js";
import { register as bench } from "./commands/bench.js";
import { register as check } from "./commands/check.js";
import { register as compare } from "./commands/compare.js";
import { register as compile } from "./commands/compile.js";
import { register as fmt } from "./commands/fmt.js";
import { register as generate } from "./commands/generate.js";
import { register as lsp } from "./commands/lsp.js";
import { register as quasidiff } from "./commands/quasidiff.js";
import { register as report } from "./commands/report.js";
import { register as solve } from "./commands/solve.js";
import { EXIT, exitStatusOf } from "./exit-status.js";
import { answerForFailure } from "./failure.js";
import { examples } from "./help.js";
import { printDiagnostics } from "./print-diagnostics.js";

const SUBCOMMANDS = [check, solve, compare, compile, quasidiff, generate, bench, report, fmt, lsp];

function createProgram(): Command {
  const program = new Command("qlac")
    .description("Solve disjunctive programs, natively or through a MILP reformulation.")
    .version(readManifest().version)
    .showHelpAfterError("(add --help for usage)")
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "qlac solve model.qla",
        "qlac compare model.qla --data data.json",
        "qlac help solve",
      ),
    );
  for (const register of SUBCOMMANDS) register(program);
  return program;
}

function reportFailure(failure: unknown): number {
  if (failure instanceof CommanderError) return failure.exitCode === 0 ? EXIT.decided : EXIT.usage;
  const { status, diagnostics } = answerForFailure(failure);
  printDiagnostics(diagnostics);
  if (process.env.QLAC_DEBUG) console.error(failure);
  return exitStatusOf(status);
}

for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (failure: NodeJS.ErrnoException) => {
    // A reader such as `head` has all that it wants.
    if (failure.code === "EPIPE") return;
    if (stream === process.stdout) console.error(`error: cannot write output: ${failure.message}`);
    process.exit(EXIT.badInput);
  });
}

try {
  await createProgram().parseAsync();
} catch (failure) {
  // Not `process.exit`, which would cut off output that a pipe has not taken yet.
  process.exitCode = reportFailure(failure);
}
