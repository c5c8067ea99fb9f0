import type { Command } from "commander";
import { fraction } from "../flag-values.js";
import { examples } from "../help.js";
import { addModelFlags } from "../model-flags.js";
import type { PointFlags } from "../run-check-point.js";

export function register(program: Command): void {
  addModelFlags(program.command("check"))
    .description("report the faults in a model and its data, or test a point, without solving")
    .option("--point <file>", "test a JSON result, or a solver's .sol file for an export")
    .option("--tolerance <size>", "feasibility tolerance of --point (default: 1e-6)", fraction)
    .option("--json", "print the verdict on --point as one JSON object")
    .addHelpText(
      "after",
      examples(
        "qlac check model.qla",
        "qlac check model.qla --data data.json",
        "qlac check model.qla --point result.json",
      ),
    )
    .action(async (file: string, flags: PointFlags, command: Command) => {
      if (flags.point !== undefined) {
        const { runCheckPoint } = await import("../run-check-point.js");
        process.exitCode = await runCheckPoint(file, flags.point, flags);
      } else if (flags.json || flags.tolerance !== undefined) {
        command.error(`error: ${flags.json ? "--json" : "--tolerance"} needs --point`);
      } else await (await import("../run-check.js")).runCheck(file, flags);
    });
}
