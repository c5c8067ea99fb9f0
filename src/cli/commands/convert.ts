import type { Command } from "commander";
import { examples } from "../help.js";

export function register(program: Command): void {
  program
    .command("convert")
    .description("write an LP or MPS file as a model in the language")
    .argument("<file>", "a .lp or .mps file, which may be gzipped")
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .addHelpText("after", examples("qlac convert p0033.mps.gz -o p0033.qla"))
    .action(async (file: string, { output }: { output?: string }) => {
      const { runConvert } = await import("../run-convert.js");
      await runConvert(file, output);
    });
}
