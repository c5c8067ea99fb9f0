// An option that cannot have its effect is reported, since the user believes that it has one.
import {
  BACK_END_NAMES,
  supports,
  type BackEndName,
  type FormulationName,
} from "../milp/options.js";
import { NATIVE_CHOICES } from "../native/options.js";
import {
  COMPILE_TARGETS,
  solveTargetOf,
  type CompareOptions,
  type CompileOptions,
  type RunOptions,
  type SolveOptions,
} from "./options.js";

/** Writes an option as the user did: `--relax hull` or `relax: "hull"`. */
export type Spelling = (option: string, value?: string) => string;

const NATIVE_PARTS = Object.keys(NATIVE_CHOICES);

/** Refuses the first of the named options that is set, unless the requirement is met. */
function needing(options: object, spell: Spelling) {
  const given = Object.entries(options).filter(
    ([, value]) => value !== undefined && value !== false,
  );
  return (names: readonly string[], met: boolean, requirement: string): string | undefined => {
    const offender = met ? undefined : given.find(([name]) => names.includes(name));
    return offender && `${spell(offender[0])} needs ${requirement}`;
  };
}

function milpConflict(
  formulations: readonly (FormulationName | undefined)[],
  solvers: readonly (BackEndName | undefined)[],
  { parts, solverOptions }: RunOptions,
  spell: Spelling,
): string | undefined {
  if (formulations.includes("indicator") && !solvers.some((each) => supports(each, "indicators"))) {
    return `${spell("formulation", "indicator")} can only be compiled to a file, or solved with ${spell("solver", "scip")}`;
  }
  if (parts !== undefined && !formulations.includes("psplit")) {
    return `${spell("parts")} needs ${spell("formulation", "psplit")}`;
  }
  const deaf = solverOptions && solvers.find((each) => !supports(each, "options"));
  return deaf && `${spell("solver", deaf)} takes no options`;
}

export function solveConflict(options: SolveOptions, spell: Spelling): string | undefined {
  const { method, formulation, solver, segments } = options;
  const conflict = milpConflict([formulation], [solver], options, spell);
  if (conflict) return conflict;
  if (method === "convexify" && solveTargetOf(options) !== "native") {
    return `${spell("method", method)} needs ${spell("target", "native")}`;
  }
  if (options.best !== undefined && (options.all || options.maxSolutions !== undefined)) {
    return `${spell("best")} and ${spell("all")} each list solutions: give one of them`;
  }
  if (options.certificate && (options.all || options.maxSolutions || options.best)) {
    return `${spell("certificate")} proves one answer, and cannot list solutions`;
  }
  return needing(options, spell)(
    ["all", "maxSolutions", "explain", "certificate"],
    method !== "polytope" && segments === undefined,
    "the exact model, not its approximation by polytopes",
  );
}

/** An option of the other target changes nothing, but lets one script run both targets. */
export function idleSolveOption(options: SolveOptions, spell: Spelling): string | undefined {
  const native = solveTargetOf(options) === "native";
  const needs = needing(options, spell);
  return (
    needs(NATIVE_PARTS, native, spell("target", "native")) ??
    needs(NATIVE_PARTS, options.method !== "convexify", spell("method", "branch")) ??
    needs(["solver", "formulation", "explainM", "solverOptions"], !native, spell("target", "milp"))
  );
}

export function compareConflict(options: CompareOptions, spell: Spelling): string | undefined {
  const { formulations = [], solvers = [BACK_END_NAMES[0]] } = options;
  return milpConflict(formulations, solvers, options, spell);
}

export function compileConflict(options: CompileOptions, spell: Spelling): string | undefined {
  const { target = COMPILE_TARGETS[0] } = options;
  const needs = needing(options, spell);
  return (
    needs(NATIVE_PARTS, target === "native", spell("target", "native")) ??
    needs(["parts"], options.formulation === "psplit", spell("formulation", "psplit")) ??
    needs(["formulation", "format", "explainM"], target === "milp", spell("target", "milp"))
  );
}
