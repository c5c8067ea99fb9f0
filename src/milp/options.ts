// The first value of each list is the default.
export const FORMULATIONS = ["bigm", "bigm-lp", "hull", "indicator", "psplit"] as const;
export const FILE_FORMATS = ["lp", "mps", "json", "nl"] as const;
export const BACK_END_NAMES = ["highs", "jslp", "cbc", "glpk", "scip", "highs-native"] as const;

export type FormulationName = (typeof FORMULATIONS)[number];
export type FileFormat = (typeof FILE_FORMATS)[number];
/** `asl:PROGRAM` is any program that speaks AMPL's `.nl` and `.sol`. */
export type BackEndName = (typeof BACK_END_NAMES)[number] | `asl:${string}`;

/** By the solver's own names. */
export type SolverOptions = Readonly<Record<string, string | number | boolean>>;

export interface MilpOptions {
  readonly formulation?: FormulationName;
  /** Into how many parts `psplit` divides the variables of each disjunction; 2 by default. */
  readonly parts?: number;
  /** Adds a note to the diagnostics for each M: its value, its row and the bounds it came from. */
  readonly explainM?: boolean;
}

export interface MilpFileOptions extends MilpOptions {
  readonly format?: FileFormat;
}

export interface MilpSolveOptions extends MilpOptions {
  readonly solver?: BackEndName;
  /** They replace those that qlac would set. */
  readonly solverOptions?: SolverOptions;
}

/**
 * Beyond a linear program with integers. `bounds` says that the solver's `optimal` and `infeasible`
 * are claims about the whole model; those of a local solver are not.
 */
export type Ability = "bounds" | "indicators" | "curves" | "threads" | "starts" | "options";

const ABILITIES: Record<(typeof BACK_END_NAMES)[number] | "asl", readonly Ability[]> = {
  highs: ["bounds", "starts", "options"],
  jslp: ["bounds"],
  cbc: ["bounds", "threads", "starts", "options"],
  glpk: ["bounds", "options"],
  scip: ["bounds", "indicators", "curves", "threads", "starts", "options"],
  "highs-native": ["bounds", "threads", "starts", "options"],
  asl: ["curves", "starts", "options"],
};

/**
 * Under these options a solver's `optimal` and `infeasible` are no claims about the model: they cut
 * off solutions by their objective, or turn it round. CBC also takes the start of a name.
 */
const BARRED_OPTIONS: Partial<Record<BackEndName, RegExp>> = {
  highs: /^objective_bound$/,
  "highs-native": /^objective_bound$/,
  cbc: /^(cuto|inc|direction)/i,
  glpk: /^max$/,
};

export function barredOptionIn({ solver, solverOptions }: MilpSolveOptions): string | undefined {
  const barred = BARRED_OPTIONS[solver ?? BACK_END_NAMES[0]];
  return barred && Object.keys(solverOptions ?? {}).find((name) => barred.test(name));
}

export function isAsl(name: string): name is `asl:${string}` {
  return /^asl:[^\0]+$/.test(name);
}

export function supports(name: BackEndName | undefined, ability: Ability): boolean {
  name ??= BACK_END_NAMES[0];
  return ABILITIES[isAsl(name) ? "asl" : name].includes(ability);
}
