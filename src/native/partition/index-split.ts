import type { Change, Child, Setting, Split } from "../part.js";

/** Splits what is left of one index set. The disjuncts come in the order in which to try them. */
export function splitIndexSet(setting: Setting, disjuncts: readonly number[]): Split {
  const children =
    setting.options.indexSplit === "fix" ? fixEach(setting, disjuncts) : halve(setting, disjuncts);
  return { kind: "index", children };
}

function fixEach(setting: Setting, disjuncts: readonly number[]): Child[] {
  const children: Child[] = [];
  const exclusions: Change[] = [];
  for (let k = 0; k < disjuncts.length; k++) {
    children.push({ changes: [{ kind: "choose", disjunct: disjuncts[k] }, ...exclusions] });
    const exclusion = exclude(setting, disjuncts[k]);
    if (exclusion) exclusions.push(exclusion);
  }
  return children;
}

function halve(setting: Setting, disjuncts: readonly number[]): Child[] {
  const near = disjuncts.slice(0, disjuncts.length >> 1);
  const far = disjuncts.slice(near.length);
  const drop = (disjunct: number): Change => ({ kind: "drop", disjunct });
  const exclusions = near.flatMap((disjunct) => exclude(setting, disjunct) ?? []);
  return [
    { changes: far.map(drop), share: near.length / disjuncts.length },
    { changes: [...near.map(drop), ...exclusions], share: far.length / disjuncts.length },
  ];
}

/**
 * Later siblings can leave out the points of a disjunct that is one inequality. Its boundary stays,
 * unless the column is an integer. For a face, that leaves out nothing.
 */
function exclude({ indexSets, table, program }: Setting, disjunct: number): Change | undefined {
  const bounds = indexSets.bounds[disjunct];
  if (bounds.length !== 1) return undefined;
  const { variable, lower, upper } = bounds[0];
  const isInteger = variable < table.columnCount && program.columns[variable].integer;
  if (upper >= table.upper[variable]) {
    const limit = isInteger ? Math.ceil(lower - 1e-9) - 1 : lower;
    if (limit < table.upper[variable])
      return { kind: "bound", variable, lower: -Infinity, upper: limit };
  } else if (lower <= table.lower[variable]) {
    const limit = isInteger ? Math.floor(upper + 1e-9) + 1 : upper;
    if (limit > table.lower[variable])
      return { kind: "bound", variable, lower: limit, upper: Infinity };
  }
  return undefined;
}
