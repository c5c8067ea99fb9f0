import type { DisjunctiveProgram } from "../dnf/program.js";
import type { Model } from "../model/model.js";
import { withNativeDefaults } from "../native/options.js";
import { note, type Diagnostic } from "../syntax/diagnostic.js";
import { COMPILE_TARGETS, type CompileOptions } from "./options.js";
import { isDecidedByPresolve, prepare } from "./prepare.js";

interface Compiled {
  readonly text: string;
  readonly diagnostics: readonly Diagnostic[];
}

const REPLACED = note(
  "decided-by-presolve",
  "presolve decided this model, so the file holds its result and not the model's constraints",
  undefined,
  "--no-presolve writes the model itself",
);

async function write(program: DisjunctiveProgram, options: CompileOptions): Promise<Compiled> {
  switch (options.target ?? COMPILE_TARGETS[0]) {
    case "milp": {
      const { compileMilp } = await import("../milp/compile.js");
      const { strengthened } = await import("../presolve/strengthen.js");
      const strengthens = options.formulation !== "indicator" && options.presolve !== false;
      return compileMilp(strengthens ? strengthened(program) : program, options);
    }
    case "dnf": {
      const { printProgram } = await import("../dnf/print.js");
      return { text: printProgram(program), diagnostics: [] };
    }
    case "native": {
      const { printNativePlan } = await import("../native/print-plan.js");
      const text = printNativePlan(
        program,
        withNativeDefaults(options),
        options.presolve !== false,
      );
      return { text, diagnostics: [] };
    }
    case "smtlib": {
      const { writeSmtLib } = await import("../milp/writers/smtlib.js");
      return { text: writeSmtLib(program), diagnostics: [] };
    }
  }
}

export async function compileModel(model: Model, options: CompileOptions): Promise<Compiled> {
  // An SMT solver is exact, so bounds that presolve has rounded could cut off every solution.
  const isExact = options.target === "smtlib" && options.segments === undefined;
  const presolves = !isExact && options.presolve !== false;
  let { program, diagnostics } = prepare(model, { presolves });
  if (
    presolves &&
    (options.target ?? COMPILE_TARGETS[0]) === "milp" &&
    isDecidedByPresolve({ model, program })
  ) {
    diagnostics = [...diagnostics, REPLACED];
  }
  if (options.segments !== undefined) {
    const { approximate } = await import("./polytope/approximate.js");
    const approximated = approximate(program, options.segments);
    program = approximated.program;
    diagnostics = [...diagnostics, ...approximated.diagnostics];
  }
  const written = await write(program, options);
  return { text: written.text, diagnostics: [...diagnostics, ...written.diagnostics] };
}
