import type { DisjunctiveProgram } from "../dnf/program.js";
import type { Model } from "../model/model.js";
import { didYouMean } from "../model/spelling.js";
import { flattened } from "../model/values.js";
import type { Values } from "../solve/result.js";
import { fail } from "../syntax/diagnostic.js";
import type { Plane, Side } from "./slice.js";

/** A window's margin, as a share of the side, at each end. Uneven, to keep samples off diagonals. */
const MARGINS = [0.0613, 0.0587];
/** How far a side without bounds reaches at least. */
const DEFAULT_REACH = 5;

export const TREE_HINT = "`--tree` draws any model's search";

export interface PlaneChoice {
  readonly x?: string;
  readonly y?: string;
  readonly window?: readonly [Side, Side];
}

/** Variables are named as in a model: `t`, `x[2]` or `x_2`. By default they are the first two. */
export function axesOf({ variables, declarations }: Model, { x, y }: PlaneChoice): Plane["axes"] {
  const names = variables.map(({ name }) => name);
  const auxiliary = variables.find(({ name }) => name.startsWith("$"));
  if (auxiliary) {
    fail(
      "cannot-plot",
      "this set needs auxiliary variables, and so has no slice",
      auxiliary.origin.span,
    );
  }
  if (variables.length < 2) {
    fail("cannot-plot", "a picture needs two variables", undefined, TREE_HINT);
  }
  const spellings = names.map((name) => name.replace(/[[,]/g, "_").replace(/["\]]/g, ""));
  const bare = (name: string): string => name.replace(/["\s]/g, "");
  const find = (wanted: string): number => {
    const name = bare(wanted.replaceAll("][", ","));
    const written = names.findIndex((each) => bare(each) === name);
    const position = written >= 0 ? written : spellings.indexOf(name);
    if (position >= 0) return position;
    const array = declarations.find((declaration) => declaration.name === name);
    const hint = array
      ? `name one entry, such as \`${names[array.first]}\``
      : didYouMean(name, names);
    return fail("cannot-plot", `the model has no single variable \`${wanted}\``, undefined, hint);
  };
  const [across, up] = [x, y].map((name) => (name === undefined ? undefined : find(name)));
  if (across !== undefined && across === up)
    fail("cannot-plot", "the two axes are the same variable");
  const first = across ?? (up === 0 ? 1 : 0);
  return [first, up ?? (first === 0 ? 1 : 0)];
}

/** The other variables stay at the solution, or as near to zero as they can when there is none. */
export function planeThrough(
  model: Model,
  presolved: DisjunctiveProgram,
  axes: Plane["axes"],
  values: Values | undefined,
  window: PlaneChoice["window"],
): Plane {
  const held = values
    ? model.declarations.flatMap((each) => flattened(each, values[each.name]) as number[])
    : model.variables.map(({ lower, upper }) => Math.min(Math.max(0, lower), upper));
  const sideOf = (axis: number, margin: number): Side => {
    const [declared, implied] = [model.variables[axis], presolved.columns[axis]];
    const reach = Math.max(DEFAULT_REACH, Math.abs(held[axis]));
    const low = [declared.lower, Math.min(implied.lower, held[axis]), held[axis] - reach].find(
      Number.isFinite,
    )!;
    const high = [declared.upper, Math.max(implied.upper, held[axis]), held[axis] + reach].find(
      Number.isFinite,
    )!;
    const extra = high > low ? margin * (high - low) : reach;
    return [low - extra, high + extra];
  };
  return {
    axes,
    held,
    window: window ?? [sideOf(axes[0], MARGINS[0]), sideOf(axes[1], MARGINS[1])],
  };
}
