/** Σ coefficients[k] · x[indices[k]], with each column at most once. */
export interface Linear {
  readonly indices: readonly number[];
  readonly coefficients: readonly number[];
}

/** lower <= the form <= upper; either side may be infinite. */
export interface LpRow extends Linear {
  readonly lower: number;
  readonly upper: number;
}
