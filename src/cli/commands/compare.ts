import type { Command } from "commander";
import { FORMULATIONS } from "../../milp/options.js";
import type { BackEndName, FormulationName } from "../../milp/options.js";
import { compareConflict } from "../../solve/option-conflicts.js";
import { SOLVER } from "../../solve/option-rules.js";
import type { RunOptions } from "../../solve/options.js";
import { choices, spellFlag } from "../flag-values.js";
import { examples } from "../help.js";
import { addModelFlags } from "../model-flags.js";
import {
  addRunFlags,
  partsFlag,
  segmentsFlag,
  SOLVER_NAMES,
  solverOptionFlag,
} from "../solve-flags.js";

interface Flags extends RunOptions {
  readonly solver?: BackEndName[];
  readonly formulation?: FormulationName[];
}

export function register(program: Command): void {
  addRunFlags(addModelFlags(program.command("compare")))
    .description("solve a model natively and as a MILP, side by side")
    .optionsGroup("MILP (one run for each formulation with each solver):")
    .addOption(choices("--formulation <names>", "any of", FORMULATIONS))
    .addOption(choices("--solver <names>", "any of", SOLVER_NAMES, SOLVER))
    .addOption(solverOptionFlag())
    .addOption(partsFlag())
    .addOption(segmentsFlag())
    .addHelpText(
      "after",
      examples(
        "qlac compare model.qla --time-limit 60",
        "qlac compare model.qla --formulation bigm,hull --solver highs,cbc --json",
      ),
    )
    .action(async (file: string, { solver, formulation, ...rest }: Flags, command: Command) => {
      const flags = { ...rest, solvers: solver, formulations: formulation };
      const conflict = compareConflict(flags, spellFlag);
      if (conflict) command.error(`error: ${conflict}`);
      const { runCompare } = await import("../run-compare.js");
      process.exitCode = await runCompare(file, flags);
    });
}
