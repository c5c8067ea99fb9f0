import { Command, CommanderError, Option } from "commander";
import { BACK_END_NAMES, FORMULATIONS, type SolverOptions } from "../milp/options.js";
import { NATIVE_CHOICES, type NativeOptions } from "../native/options.js";
import { solveConflict } from "../solve/option-conflicts.js";
import { SOLVER, SOLVER_OPTIONS } from "../solve/option-rules.js";
import { METHODS, SOLVE_TARGETS } from "../solve/options.js";
import {
  checked,
  choice,
  fraction,
  names,
  positiveInteger,
  resultFile,
  seconds,
  spellFlag,
  threadCount,
} from "./flag-values.js";
import { addModelFlags } from "./model-flags.js";

const PART_DESCRIPTIONS: Readonly<Record<keyof NativeOptions, string>> = {
  branch: "what to split",
  indexSplit: "how to split an index set",
  cell: "the shape of a cell of space",
  relax: "the relaxation at each node",
  select: "which node comes next",
};

export function addNativeFlags(command: Command): Command {
  command.optionsGroup("Native solver:");
  for (const [part, description] of Object.entries(PART_DESCRIPTIONS)) {
    const values = NATIVE_CHOICES[part as keyof NativeOptions];
    command.addOption(choice(`${spellFlag(part)} <name>`, description, values));
  }
  return command;
}

export function segmentsFlag(): Option {
  const description = "approximate continua and curves by polytopes of this fineness";
  return new Option("--segments <n>", description).argParser(positiveInteger);
}

export const SOLVER_NAMES = [...BACK_END_NAMES, "asl:PROGRAM"];

export function partsFlag(): Option {
  const description = "into how many parts psplit divides a disjunction's variables (default: 2)";
  return new Option("--parts <n>", description).argParser(positiveInteger);
}

export function presolveFlag(): Option {
  return new Option("--no-presolve", "take the model as it is written");
}

export function solverOptionFlag(): Option {
  const flag = new Option("--solver-option <name=value>", "goes to the back end; may be repeated");
  flag.attributeName = () => "solverOptions";
  return flag.argParser((text, earlier: SolverOptions = {}) => {
    const [, name = "", value = ""] = /^([^=]*)=([^]*)$/.exec(text) ?? [];
    return checked({ ...earlier, [name.trim()]: value.trim() }, SOLVER_OPTIONS);
  });
}

export function addFormulationFlags(command: Command): Command {
  return command
    .optionsGroup("MILP:")
    .addOption(choice("--formulation <name>", "how disjunctions are written", FORMULATIONS))
    .addOption(partsFlag())
    .option("--explain-m", "list each big M and the bounds that it came from")
    .addOption(segmentsFlag());
}

/** The flags that `solve` and `compare` share. */
export function addRunFlags(command: Command): Command {
  command
    .option("--json", "print the result as one JSON object")
    .option("--time-limit <seconds>", "stop with the best point and bound", seconds)
    .option("--threads <n>", "how many (default: added when a solve runs long)", threadCount)
    .option("--tolerance <size>", "feasibility tolerance (default: 1e-6)", fraction)
    .option("--gap <size>", "optimality gap (default: the tolerance)", fraction)
    .addOption(presolveFlag());
  return addNativeFlags(command).addOption(choice("--method <name>", "the scheme", METHODS));
}

export function addSolveFlags(command: Command): Command {
  addModelFlags(command)
    .addOption(choice("--target <name>", "which solver", SOLVE_TARGETS))
    .option("--all", "list every convex piece of the solution set")
    .option("--max-solutions <n>", "stop --all after this many", positiveInteger)
    .option("--explain", "if the model is infeasible, show constraints that conflict")
    .option("--show <names>", "print just these variables and lets, in full", names)
    .option("-o, --output <file>", "also write the result as .json, .csv or .xlsx", resultFile)
    .option("--duals", "add the slack and the shadow price of each labelled constraint")
    .option("--start <file>", "start from an earlier result")
    .option("--certificate <file>", "prove the answer exactly, for qlac verify to check")
    .option("--best <n>", "list the best plans that differ in an integer", positiveInteger);
  return addFormulationFlags(addRunFlags(command))
    .addOption(choice("--solver <name>", "the back end", SOLVER_NAMES, SOLVER))
    .addOption(solverOptionFlag());
}

/** Why `qlac solve` would refuse these flags, if it would. */
export function solveFlagsFault(flags: readonly string[]): string | undefined {
  const command = new Command().helpOption(false).exitOverride();
  addSolveFlags(command).configureOutput({ writeErr: () => {} });
  try {
    return solveConflict(
      command.parse(["model.qla", ...flags], { from: "user" }).opts(),
      spellFlag,
    );
  } catch (failure) {
    if (failure instanceof CommanderError) return failure.message.replace(/^error: /, "");
    throw failure;
  }
}
