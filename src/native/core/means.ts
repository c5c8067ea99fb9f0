/** The dearer means of a tree search, which pay only in one that goes on for a while. */
export interface Means {
  /** Branching by what each split has gained so far. */
  readonly history: boolean;
  readonly secants: boolean;
  readonly hull: boolean;
  /** Cuts on integer columns. */
  readonly cuts: boolean;
  readonly heuristics: boolean;
  /** Best-bound selection with plunging, in place of depth-first search. */
  readonly plunging: boolean;
}

export const NO_MEANS: Means = {
  history: false,
  secants: false,
  hull: false,
  cuts: false,
  heuristics: false,
  plunging: false,
};

export function namesOfMeans(means: Means): (keyof Means)[] {
  return (Object.keys(means) as (keyof Means)[]).filter((name) => means[name]);
}
