// The first value of each list is the default.
export const FORMULATIONS = ["bigm", "bigm-lp", "hull", "indicator"] as const;
export const FILE_FORMATS = ["lp", "mps", "json"] as const;
export const BACK_END_NAMES = ["highs", "jslp", "cbc", "glpk"] as const;

export type FormulationName = (typeof FORMULATIONS)[number];
export type FileFormat = (typeof FILE_FORMATS)[number];
export type BackEndName = (typeof BACK_END_NAMES)[number];

export interface MilpOptions {
  readonly formulation?: FormulationName;
  /** Adds a note to the diagnostics for each M: its value, its row and the bounds it came from. */
  readonly explainM?: boolean;
}

export interface MilpFileOptions extends MilpOptions {
  readonly format?: FileFormat;
}
