import type { Command } from "commander";
import { examples } from "../help.js";
import { addModelFlags, type ModelFlags } from "../model-flags.js";

export function register(program: Command): void {
  addModelFlags(program.command("check"))
    .description("report the faults in a model and its data, without solving")
    .addHelpText("after", examples("qlac check model.qla", "qlac check model.qla --data data.json"))
    .action(async (file: string, flags: ModelFlags) => {
      const { runCheck } = await import("../run-check.js");
      await runCheck(file, flags);
    });
}
