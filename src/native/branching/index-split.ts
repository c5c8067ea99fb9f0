import type { Change, Child, Setting, Split } from "../core/plugin.js";

const drop = (disjunct: number): Change => ({ kind: "drop", disjunct });

/** Splits what is left of one index set. The disjuncts come in the order in which to try them. */
export function splitIndexSet(setting: Setting, disjuncts: readonly number[]): Split {
  const children =
    setting.options.indexSplit === "fix" ? fixEach(setting, disjuncts) : halve(setting, disjuncts);
  return { kind: "index", children };
}

function fixEach(setting: Setting, disjuncts: readonly number[]): Child[] {
  const children: Child[] = [];
  const exclusions: Change[] = [];
  for (const disjunct of disjuncts) {
    children.push({ changes: [{ kind: "choose", disjunct }, ...exclusions] });
    const exclusion = setting.indexSets.isPrivate[disjunct]
      ? exclude(setting, disjunct)
      : drop(disjunct);
    if (exclusion) exclusions.push(exclusion);
  }
  return children;
}

function halve(setting: Setting, disjuncts: readonly number[]): Child[] {
  const near = disjuncts.slice(0, disjuncts.length >> 1);
  const far = disjuncts.slice(near.length);
  const exclusions = near.flatMap((disjunct) => exclude(setting, disjunct) ?? []);
  return [
    { changes: far.map(drop), share: near.length / disjuncts.length },
    { changes: [...near.map(drop), ...exclusions], share: far.length / disjuncts.length },
  ];
}

/**
 * Later siblings can leave out the points of a disjunct that is one inequality, if its guard means
 * nothing else. Its boundary stays, unless the column is an integer. For a face, that leaves out nothing.
 */
function exclude({ indexSets, table }: Setting, disjunct: number): Change | undefined {
  const bounds = indexSets.bounds[disjunct];
  if (bounds.length !== 1 || !indexSets.isPrivate[disjunct]) return undefined;
  const { variable, lower, upper } = bounds[0];
  const step = Number(indexSets.isInteger(variable));
  if (upper >= table.upper[variable]) {
    if (lower - step < table.upper[variable])
      return { kind: "bound", variable, lower: -Infinity, upper: lower - step };
  } else if (lower <= table.lower[variable] && upper + step > table.lower[variable]) {
    return { kind: "bound", variable, lower: upper + step, upper: Infinity };
  }
  return undefined;
}
