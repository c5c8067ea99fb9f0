import { InvalidArgumentError, type Command } from "commander";
import { examples } from "../help.js";
import type { ReportFlags } from "../run-report.js";

function shiftSeconds(text: string): number {
  const value = text.trim() === "" ? NaN : Number(text);
  if (value >= 0 && value < Infinity) return value;
  throw new InvalidArgumentError("Give a number of seconds, 0 or more.");
}

export function register(program: Command): void {
  program
    .command("report")
    .description("turn a campaign's results into a web page, CSV files, a LaTeX table and figures")
    .argument("<results>", "the folder that `qlac bench` wrote")
    .option("-o, --output <path>", "a folder, or PAGE.html alone (default: RESULTS/report)")
    .option("--shift <seconds>", "of the geometric mean of times (default: 1)", shiftSeconds)
    .addHelpText(
      "after",
      examples("qlac report results/dimension", "qlac report results/dimension -o paper/figures"),
    )
    .action(async (results: string, flags: ReportFlags) => {
      const { runReport } = await import("../run-report.js");
      process.exitCode = await runReport(results, flags);
    });
}
