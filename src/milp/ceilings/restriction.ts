import type { Box } from "../../dnf/box.js";
import type { Side } from "../../dnf/columns.js";
import type { FormTable } from "../../dnf/forms.js";
import type { DisjunctiveProgram } from "../../dnf/program.js";
import type { Linear } from "../../model/affine.js";
import type { Origin } from "../../model/model.js";
import { WHOLE_BOUND } from "../../numerics/reductions.js";
import type { Choice } from "../choice.js";

/** side · form <= value, where the disjunct is chosen. */
export interface Limit {
  readonly disjunct: number;
  readonly value: number;
  readonly origin: Origin;
}

/** All that the disjuncts of one choice say about one side of one linear form. */
export interface Restriction {
  /** The form's number in the `FormTable`. */
  readonly variable: number;
  readonly form: Linear;
  readonly side: Side;
  /** At most one for each disjunct, in their order. */
  readonly limits: Limit[];
  /** side · form is at most this whichever disjunct is chosen. Each M is the ceiling less a limit. */
  ceiling: number;
  source: "bounds" | "shared row" | "disjuncts" | "lp";
}

export interface RestrictedChoice extends Choice {
  readonly restrictions: readonly Restriction[];
}

/** A program whose disjunctions are stated as restrictions, which is what an M is derived for. */
export interface Analysis {
  readonly program: DisjunctiveProgram;
  readonly table: FormTable;
  readonly box: Box;
  readonly choices: readonly RestrictedChoice[];
}

export function mostOver(box: Box, form: Linear, side: Side): number {
  const [least, most] = box.range(form);
  return side === 1 ? most : -least;
}

/** The most of side · form that a shared row or a column's bound allows. */
export function sharedLimit(table: FormTable, variable: number, side: Side): number {
  return side === 1 ? table.upper[variable] : -table.lower[variable];
}

export function highestLimit({ limits }: Restriction): number {
  return limits.reduce((most, { value }) => Math.max(most, value), -Infinity);
}

export function limitUnder({ limits }: Restriction, disjunct: number): Limit | undefined {
  let [low, high] = [0, limits.length - 1];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (limits[middle].disjunct < disjunct) low = middle + 1;
    else high = middle;
  }
  return limits[low].disjunct === disjunct ? limits[low] : undefined;
}

/** Takes the most of side · form under the disjuncts that set no limit on it. */
export function lowerCeiling(
  restriction: Restriction,
  most: number,
  source: Restriction["source"],
): void {
  const ceiling = Math.max(most, highestLimit(restriction));
  if (!(ceiling < restriction.ceiling)) return;
  restriction.ceiling = ceiling;
  restriction.source = source;
}

/** Leaves out the limits that hold anyway. The ceilings are those of the box and the shared rows. */
export function restrictionsOf(
  { disjuncts }: Choice,
  { program, table, box }: Omit<Analysis, "choices">,
): Restriction[] {
  const restrictions = new Map<number, Restriction>();
  const restrict = (variable: number, side: Side, limit: Limit): void => {
    if (limit.value === Infinity) return;
    if (program.columns[variable]?.integer) {
      limit = { ...limit, value: Math.floor(limit.value + WHOLE_BOUND) };
    }
    const key = side * (variable + 1);
    const restriction = restrictions.get(key);
    if (!restriction) {
      const first = restrictionTo(limit, variable, side, table, box);
      if (limit.value < first.ceiling) restrictions.set(key, first);
    } else if (limit.value < restriction.ceiling) {
      const { limits } = restriction;
      const last = limits[limits.length - 1];
      if (last.disjunct !== limit.disjunct) limits.push(limit);
      else if (limit.value < last.value) limits[limits.length - 1] = limit;
    }
  };
  disjuncts.forEach((rows, disjunct) => {
    for (const row of rows) {
      const { variable, lower, upper } = table.boundOf(row);
      restrict(variable, -1, { disjunct, value: -lower, origin: row.origin });
      restrict(variable, 1, { disjunct, value: upper, origin: row.origin });
    }
  });
  return [...restrictions.values()];
}

function restrictionTo(
  limit: Limit,
  variable: number,
  side: Side,
  table: FormTable,
  box: Box,
): Restriction {
  const form = table.formOf(variable);
  const [ofBox, ofRow] = [mostOver(box, form, side), sharedLimit(table, variable, side)];
  const source = ofRow < ofBox ? "shared row" : "bounds";
  return { variable, form, side, limits: [limit], ceiling: Math.min(ofBox, ofRow), source };
}
