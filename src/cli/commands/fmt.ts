import type { Command } from "commander";
import { examples } from "../help.js";

export function register(program: Command): void {
  program
    .command("fmt")
    .description("lay models out in the standard style, in place")
    .argument("<files...>", "models, folders of models, or - for standard input and output")
    .option("--check", "change nothing; list the files that would change, and exit with 1 if any")
    .addHelpText(
      "after",
      examples("qlac fmt model.qla", "qlac fmt --check .", "qlac fmt - < model.qla"),
    )
    .action(async (files: string[], flags: { check?: boolean }) => {
      const { runFmt } = await import("../run-fmt.js");
      await runFmt(files, flags);
    });
}
