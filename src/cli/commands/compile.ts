import type { Command } from "commander";
import { extname } from "node:path";
import { FILE_FORMATS } from "../../milp/options.js";
import { compileConflict } from "../../solve/option-conflicts.js";
import { COMPILE_TARGETS, type CompileOptions } from "../../solve/options.js";
import { warning } from "../../syntax/diagnostic.js";
import { choice, spellFlag } from "../flag-values.js";
import { examples } from "../help.js";
import { addModelFlags } from "../model-flags.js";
import { printDiagnostics } from "../print-diagnostics.js";
import type { CompileFlags } from "../run-compile.js";
import { addFormulationFlags, addNativeFlags, presolveFlag } from "../solve-flags.js";

/** That of `model.mps.gz` is `mps`, and that of `model.mof.json` is `json`. */
function endingOf(file = ""): string {
  return extname(file.replace(/\.gz$/i, "")).slice(1).toLowerCase();
}

/** What the ending of the output file says, for whatever the flags leave open. */
function impliedByEnding({ output, target, format }: CompileFlags): CompileOptions {
  const ending = endingOf(output);
  target ??= ending === "smt2" ? "smtlib" : "milp";
  if (target === "milp") format ??= FILE_FORMATS.find((name) => name === ending);
  return { target, format };
}

function warnOfEnding({ output, target, format }: CompileFlags): void {
  const ending = endingOf(output);
  if (target !== "milp" || format || !ending) return;
  const message = `qlac knows no format that ends in .${ending}, so ${output} is an LP file`;
  const hint = "the endings are .lp, .mps, .mof.json, .nl and .smt2, each also with .gz";
  printDiagnostics([warning("unknown-ending", message, undefined, hint)]);
}

export function register(program: Command): void {
  const compile = addModelFlags(program.command("compile"))
    .description("write a model for another solver, or show how it is lowered")
    .addOption(choice("--target <name>", "what to write", COMPILE_TARGETS))
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .addOption(presolveFlag());
  addFormulationFlags(compile).addOption(
    choice("--format <name>", "if not that of the file's ending", FILE_FORMATS),
  );
  addNativeFlags(compile)
    .addHelpText(
      "after",
      examples(
        "qlac compile model.qla --target milp --formulation hull -o model.mps",
        "qlac compile model.qla --target dnf",
        "qlac compile model.qla --target smtlib | z3 -in",
      ),
    )
    .action(async (file: string, given: CompileFlags) => {
      const flags = { ...given, ...impliedByEnding(given) };
      const conflict = compileConflict(flags, spellFlag);
      if (conflict) compile.error(`error: ${conflict}`);
      warnOfEnding(flags);
      const { runCompile } = await import("../run-compile.js");
      await runCompile(file, flags);
    });
}
