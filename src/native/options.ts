/** The interchangeable parts of the method. The first value of each is the default. */
export const NATIVE_CHOICES = {
  branch: ["auto", "index", "space", "double"],
  indexSplit: ["fix", "halve"],
  cell: ["box", "simplex"],
  relax: ["auto", "convex", "surrogate", "hull", "adaptive"],
  select: ["depth", "bound", "residual", "measure"],
} as const;

type Choices = typeof NATIVE_CHOICES;

export type NativeOptions = { readonly [Part in keyof Choices]: Choices[Part][number] };

export function withNativeDefaults(chosen: Partial<NativeOptions>): NativeOptions {
  return {
    branch: chosen.branch ?? NATIVE_CHOICES.branch[0],
    indexSplit: chosen.indexSplit ?? NATIVE_CHOICES.indexSplit[0],
    cell: chosen.cell ?? NATIVE_CHOICES.cell[0],
    relax: chosen.relax ?? NATIVE_CHOICES.relax[0],
    select: chosen.select ?? NATIVE_CHOICES.select[0],
  };
}

/** Left to itself the search splits only index sets, unless it has been given a shape of cell. */
export function splitsSpace({ branch, cell }: NativeOptions): boolean {
  return branch === "auto" ? cell !== "box" : branch !== "index";
}

/** Whether every part has its default, so that the solver may use any means that it has. */
export function isLeftToSolver(options: NativeOptions): boolean {
  const parts = Object.keys(NATIVE_CHOICES) as (keyof Choices)[];
  return parts.every((part) => options[part] === NATIVE_CHOICES[part][0]);
}
