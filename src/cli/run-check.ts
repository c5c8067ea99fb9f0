import { lower } from "../dnf/lower.js";
import { loadModel } from "./load-model.js";
import type { ModelFlags } from "./model-flags.js";
import { countOf } from "../results/numbers.js";
import { printDiagnostics } from "./print-diagnostics.js";

export async function runCheck(file: string, flags: ModelFlags): Promise<void> {
  const { model } = await loadModel(file, flags);
  const { program, diagnostics } = lower(model);
  printDiagnostics(diagnostics);
  const sizes = [
    countOf(model.variables.length, "variable"),
    countOf(model.constraints.length, "constraint"),
    countOf(program.disjunctions.length, "disjunction"),
  ];
  process.stdout.write(`ok: ${sizes.join(", ")}\n`);
}
