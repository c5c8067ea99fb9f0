import type { Command } from "commander";
import { QUASIDIFF_METHODS, QUASIDIFF_RULES } from "../../quasidiff/options.js";
import { checked, choice, fraction, positiveNumber, seconds } from "../flag-values.js";
import { examples } from "../help.js";
import type { QuasidiffFlags } from "../run-quasidiff.js";

export function register(program: Command): void {
  program
    .command("quasidiff")
    .description("fit a pair of polytopes V, W to directional derivatives")
    .argument(
      "<samples>",
      "JSON {directions, derivatives}, or CSV with the derivative last; - reads standard input",
    )
    .requiredOption("--vertices <m,r>", "how many vertices V and W have", (text) =>
      checked(text.split(",").map(Number), QUASIDIFF_RULES.vertices),
    )
    .addOption(
      choice("--method <name>", "one optimisation, or bisection on the error", QUASIDIFF_METHODS),
    )
    .option(
      "--radius <size>",
      "the bound on each coordinate (default: 4 times the steepest slope)",
      positiveNumber,
    )
    .option(
      "--tolerance <size>",
      "the gap between the error and its bound (default: 1e-7)",
      fraction,
    )
    .option("--time-limit <seconds>", "stop with the best pair and bound", seconds)
    .option("--json", "print the result as one JSON object")
    .addHelpText(
      "after",
      examples(
        "qlac quasidiff samples.json --vertices 2,3",
        "qlac quasidiff samples.csv --vertices 2,2 --method bisect --json",
      ),
    )
    .action(async (file: string, flags: QuasidiffFlags) => {
      const { runQuasidiff } = await import("../run-quasidiff.js");
      process.exitCode = await runQuasidiff(file, flags);
    });
}
