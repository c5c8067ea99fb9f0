import type { Command } from "commander";
import { positiveInteger } from "../flag-values.js";
import { examples } from "../help.js";
import type { BenchFlags } from "../run-bench.js";

export function register(program: Command): void {
  program
    .command("bench")
    .description("run a campaign of instances × methods × repeats, or resume it")
    .argument("<campaign>", "a JSON file that lists the instances and the methods")
    .option("-o, --output <folder>", "where the results are kept (default: results/CAMPAIGN)")
    .option(
      "-j, --jobs <n>",
      "runs at once (default: 1; with --slurm, any number)",
      positiveInteger,
    )
    .option("--retry", "make again the runs that crashed, failed or ran out of memory")
    .option("--report", "write the report when the runs are done")
    .optionsGroup("Cluster:")
    .option("--slurm", "submit the missing runs as job arrays, and wait for them")
    .option("--partition <name>", "the Slurm partition")
    .option("--account <name>", "the Slurm account")
    .addHelpText(
      "after",
      examples(
        "qlac bench campaign.json --jobs 4 --report",
        "qlac bench campaign.json --slurm --partition short --account my-project",
      ),
    )
    .action(async (file: string, flags: BenchFlags, command: Command) => {
      if (!flags.slurm && (flags.partition ?? flags.account) !== undefined) {
        command.error("error: --partition and --account need --slurm");
      }
      const { runBench } = await import("../run-bench.js");
      process.exitCode = await runBench(file, flags);
    });
}
