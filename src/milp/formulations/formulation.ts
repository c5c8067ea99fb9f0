import type { Patience } from "../../dnf/pace.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Limit, Restriction } from "../ceilings/restriction.js";
import type { Choice } from "../choice.js";
import type { Milp } from "../milp.js";
import type { MilpOptions } from "../options.js";

/** A constant that a binary is multiplied by to switch a limit off: ceiling − limit. */
export interface BigM {
  readonly value: number;
  readonly restriction: Pick<Restriction, "variable" | "form" | "side" | "ceiling" | "source">;
  readonly limit: Pick<Limit, "value" | "origin">;
}

export interface Formulated {
  readonly milp: Milp;
  readonly bigMs: readonly BigM[];
}

/** States the program's rows and the choices, each of two or more disjuncts, as a MILP. */
export type Formulation = (
  program: DisjunctiveProgram,
  choices: readonly Choice[],
  settings: Patience & Pick<MilpOptions, "parts">,
) => Formulated | Promise<Formulated>;
