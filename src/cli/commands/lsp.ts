import { Option, type Command } from "commander";
import { examples } from "../help.js";

export function register(program: Command): void {
  program
    .command("lsp")
    .description("run the language server on standard input and output, for an editor")
    .option("--stdio", "accepted because editors pass it; there is no other transport")
    // The protocol library reads this flag itself, and ends the server when that process ends.
    .addOption(new Option("--clientProcessId <id>").hideHelp())
    .addHelpText("after", examples("qlac lsp"))
    .action(async () => {
      const { serveStreams } = await import("../../editor/lsp/stdio.js");
      serveStreams(process.stdin, process.stdout);
    });
}
