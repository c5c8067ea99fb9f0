import type { Command } from "commander";
import { idleSolveOption, solveConflict } from "../../solve/option-conflicts.js";
import { warning } from "../../syntax/diagnostic.js";
import { spellFlag } from "../flag-values.js";
import { examples } from "../help.js";
import { printDiagnostics } from "../print-diagnostics.js";
import type { SolveFlags } from "../run-solve.js";
import { addSolveFlags } from "../solve-flags.js";

export function register(program: Command): void {
  addSolveFlags(program.command("solve"))
    .description("solve a model, and check the answer against its source")
    .addHelpText(
      "after",
      examples(
        "qlac solve model.qla --data data.json --param n=20",
        "qlac solve model.qla --time-limit 60 --json",
        "qlac solve model.qla --target milp --formulation hull --solver cbc",
        "qlac solve model.qla --all",
        "qlac solve plan.qla --data plan.xlsx --duals -o result.xlsx",
        `qlac solve plan.qla --with 'open["Oslo"] = 1' --start result.json --show cost`,
      ),
    )
    .action(async (file: string, flags: SolveFlags, command: Command) => {
      const options = { ...flags, start: undefined, certificate: flags.certificate !== undefined };
      const conflict = solveConflict(options, spellFlag);
      if (conflict) command.error(`error: ${conflict}`);
      const idle = idleSolveOption(options, spellFlag);
      if (idle) printDiagnostics([warning("option-ignored", idle)]);
      const { runSolve } = await import("../run-solve.js");
      process.exitCode = await runSolve(file, flags);
    });
}
