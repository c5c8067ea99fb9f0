import type { Command } from "commander";
import { fraction } from "../flag-values.js";
import { examples } from "../help.js";
import { addModelFlags } from "../model-flags.js";
import type { VerifyFlags } from "../run-verify.js";

export function register(program: Command): void {
  addModelFlags(program.command("verify"))
    .argument("<certificate>", "the file that solve --certificate wrote")
    .description("check a certificate against a model, in exact arithmetic")
    .option("--gap <size>", "how near the bound of an optimum must be (default: 1e-6)", fraction)
    .option("--json", "print the verdict as one JSON object")
    .addHelpText(
      "after",
      examples(
        "qlac verify model.qla proof.qlc",
        "qlac verify model.qla proof.qlc --data data.json --json",
      ),
    )
    .action(async (file: string, certificate: string, flags: VerifyFlags) => {
      const { runVerify } = await import("../run-verify.js");
      process.exitCode = await runVerify(file, certificate, flags);
    });
}
