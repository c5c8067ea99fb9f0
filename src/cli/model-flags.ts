import type { Command } from "commander";
import { positiveNumber, repeated } from "./flag-values.js";

export interface ModelFlags {
  readonly data?: readonly string[];
  readonly param?: readonly string[];
  readonly with?: readonly string[];
  readonly margin?: number;
}

/** The argument and flags of every subcommand that reads a model. */
export function addModelFlags(command: Command): Command {
  return command
    .argument("<model>", "a .qla file, or - for standard input")
    .option("--data <file>", "parameters from FILE.json, or NAME=FILE.csv; may repeat", repeated)
    .option("--param <name=value>", "one parameter, as a number or an array; may repeat", repeated)
    .option("--with <condition>", "add a constraint; may repeat", repeated)
    .option(
      "--margin <size>",
      "by how much a strict comparison holds (default: 1e-4)",
      positiveNumber,
    );
}
