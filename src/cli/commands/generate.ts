import { Argument, InvalidArgumentError, Option, type Command } from "commander";
import { FAMILIES, FAMILY_NAMES, MAX_SEED, type FamilyName } from "../../generate/families.js";
import type { Recipe } from "../../generate/generate.js";
import { positiveInteger } from "../flag-values.js";
import { examples } from "../help.js";
import { writeOutput } from "../output.js";

interface GenerateFlags extends Omit<Recipe, "family"> {
  readonly format?: "qla" | "json";
  readonly output?: string;
}

function seedNumber(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= MAX_SEED) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from 0 to ${MAX_SEED}.`);
}

function familyList(): string {
  const lines = FAMILY_NAMES.map((name) => `  ${name.padEnd(16)}${FAMILIES[name].summary}`);
  return `\nFamilies:\n${lines.join("\n")}`;
}

async function run(family: FamilyName, flags: GenerateFlags): Promise<void> {
  const { format, output, ...sizesAndSeed } = flags;
  const { generate } = await import("../../generate/generate.js");
  const instance = generate({ family, ...sizesAndSeed });
  const dataOnly = format ? format === "json" : output?.endsWith(".json");
  const text = dataOnly ? `${JSON.stringify(instance.data)}\n` : instance.text;
  await writeOutput(output, text);
}

export function register(program: Command): void {
  program
    .command("generate")
    .description("write a seeded random instance as a self-contained model")
    .addArgument(new Argument("<family>", "the kind of instance").choices(FAMILY_NAMES))
    .option("-n <count>", "the dimension: unknowns, jobs or rectangles", positiveInteger, 10)
    .option("-m <count>", "equations, machines or the strip's width", positiveInteger)
    .option("-k <count>", "pieces in each dense equation (default: 5)", positiveInteger)
    .option("--seed <number>", "the same seed gives the same instance", seedNumber, 1)
    .addOption(new Option("--format <name>", "json writes the data alone").choices(["qla", "json"]))
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .addHelpText("after", familyList)
    .addHelpText(
      "after",
      examples(
        "qlac generate planted -n 20 -m 22 --seed 3 -o planted.qla",
        "qlac generate job-shop -n 8 -m 4 | qlac solve -",
      ),
    )
    .action(run);
}
