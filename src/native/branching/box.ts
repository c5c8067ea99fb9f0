import { SHORTEST_EDGE } from "../../numerics/search-tolerances.js";
import type { Change, FocusNode, Setting, Split } from "../core/plugin.js";
import { middleOf } from "../core/ranges.js";

/** An unbounded edge is cut ever further out, but not past this. */
const FURTHEST_CUT = 1e12;

/** Cuts the box through its centre, across the longest edge that a violated disjunction depends on. */
export function splitBox(setting: Setting, node: FocusNode): Split | undefined {
  const { lp, point } = node;
  let longest: { column: number; length: number } | undefined;
  for (const column of columnsOfViolated(setting, node)) {
    const [lower, upper] = [lp.lower(column), lp.upper(column)];
    const place = Math.abs(middleOf(lower, upper));
    // An unbounded edge counts as shorter the further out it starts, so that the others get turns.
    const length = upper - lower < Infinity ? upper - lower : FURTHEST_CUT / (1 + place) ** 2;
    if (length <= SHORTEST_EDGE * (1 + place) || place > FURTHEST_CUT) continue;
    if (!longest || length > longest.length) longest = { column, length };
  }
  if (!longest) return undefined;
  const { column } = longest;
  const cut = middleOf(lp.lower(column), lp.upper(column));
  return setting.program.columns[column].integer
    ? splitRange("space", column, Math.floor(cut), Math.floor(cut) + 1, point[column] > cut)
    : splitRange("space", column, cut, cut, point[column] > cut);
}

/** The children "at most `below`" and "at least `above`". */
export function splitRange(
  kind: Split["kind"],
  variable: number,
  below: number,
  above: number,
  upFirst: boolean,
): Split {
  const down: Change = { kind: "bound", variable, lower: -Infinity, upper: below };
  const up: Change = { kind: "bound", variable, lower: above, upper: Infinity };
  return {
    kind,
    children: (upFirst ? [up, down] : [down, up]).map((change) => ({ changes: [change] })),
  };
}

/** A maximum gives way to the columns of its pieces, which decide it. */
export function columnsOfViolated(
  { indexSets, table, program }: Setting,
  node: FocusNode,
): number[] {
  const columns = new Set<number>();
  for (const disjunct of node.violated.flatMap((d) => indexSets.aliveOf(d))) {
    for (const { variable } of indexSets.bounds[disjunct]) {
      for (const column of table.formOf(variable).indices) columns.add(column);
    }
  }
  for (const column of columns) {
    for (const { indices } of program.columns[column].maximumOf ?? [])
      for (const j of indices) columns.add(j);
  }
  return [...columns].filter((column) => !program.columns[column].maximumOf);
}
